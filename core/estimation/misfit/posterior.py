"""The posterior of a few parameters: its peak, its integral by Laplace's method, and draws from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.numerics.arrays import Array

LogDensity = Callable[[Array], Array]  # from points [point, parameter] to their log densities

_PROBE = 1e-3  # the width of the finite differences
_STEPS = np.array([2, 1, 0.5, 0.2, 0.05, 0.01])[:, None]  # the multiples of Newton's step that are tried
_LEAST_CURVATURE = 0.1  # no prior is flatter than this, so a flatter direction is a ridge between two peaks
_TAILS = 5  # degrees of freedom of the proposal, whose tails must be heavier than the posterior's
_PROPOSALS = 400


@dataclass(frozen=True, eq=False)
class ParameterPosterior:
    """A log density with its `peak`, and a square root `spread` of the covariance there."""

    log_density: LogDensity
    peak: Array
    height: float
    spread: Array

    @classmethod
    def climbed(cls, log_density: LogDensity, starts: Array) -> "ParameterPosterior":
        """Find the peak by Newton's method from the best of the `starts`. Each step takes two calls of the density."""

        def finite(points: Array) -> Array:
            with np.errstate(all="ignore"):
                values = log_density(points)
            return np.where(np.isfinite(values), values, -1e100)

        point = starts[finite(starts).argmax()]
        for _ in range(40):
            height, slope, curvature = _derivatives(finite, point)
            bends, axes = np.linalg.eigh(-curvature)
            spread = axes / np.sqrt(np.maximum(np.abs(bends), _LEAST_CURVATURE))
            step = spread @ (spread.T @ slope)
            if slope @ step < 0.01:
                break
            tried = point + _STEPS * step / max(np.abs(step).max(), 1)
            heights = finite(tried)
            if heights.max() <= height:
                break
            point = tried[heights.argmax()]
        return cls(finite, point, height, spread)

    @property
    def log_integral(self) -> float:
        """The log of the density's integral: the marginal likelihood."""
        return float(self.height + self.peak.size * math.log(2 * math.pi) / 2 + np.linalg.slogdet(self.spread)[1])

    def draw(self, size: int) -> Array:
        """Return `size` equally likely points by importance sampling, the same on every call.

        Where the posterior is far from normal, as with few failures, the proposal is moved to it and tried again.
        """
        rng, centre, spread = np.random.default_rng(0), self.peak, self.spread
        for _ in range(3):
            moves = rng.standard_normal((_PROPOSALS, centre.size))
            moves /= np.sqrt(rng.chisquare(_TAILS, (_PROPOSALS, 1)) / _TAILS)
            points = centre + moves @ spread.T
            proposed = -(_TAILS + centre.size) / 2 * np.log1p(np.sum(moves**2, axis=1) / _TAILS)
            weights = special.softmax(self.log_density(points) - proposed)
            if 1 / (weights @ weights) > _PROPOSALS / 3:
                break
            centre = weights @ points
            scatter = (weights * (points - centre).T) @ (points - centre)
            spread = np.linalg.cholesky(scatter + spread @ spread.T / 4)
        return points[np.searchsorted(np.cumsum(weights), (np.arange(size) + 0.5) / size)]


def log_normal(value: Array, centre: float | Array, deviation: float) -> Array:
    """Return the log density of a normal prior."""
    return -(((value - centre) / deviation) ** 2) / 2 - math.log(deviation * math.sqrt(2 * math.pi))


def _derivatives(log_density: LogDensity, point: Array) -> tuple[float, Array, Array]:
    """Return the value, the gradient and the Hessian by finite differences, from one call."""
    size, moves = point.size, _PROBE * np.eye(point.size)
    i, j = np.triu_indices(size, 1)
    values = log_density(point + np.vstack([np.zeros(size), moves, -moves, moves[i] + moves[j]]))
    (value,), up, down, both = np.split(values, [1, 1 + size, 1 + 2 * size])
    curvature = np.diag(up + down - 2 * value)
    curvature[i, j] = curvature[j, i] = both - up[i] - up[j] + value
    return float(value), (up - down) / (2 * _PROBE), curvature / _PROBE**2
