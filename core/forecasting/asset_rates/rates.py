"""The failures ahead of each asset, with their uncertainty."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.forecasting.asset_rates.curves import FleetCurve
from core.forecasting.asset_rates.frailty import Frailty
from core.forecasting.planning.level import Level
from core.numerics.arrays import Array, floats

_DAYS_AHEAD = np.concatenate([[0], np.geomspace(1, 1e5, 51)])  # at which the level is tabulated
_SWINGS_PASS = 365  # days, over which the level's passing swings average out
_PER_ASSET = ("age", "pace", "failures", "prior_mean", "recent_failures", "recent_expected")


@dataclass(frozen=True, eq=False)
class LevelAhead:
    """The fleet's level, averaged from now to each of `_DAYS_AHEAD`, as a multiple of its lasting part `base`."""

    base: float
    means: Array
    variances: Array

    @classmethod
    def of(cls, level: Level) -> "LevelAhead":
        """Tabulate the level of a filter with one age curve.

        Regimes are averaged on the scale of the logarithm, so that an unlikely wild one does not set the variance.
        """
        weight, base = level.weight[0], float(level.weight[0] @ level.base[0])
        means, variances = np.array([level.moments_over(days) for days in _DAYS_AHEAD])[:, :, 0].swapaxes(0, 1)
        mean = means @ weight
        between = (means / mean[:, None] - 1) ** 2 @ weight
        return cls(base, mean / base, np.expm1(np.log1p(variances) @ weight) + between)

    def mean(self, days: Array) -> Array:
        """Return the mean of the level's average over the next `days`."""
        # The excess over the base is interpolated as a total, so that expected failures never fall with time.
        excess = np.interp(days, _DAYS_AHEAD, (self.means - 1) * _DAYS_AHEAD)
        return 1 + excess / np.maximum(days, 1e-300)

    def variance(self, days: Array) -> Array:
        """Return the relative variance of the level's average over the next `days`."""
        return np.interp(days, _DAYS_AHEAD, self.variances)


@dataclass(frozen=True, eq=False)
class AssetRates:
    """The failure rates of some assets. `rates[rows]` selects among them.

    Days count ahead from now; in a log without dates they are units of the clock. Days and ages have one dimension,
    shared by all assets, or a row for each asset. Every result has a row for each asset.

    Attributes
    ----------
    age, pace, failures
        Each asset's age (NaN if unknown), its use per day, and its failures on record.
    prior_mean, recent_failures, recent_expected
        The prior mean of its z, and the evidence on z after fading.
    curve, frailty, level
        What the assets share.
    observed_rates
        The edges of bands of age, and the fleet's failures and use in each.
    """

    age: Array
    pace: Array
    failures: Array
    prior_mean: Array
    recent_failures: Array
    recent_expected: Array
    curve: FleetCurve
    frailty: Frailty
    level: LevelAhead
    observed_rates: tuple[Array, Array, Array]

    def __getitem__(self, rows: Array | slice) -> "AssetRates":
        return replace(self, **{name: getattr(self, name)[rows] for name in _PER_ASSET})

    def __len__(self) -> int:
        return self.age.size

    @property
    def relative_rate(self) -> Array:
        """z: each asset's rate today, as a multiple of a typical asset's at the same age and use."""
        return self._z(np.ones(1))[0][:, 0]

    def rate(self, ages: ArrayLike) -> Array:
        """Return each asset's failures per unit of use at `ages`, at today's z and level."""
        return self.relative_rate[:, None] * self.curve.rate(ages)

    def rate_ahead(self, days: ArrayLike) -> Array:
        """Return each asset's expected failures per unit of use in `days`, when today's evidence on z has faded."""
        days = floats(days)
        return self._z(np.exp(-days / self.frailty.memory))[0] * self.curve.rate(self._age_in(days))

    def rate_log_variance(self, days: ArrayLike) -> Array:
        """Return the variance of the logarithm of `rate_ahead`."""
        days = floats(days)
        of_z = self._z(np.exp(-days / self.frailty.memory))[1]
        # A random walk's end has the variance of its average over three times as long.
        of_level = np.maximum(np.log1p(self.level.variance(3 * days + _SWINGS_PASS)), self.curve.level_variance)
        return np.log1p(of_z) + of_level + self.curve.shape_variance(self._age_in(days))

    def expected(self, days: ArrayLike) -> Array:
        """Return each asset's expected failures in the next `days`."""
        days = floats(days)
        typical = self.curve.between(self.age[:, None], self.pace[:, None] * days)
        return self._z_over(days)[0] * self.level.mean(days) * typical

    def variance(self, days: ArrayLike) -> Array:
        """Return the variance of each asset's failures in the next `days`."""
        return self.moments(days)[1]

    def moments(self, days: ArrayLike) -> tuple[Array, Array]:
        """Return `expected` and `variance`. The variance allows for chance, z, the curve and the level's drift."""
        mean = self.expected(days)
        return mean, self.frailty.dispersion * mean + self.relative_variance(days) * mean**2

    def relative_variance(self, days: ArrayLike) -> Array:
        """Return the relative variance of the gamma law that stands for each asset's mean rate over the next `days`.

        The level and the curve are uncertain by a factor, so the gamma law is matched to the variance of the
        logarithm, which is about v + v² / 2. Matched to the plain variance, it would pile up at 0 in later years.
        """
        days = floats(days)
        x = np.maximum(days / self.frailty.memory, 1e-4)
        of_z = self._z_over(days)[1] * 2 * (x + np.expm1(-x)) / x**2  # z wanders, so its average varies less
        of_fleet = np.log1p(self.level.variance(days)) + np.log1p(self.curve.shape_variance(self._age_in(days / 2)))
        return np.sqrt((1 + of_z) ** 2 + 2 * of_fleet) - 1

    def _age_in(self, days: Array) -> Array:
        return self.age[:, None] + self.pace[:, None] * days

    def _z_over(self, days: Array) -> tuple[Array, Array]:
        return self._z(special.exprel(-days / self.frailty.memory))

    def _z(self, evidence_left: Array) -> tuple[Array, Array]:
        """Return the mean and relative variance of z when this share of the evidence is left."""
        failures, expected = (evidence_left * each[:, None] for each in (self.recent_failures, self.recent_expected))
        return self.frailty.posterior(self.prior_mean[:, None], failures, expected, self._unusual[:, None])

    @cached_property
    def _unusual(self) -> Array:
        return self.frailty.chance_unusual(self.prior_mean, self.recent_failures, self.recent_expected)
