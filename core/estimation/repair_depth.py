"""Estimates the repair depth q of `core.maintenance.repair` from a log, together with a Weibull life."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.laws import Weibull
from core.numerics.arrays import Array, floats
from core.numerics.search import root
from core.observations.history import History, Known

_FEWEST_REPEATS = 10  # with fewer failures after a repair, the interval's χ² rule cannot be trusted
_WIDEST_INTERVAL = 0.6  # an interval any wider says little about the depth
_SHAPES = (0.1, 30.0)  # the Weibull shapes searched; a fit at either end is no maximum
_DEPTH_GRID = np.array([0, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 1])  # the likelihood changes fastest near 0


@dataclass(frozen=True)
class DepthEstimate:
    """A depth with its interval. `law` is the life of a new part, and holds for this depth only."""

    depth: float
    low: float
    high: float
    law: Weibull
    log_likelihood: float
    repeats: int  # failures that followed a repair

    @property
    def is_telling(self) -> bool:
        """Whether the interval is narrow enough to use. It is not at a constant rate, which no repair changes."""
        return self.high - self.low <= _WIDEST_INTERVAL

    @property
    def shows_wear_left(self) -> bool:
        """Whether parts wear, and repairs leave some of that. With a falling rate, unlike assets give a depth too."""
        return self.is_telling and self.low > 0 and self.law.nu < 1


def estimate_depth(
    repaired: ArrayLike, until: ArrayLike, failed: ArrayLike, confidence: float = 0.9
) -> DepthEstimate | None:
    """Return the most likely depth with its profile-likelihood interval, or None without enough data.

    Each row is one run of a position, from its age at a repair (0 when new) to its next failure or last
    sighting. Runs of no length carry no information and are left out.
    """
    repaired, until, failed = floats(repaired), floats(until), np.asarray(failed, dtype=bool)
    ran = until > repaired
    repeats = int((ran & failed & (repaired > 0)).sum())
    if repeats < _FEWEST_REPEATS:
        return None
    profile = _Profile(repaired[ran], (until - repaired)[ran], failed[ran])
    log_likelihoods = np.array([profile.fit(depth).log_likelihood for depth in _DEPTH_GRID])
    best = profile.peak_near(int(log_likelihoods.argmax()))
    if not _SHAPES[0] < best.shape < _SHAPES[1]:
        return None
    floor = best.log_likelihood - special.ndtri((1 + confidence) / 2) ** 2 / 2
    inside = [best.depth, *_DEPTH_GRID[log_likelihoods >= floor]]
    below, above = _DEPTH_GRID[min(inside) > _DEPTH_GRID], _DEPTH_GRID[max(inside) < _DEPTH_GRID]
    low = profile.falls_to(floor, min(inside), below[-1]) if below.size else 0.0
    high = profile.falls_to(floor, max(inside), above[0]) if above.size else 1.0
    return DepthEstimate(best.depth, low, high, Weibull(best.scale, best.shape), best.log_likelihood, repeats)


def runs_of(history: History) -> tuple[Array, Array, Array]:
    """Return the rows for `estimate_depth`, from the positions that were watched since they were last new.

    A removal without a failure renews the position. Where an asset has several, no runs can be told apart.
    """
    spans = history.spans
    _, age, first = repairs_before(history)
    watched = ((spans.known == Known.LIFE) & (spans.entry == 0))[first]
    single_position = history.quantity == 1 and history.replaced
    copies = np.where(watched & single_position, spans.count.astype(int), 0)
    rows = np.repeat(order := _in_order(history), copies[order])
    return age[rows], (age + spans.exit)[rows], spans.failed[rows]


def repairs_before(history: History) -> tuple[Array, Array, Array]:
    """Return for each span the repairs and the use since its position was last new, and the span that began then."""
    order = _in_order(history)
    failed, asset, used = history.spans.failed[order], history.spans.asset[order], history.spans.exit[order]
    every, back = np.arange(order.size), np.argsort(order)
    repaired = np.roll(failed, 1) & (np.diff(asset, prepend=-1) == 0)
    first = np.maximum.accumulate(np.where(repaired, 0, every))
    before = np.cumsum(used) - used
    return (every - first)[back], np.maximum(before - before[first], 0)[back], order[first][back]


def _in_order(history: History) -> Array:
    """Return the rows of the spans in order of asset and time."""
    return np.lexsort([history.spans.end, history.spans.start, history.spans.asset])


@dataclass(frozen=True)
class _ProfilePoint:
    """The best Weibull law at one depth, its log-likelihood, and the slope of that against the depth."""

    depth: float
    scale: float
    shape: float
    log_likelihood: float
    slope: float


class _Profile:
    """The likelihood along the depth. A run of `length` from a repair at τ is a life from age qτ.

    Its searches round the log-likelihood to a hundredth, which ends them as soon as they are that close.
    """

    def __init__(self, repaired: Array, length: Array, failed: Array) -> None:
        self.unit = float((repaired + length).max())
        self.repaired, self.length, self.failed = repaired / self.unit, length / self.unit, floats(failed)
        self.fits: dict[float, _ProfilePoint] = {}

    def fit(self, depth: float) -> _ProfilePoint:
        """Return the best law at one depth, starting from the nearest depth already fitted."""
        if depth not in self.fits:
            nearest = min(self.fits.values(), key=lambda fit: abs(fit.depth - depth), default=None)
            self.fits[depth] = self._fit(depth, nearest.shape if nearest else 1.0)
        return self.fits[depth]

    def peak_near(self, i: int) -> _ProfilePoint:
        """Return the maximum next to point `i` of the grid of depths."""
        tried = self.fit(_DEPTH_GRID[i])
        beside = _DEPTH_GRID[np.clip(i + (1 if tried.slope > 0 else -1), 0, _DEPTH_GRID.size - 1)]
        low, high = sorted([tried.depth, beside])
        peak = self.fit(root(lambda depth: round(self.fit(depth).slope * high, 2), low, high))
        return max(tried, peak, key=lambda fit: fit.log_likelihood)

    def falls_to(self, floor: float, inside: float, outside: float) -> float:
        """Return the depth between `inside` and `outside` at which the log likelihood equals `floor`."""
        return root(lambda depth: round(self.fit(depth).log_likelihood - floor, 2), *sorted([inside, outside]))

    def _fit(self, depth: float, shape: float) -> _ProfilePoint:
        """Newton's method in the shape β. The scale follows from scaleᵝ = Σ(endᵝ − startᵝ) / failures."""
        start = np.maximum(depth * self.repaired, 1e-100)
        end = start + self.length
        logs, signs = np.log([end, start]), np.array([1, -1])
        failures, log_ends = self.failed.sum(), self.failed @ logs[0]
        for _ in range(50):
            powers = np.exp(np.maximum(shape * logs, -600))
            weighted = powers * logs
            total = signs @ powers.sum(axis=1)
            mean = signs @ weighted.sum(axis=1) / total
            spread = (weighted[0] @ logs[0] - weighted[1] @ logs[1]) / total - mean**2
            step = (1 / shape + log_ends / failures - mean) / max(1 / shape**2 + spread, 1e-12)
            better = min(max(shape + step, shape / 2, _SHAPES[0]), 2 * shape, _SHAPES[1])
            if abs(better - shape) < 1e-5 * shape:
                break
            shape = better
        log_likelihood = failures * (math.log(shape * failures / total / self.unit) - 1) + (shape - 1) * log_ends
        ageing = (powers[0] / end - powers[1] / start) @ self.repaired
        slope = (shape - 1) * (self.failed / end) @ self.repaired - failures * shape * ageing / total
        scale = self.unit * (total / failures) ** (1 / shape)
        return _ProfilePoint(float(depth), float(scale), float(shape), float(log_likelihood), float(slope))
