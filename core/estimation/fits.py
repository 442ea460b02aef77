"""Life laws fitted by maximum likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.distributions.laws import DN, Exponential, Law, Lognormal, Weibull
from core.estimation.likelihood import Likelihood
from core.numerics.arrays import Array
from core.numerics.search import newton_maximize
from core.observations.lives import Lives

# The laws on offer, and the range in which each one's shape is sought. A likelihood that still rises at
# the end of the range has no finite maximum.
FAMILIES: dict[type[Law], tuple[float, float] | None] = {
    DN: (0.004, 40),
    Weibull: (0.08, 300),
    Lognormal: (0.004, 12),
    Exponential: None,
}
_SCALES = (1e-8, 1e11)  # times the exposure per failure
_ROUGH_SHAPES: dict[type[Law], tuple[float, float]] = {
    DN: (0.05, 6),
    Weibull: (0.35, 15),
    Lognormal: (0.05, 2.5),
}  # where renewal grids stay quick


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted law. `covariance` is that of the logarithms of its parameters."""

    law: Law
    log_likelihood: float
    covariance: Array

    def intervals(self, confidence: float = 0.9) -> dict[str, tuple[float, float]]:
        """Wald intervals, on the log scale, of each parameter and of the mean."""
        names = [*self.law.parameters, "mean"]
        return {name: self._interval(name, float(special.ndtri((1 + confidence) / 2))) for name in names}

    def neighbours(self, confidence: float = 0.9) -> tuple[Law, ...]:
        """Laws round the edge of the confidence region. Their envelope is a band for any curve."""
        angles = np.arange(8) * math.pi / 4
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) if len(self.covariance) > 1 else [[1], [-1]]
        moves = special.ndtri((1 + confidence) / 2) * np.array(ring) @ np.linalg.cholesky(self.covariance).T
        return tuple(self._moved(np.clip(move, [-8, -0.7][: move.size], [8, 0.7][: move.size])) for move in moves)

    def _interval(self, name: str, z: float) -> tuple[float, float]:
        value = getattr(self.law, name)
        probes = 1e-6 * np.eye(len(self.covariance))
        slope = np.array([math.log(getattr(self._moved(probe), name) / value) / 1e-6 for probe in probes])
        factor = math.exp(min(z * math.sqrt(slope @ self.covariance @ slope), 300))
        return value / factor, value * factor

    def _moved(self, move: Array) -> Law:
        """A fit with its shape held fixed moves in scale only."""
        values = list(self.law.parameters.values())
        return type(self.law)(*(np.exp(np.pad(move, (0, len(values) - move.size))) * values).tolist())


def fit(family: type[Law], lives: Lives | Likelihood) -> Fit | None:
    """The likeliest law of a family, or None where the likelihood has no finite maximum."""
    return maximize_likelihood(family, lives)[1]


def maximize_likelihood(
    family: type[Law], lives: Lives | Likelihood, shape: float | None = None
) -> tuple[float, Fit | None]:
    """The highest log likelihood that a family comes near, and the fit if it gets there. `shape` is held fixed."""
    shapes = None if shape else FAMILIES[family]
    rough = isinstance(lives, Likelihood) and lives.rough
    if not (lives.failures and lives.exposure) or (shapes and not _shows_shape(lives)):
        return -math.inf, None
    mean = lives.exposure / lives.failures
    if family is Exponential:
        value = -lives.failures * (math.log(mean) + 1)
        return value, Fit(Exponential(mean), value, np.array([[1 / lives.failures]]))
    make: Callable[..., Law] = family

    def law_at(point: Array) -> Law:
        return make(mean * math.exp(point[0]), shape or math.exp(point[1]))

    bounds = [_SCALES, _ROUGH_SHAPES.get(family, shapes) if rough else shapes] if shapes else [_SCALES]
    low, high = np.log(bounds).T
    with np.errstate(over="ignore", invalid="ignore"):
        point, value, curvature = newton_maximize(
            lambda point: lives.log_likelihood(law_at(point)),
            np.zeros(len(bounds)),
            low,
            high,
            0.01 if rough else 1e-4,
        )
    return value, None if curvature is None else Fit(law_at(point), value, np.linalg.inv(-curvature))


def _shows_shape(lives: Lives | Likelihood) -> bool:
    """Failures all at the greatest age seen fit a law ever better the narrower it is."""
    return lives.shows_shape if isinstance(lives, Likelihood) else lives.age[lives.failed].min() < lives.age.max()
