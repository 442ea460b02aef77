"""The candidates for g, the fleet's failure rate by age, and the curve that was chosen."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats

# Beyond the oldest asset nothing is on record, so the exponent of age may change. With this standard deviation,
# the rate at twice the oldest age is known to within a factor of 1.8 at best (90%).
_EXPONENT_CHANGE = 0.5
_YOUNGEST = 0.01  # of the oldest age; a power law's rate is 0 or infinite at age 0, so it is not read below this


class AgeShape(Protocol):
    """Failures by age, up to a factor."""

    def cumulative(self, age: Array) -> Array:
        """Return the failures by each age."""

    def rate(self, age: Array) -> Array:
        """Return the failures per unit of use at each age."""


@dataclass(frozen=True)
class PowerShape:
    """Crow's (1974) power law: (age / unit)^shape failures by an age. A shape of 1 is a constant rate."""

    shape: float
    unit: float

    def cumulative(self, age: Array) -> Array:
        return (age / self.unit) ** self.shape

    def rate(self, age: Array) -> Array:
        return self.shape / self.unit * np.maximum(age / self.unit, _YOUNGEST) ** (self.shape - 1)


@dataclass(frozen=True, eq=False)
class TabulatedShape:
    """The `failures` by each of the `ages`, which begin at 0. Beyond the last, the rate is `settled`."""

    ages: Array
    failures: Array
    settled: float

    def cumulative(self, age: Array) -> Array:
        return np.interp(age, self.ages, self.failures) + self.settled * np.maximum(age - self.ages[-1], 0)

    def rate(self, age: Array) -> Array:
        middles = (self.ages[1:] + self.ages[:-1]) / 2
        return np.interp(age, middles, np.diff(self.failures) / np.diff(self.ages), right=self.settled)


@dataclass(frozen=True, eq=False)
class FleetCurve:
    """The failures by age of a typical asset, at the fleet's present level.

    Attributes
    ----------
    kind, form, scale
        Which candidate the record supports, its shape, and the factor on that shape.
    mean_rate
        The rate of an asset whose age is unknown.
    exponent_variance
        The variance of the power of age in the rate: for a power law, of its shape.
    level_variance
        The variance of the logarithm of the present level.
    typical_age, oldest
        The age at which the present level is measured, and the greatest age on record.
    confounded
        Whether all assets are of one age, so that a change with age may as well be a change with the date.
    """

    kind: Literal["renewal", "constant", "power"]
    form: AgeShape
    scale: float
    mean_rate: float
    exponent_variance: float
    level_variance: float
    typical_age: float
    oldest: float
    confounded: bool

    @property
    def shape(self) -> float:
        """Crow's β: above 1 if assets keep getting worse, below 1 if they get better, and 1 for the other kinds."""
        return self.form.shape if isinstance(self.form, PowerShape) else 1.0

    def cumulative(self, age: ArrayLike) -> Array:
        """Return the failures expected from new to `age`."""
        return self.scale * self.form.cumulative(np.maximum(floats(age), 0))

    def rate(self, age: ArrayLike) -> Array:
        """Return the failures per unit of use at `age`, which may be NaN for unknown."""
        age = floats(age)
        return np.where(np.isnan(age), self.mean_rate, self.scale * self.form.rate(age))

    def between(self, age: Array, use: Array) -> Array:
        """Return the failures expected in the `use` that follows `age`, which may be NaN for unknown."""
        return np.where(np.isnan(age), self.mean_rate * use, self.cumulative(age + use) - self.cumulative(age))

    def log_variance(self, age: ArrayLike) -> Array:
        """Return the variance of the logarithm of `rate`."""
        return self.level_variance + self.shape_variance(age)

    def shape_variance(self, age: ArrayLike) -> Array:
        """Return the part of `log_variance` that comes from the curve's shape. It is 0 for an unknown age."""
        age = np.maximum(floats(age), _YOUNGEST * self.oldest)
        within = self.exponent_variance * np.log(age / self.typical_age) ** 2
        return np.nan_to_num(within + (_EXPONENT_CHANGE * np.log(np.maximum(age / self.oldest, 1))) ** 2)
