"""How deep the repairs in a log were: the depth q of `core.maintenance.repair`, fitted together with a Weibull life."""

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
_WIDEST = 0.6  # an interval any wider says little about the depth
_SHAPES = (0.1, 30.0)
_TRIED = np.array([0, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 1])  # the likelihood changes fastest near 0


@dataclass(frozen=True)
class DepthEstimate:
    """`law` is the life of a new part, and belongs with this depth only."""

    depth: float
    low: float
    high: float
    law: Weibull
    log_likelihood: float
    repeats: int  # failures that followed a repair

    @property
    def is_telling(self) -> bool:
        """False where the data cannot tell, as at a constant rate, which no repair changes."""
        return self.high - self.low <= _WIDEST


def estimate_depth(
    repaired: ArrayLike, until: ArrayLike, failed: ArrayLike, confidence: float = 0.9
) -> DepthEstimate | None:
    """The most likely depth with its profile-likelihood interval; None without enough to fit.

    Each row is one run of a position, from its age at a repair (0 when new) to its next failure or last
    sighting. Runs of no length carry no information and are left out.
    """
    repaired, until, failed = floats(repaired), floats(until), np.asarray(failed, dtype=bool)
    ran = until > repaired
    repeats = int((ran & failed & (repaired > 0)).sum())
    if repeats < _FEWEST_REPEATS:
        return None
    profile = _Profile(repaired[ran], (until - repaired)[ran], failed[ran])
    heights = np.array([profile.fit(depth).height for depth in _TRIED])
    best = profile.peak_near(int(heights.argmax()))
    if not _SHAPES[0] < best.shape < _SHAPES[1]:
        return None
    floor = best.height - special.ndtri((1 + confidence) / 2) ** 2 / 2
    inside = [best.depth, *_TRIED[heights >= floor]]
    below, above = _TRIED[min(inside) > _TRIED], _TRIED[max(inside) < _TRIED]
    low = profile.falls_to(floor, min(inside), below[-1]) if below.size else 0.0
    high = profile.falls_to(floor, max(inside), above[0]) if above.size else 1.0
    return DepthEstimate(best.depth, low, high, Weibull(best.scale, best.shape), best.height, repeats)


def runs_of(history: History) -> tuple[Array, Array, Array]:
    """The rows for `estimate_depth`, from the positions that were watched since they were last new.

    A removal without a failure renews the position. Where an asset has several, no runs can be told apart.
    """
    spans = history.spans[np.lexsort([history.spans.end, history.spans.start, history.spans.asset])]
    every = np.arange(spans.count.size)
    repaired = np.roll(spans.failed, 1) & (np.diff(spans.asset, prepend=-1) == 0)
    first = np.maximum.accumulate(np.where(repaired, 0, every))
    before = np.cumsum(spans.exit) - spans.exit
    age = before - before[first]
    watched = ((spans.known == Known.LIFE) & (spans.entry == 0))[first]
    copies = spans.count.astype(int) * watched * (history.quantity == 1 and history.replaced)
    return np.repeat(age, copies), np.repeat(age + spans.exit, copies), np.repeat(spans.failed, copies)


@dataclass(frozen=True)
class _Fit:
    """The best Weibull law at one depth, its log-likelihood, and the slope of that against the depth."""

    depth: float
    scale: float
    shape: float
    height: float
    slope: float


class _Profile:
    """The likelihood along the depth. A run of `length` from a repair at τ is a life from age qτ.

    Its searches round the log-likelihood to a hundredth, which ends them as soon as they are that close.
    """

    def __init__(self, repaired: Array, length: Array, failed: Array) -> None:
        self.unit = float((repaired + length).max())
        self.repaired, self.length, self.failed = repaired / self.unit, length / self.unit, floats(failed)
        self.fits: dict[float, _Fit] = {}

    def fit(self, depth: float) -> _Fit:
        if depth not in self.fits:
            nearest = min(self.fits.values(), key=lambda fit: abs(fit.depth - depth), default=None)
            self.fits[depth] = self._fit(depth, nearest.shape if nearest else 1.0)
        return self.fits[depth]

    def peak_near(self, i: int) -> _Fit:
        """The maximum next to the best of the depths tried."""
        tried = self.fit(_TRIED[i])
        beside = _TRIED[np.clip(i + (1 if tried.slope > 0 else -1), 0, _TRIED.size - 1)]
        low, high = sorted([tried.depth, beside])
        peak = self.fit(root(lambda depth: round(self.fit(depth).slope * high, 2), low, high))
        return max(tried, peak, key=lambda fit: fit.height)

    def falls_to(self, floor: float, inside: float, outside: float) -> float:
        return root(lambda depth: round(self.fit(depth).height - floor, 2), *sorted([inside, outside]))

    def _fit(self, depth: float, shape: float) -> _Fit:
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
        height = failures * (math.log(shape * failures / total / self.unit) - 1) + (shape - 1) * log_ends
        ageing = (powers[0] / end - powers[1] / start) @ self.repaired
        slope = (shape - 1) * (self.failed / end) @ self.repaired - failures * shape * ageing / total
        scale = self.unit * (total / failures) ** (1 / shape)
        return _Fit(float(depth), float(scale), float(shape), float(height), float(slope))
