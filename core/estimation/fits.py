"""Life laws fitted by maximum likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.distributions.laws import LAWS, Exponential, Law
from core.estimation.likelihood import Likelihood
from core.numerics.arrays import Array
from core.numerics.search import newton_maximize
from core.observations.lives import Lives

FAMILIES = tuple(family for family in LAWS.values() if family.fitted_to_logs)

_SCALE_RANGE = (1e-8, 1e11)  # the scales searched, as multiples of the exposure per failure
# Widths of the finite differences in the log parameters. A likelihood on a grid is too noisy for the smaller.
_STEP, _GRID_STEP = 1e-4, 0.01
# How far a neighbouring law may lie from the fit, in log scale and log shape, so that its curves stay computable.
_LARGEST_MOVE = np.array([8, 0.7])


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted law. `covariance` is that of the logarithms of its parameters."""

    law: Law
    log_likelihood: float
    covariance: Array

    def intervals(self, confidence: float = 0.9) -> dict[str, tuple[float, float]]:
        """Return the Wald interval, on the log scale, of each parameter and of the mean."""
        names = [*self.law.parameters, "mean"]
        return {name: self._interval(name, float(special.ndtri((1 + confidence) / 2))) for name in names}

    def neighbours(self, confidence: float = 0.9) -> tuple[Law, ...]:
        """Return laws round the edge of the confidence region. Their envelope is a band for any curve."""
        angles = np.arange(8) * math.pi / 4
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) if len(self.covariance) > 1 else [[1], [-1]]
        moves = special.ndtri((1 + confidence) / 2) * np.array(ring) @ np.linalg.cholesky(self.covariance).T
        largest = _LARGEST_MOVE[: len(self.covariance)]
        return tuple(self._moved(move) for move in np.clip(moves, -largest, largest))

    def _interval(self, name: str, z: float) -> tuple[float, float]:
        """Return the interval of one attribute of the law, by the delta method."""
        value = getattr(self.law, name)
        probes = 1e-6 * np.eye(len(self.covariance))
        slope = np.array([math.log(getattr(self._moved(probe), name) / value) / 1e-6 for probe in probes])
        factor = math.exp(min(z * math.sqrt(slope @ self.covariance @ slope), 300))
        return value / factor, value * factor

    def _moved(self, move: Array) -> Law:
        """Return the law with `move` added to the logs of its parameters. A shorter `move` leaves the shape alone."""
        values = list(self.law.parameters.values())
        return type(self.law)(*(np.exp(np.pad(move, (0, len(values) - move.size))) * values).tolist())


def fit(family: type[Law], lives: Lives | Likelihood) -> Fit | None:
    """Fit a family of life laws by maximum likelihood.

    Parameters
    ----------
    family : type of Law
        `DN`, `Weibull`, `Lognormal`, `Exponential`, `Normal` or `Gamma`.
    lives : Lives
        The observed lives, which may be censored or enter late.

    Returns
    -------
    Fit or None
        `law`, `log_likelihood` and `intervals(confidence)`. None where the likelihood has no finite maximum, as when
        nothing has failed.

    Examples
    --------
    The exponential mean is the exposure per failure, (100 + 200 + 600) / 2.

    >>> from core import Exponential, Lives, fit
    >>> fit(Exponential, Lives.of([100, 200, 600], failed=[True, True, False])).law
    Exponential(mean=450.0)
    """
    return maximize_likelihood(family, lives)[1]


def maximize_likelihood(
    family: type[Law], lives: Lives | Likelihood, shape: float | None = None
) -> tuple[float, Fit | None]:
    """Return the highest log likelihood found for a family, and the fit, which is None without a finite maximum.

    A given `shape` is held fixed.
    """
    if not (family.shape_range or family is Exponential):
        names = ", ".join(law.__name__ for law in LAWS.values() if law.shape_range or law is Exponential)
        raise ValueError(f"{family.__name__} has no shape_range, so it cannot be fitted. Use one of {names}.")
    shapes = None if shape else family.shape_range
    on_grid = isinstance(lives, Likelihood) and lives.on_grid
    if not (lives.failures and lives.exposure) or (shapes and not _shows_shape(lives)):
        return -math.inf, None
    mean = lives.exposure / lives.failures
    if family is Exponential:
        value = -lives.failures * (math.log(mean) + 1)
        return value, Fit(Exponential(mean), value, np.array([[1 / lives.failures]]))
    make: Callable[..., Law] = family

    def law_at(point: Array) -> Law:
        return make(mean * math.exp(point[0]), shape or math.exp(point[1]))

    if shapes and on_grid:
        shapes = family.renewal_shape_range or shapes
    bounds = [_SCALE_RANGE, shapes] if shapes else [_SCALE_RANGE]
    low, high = np.log(bounds).T
    with np.errstate(over="ignore", invalid="ignore"):
        point, value, curvature = newton_maximize(
            lambda point: lives.log_likelihood(law_at(point)),
            np.zeros(len(bounds)),
            low,
            high,
            _GRID_STEP if on_grid else _STEP,
        )
    return value, None if curvature is None else Fit(law_at(point), value, np.linalg.inv(-curvature))


def _shows_shape(lives: Lives | Likelihood) -> bool:
    """Tell whether a shape can be estimated. It cannot when every failure is at the greatest age seen."""
    return lives.shows_shape if isinstance(lives, Likelihood) else lives.age[lives.failed].min() < lives.age.max()
