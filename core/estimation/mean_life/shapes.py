"""Life laws of mean 1 on a grid of scatters, with their curves in tables that serve every scale at once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from core.distributions.laws import Exponential, Law
from core.distributions.renewal import expected_failures, failure_flow
from core.estimation.fits import FAMILIES
from core.estimation.quantile import DEFAULT_NU
from core.numerics.arrays import Array

NU_STEP = 0.15  # between neighbouring scatters, in log ν
NUS = DEFAULT_NU * np.exp(NU_STEP * np.arange(-15, 11))  # 0.08 to 3.6, where renewal functions are quick to compute

# A table's ages: the log of the age over the mean life, in units of the law's own spread.
_FIRST, _STEP, _POINTS = -24.0, 0.05, 721
_RENEWING = (1e-3, 16.0)  # mean lives. Before the first, second failures are negligible; after the last, Ω is straight
_LEAST = 1e-300

Curve = Callable[[Law, Array], Array]  # of a law with mean 1, at ages


@dataclass(frozen=True, eq=False)
class Shapes:
    """Laws of mean 1."""

    laws: tuple[Law, ...]
    _tables: dict[Curve, tuple[Array, Array]] = field(default_factory=dict, repr=False)

    @cached_property
    def nus(self) -> Array:
        return np.array([law.nu for law in self.laws])

    @cached_property
    def families(self) -> Array:
        """The name of each law's family."""
        return np.array([law.name for law in self.laws])

    @cached_property
    def _spreads(self) -> Array:
        return np.sqrt(np.log1p(self.nus**2))

    def at(self, curve: Curve, rows: Array, log_ages: Array) -> Array:
        """Interpolate a curve of the laws in `rows`, which broadcasts against the logs of ages in mean lives."""
        if curve not in self._tables:
            ages = np.exp(np.outer(self._spreads, _FIRST + _STEP * np.arange(_POINTS)))
            table = np.array([curve(law, row) for law, row in zip(self.laws, ages, strict=True)]).ravel()
            self._tables[curve] = table, np.diff(table)
        values, slopes = self._tables[curve]
        place = log_ages / (self._spreads[rows] * _STEP) - _FIRST / _STEP
        point = np.clip(place, 0, _POINTS - 2).astype(np.intp)
        place -= point
        point += rows * _POINTS
        return values.take(point) + place * slopes.take(point)

    def nearest(self, family: str, nus: Array) -> Array:
        """Return the rows of a family's laws whose scatter is nearest to each of `nus`."""
        rows = np.flatnonzero(self.families == family)
        return rows[np.abs(np.log(nus[:, None] / self.nus[rows])).argmin(axis=1)]


@lru_cache(maxsize=32)
def shapes_at(nu: float | None = None) -> Shapes:
    """Return the exponential law, and every other family at the scatter `nu` or else at each of `NUS`."""
    scatters = [nu] if nu else NUS.tolist()
    shaped = [family.with_moments(1, each) for family in FAMILIES if family.shape_range for each in scatters]
    return Shapes((*shaped, Exponential(1.0)))


def log_hazard(law: Law, ages: Array) -> Array:
    return law.log_hazard(ages)


def log_sf(law: Law, ages: Array) -> Array:
    return law.log_sf(ages)


def log_settled_sf(law: Law, ages: Array) -> Array:
    """Return the log of the chance that a part of unknown age, in a long-settled position, lasts `ages` more."""
    left = 1 - law.limited_mean(ages)
    # Where that difference is lost to rounding, the remaining life is about one over the hazard.
    return np.where(left > 1e-9, np.log(np.maximum(left, _LEAST)), law.log_sf(ages) - law.log_hazard(ages))


def log_renewals(law: Law, ages: Array) -> Array:
    """Return the log of the renewal function Ω."""
    first, last = _RENEWING
    later = expected_failures(law, np.clip(ages, first, last)) + np.maximum(ages - last, 0)
    return np.log(np.maximum(np.where(ages < first, law.cdf(ages), later), _LEAST))


def log_flow(law: Law, ages: Array) -> Array:
    """Return the log of the failure flow ω."""
    later = np.log(np.maximum(failure_flow(law, np.clip(ages, *_RENEWING)), _LEAST))
    return np.where(ages < _RENEWING[0], law.log_pdf(ages), later)
