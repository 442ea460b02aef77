"""The limits on failures and on age, and the choice of a check for each criterion."""

from functools import cached_property

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.systems.asset_limits import (
    chance_of_count,
    chance_of_rate,
    count_band,
    count_scatter,
    nth_failure,
)
from core.systems.limits import Limit
from dashboard.analysis.cost_limits import cost_limits
from dashboard.analysis.life_limits.ages import YEAR
from dashboard.analysis.life_limits.check import Band, LimitCheck
from dashboard.analysis.life_limits.in_service import AssetsInService
from dashboard.analysis.life_limits.rate_check import RateCheck
from dashboard.analysis.limit_checks import missing_for

_CLUMPED = 1.1  # variance / mean of counts; above it, the record contradicts failures more regular than chance
# The doubt about a rate grows for this many lengths of the record. If it grew for ever, the chance of a count would
# stop rising, and an asset that keeps failing would have no limit ahead.
_WIDENS_FOR = 2


class CountCheck(LimitCheck):
    """A limit on the failures on record."""

    @property
    def value(self) -> Array:
        return self.assets.rates.failures

    @property
    def day_reached(self) -> Array:
        failures = self.assets.failures
        event = nth_failure(failures["row"].to_numpy(), failures["count"].to_numpy(), self.limits)
        return np.append(failures["day"], np.nan)[event]

    def chance(self, days: Array) -> Array:
        rates, system, needed = self.assets.rates, self.assets.analysis.system, (self.limits - self.value)[:, None]
        renewed = rates.curve.kind != "power" and rates.frailty.dispersion < _CLUMPED
        return chance_of_count(needed, *self._moments(days), count_scatter(system, needed) if system and renewed else 1)

    def ahead(self, days: Array) -> Band:
        (mean, variance), so_far = self._moments(days), self.value[:, None]
        low, high = count_band(mean, variance, self.assets.analysis.options.confidence)
        return Band(so_far + mean, so_far + low, so_far + high)

    def _moments(self, days: Array) -> tuple[Array, Array]:
        """Return the mean and variance of the failures in the next `days`."""
        rates, observed = self.assets.rates, self.assets.analysis.observed
        record = observed.now - observed.start[observed.count > 0].min(initial=observed.now - 1)
        mean, relative_variance = rates.expected(days), rates.relative_variance(np.minimum(days, _WIDENS_FOR * record))
        return mean, rates.frailty.dispersion * mean + relative_variance * mean**2


class AgeCheck(LimitCheck):
    """A limit on age. The range of a date comes from how much the assets' use changes from year to year."""

    @property
    def value(self) -> Array:
        return self.assets.rates.age

    @property
    def day_reached(self) -> Array:
        fleet, numbers = self.assets.analysis.assets, self.assets.numbers
        ages = np.full(fleet.ages.size, np.nan)
        ages[numbers] = self.limits
        return fleet.day_of_age(ages)[numbers]

    def chance(self, days: Array) -> Array:
        use = self.assets.rates.pace[:, None] * days
        return chance_of_rate((self.limits - self.value)[:, None], use, np.array(self._log_sd**2))

    def ahead(self, days: Array) -> Band:
        low, middle, high = (self.assets.ages_ahead(days * factor) for factor in self._factors)
        return Band(middle, low, high)

    def days_ahead(self) -> Array:
        pace = self.assets.rates.pace
        return np.outer((self.limits - self.value) / np.where(pace > 0, pace, np.nan), self._factors)

    @property
    def _factors(self) -> Array:
        return np.exp(self._log_sd * special.ndtri(self.shares))

    @cached_property
    def _log_sd(self) -> float:
        """The scatter of the logarithm of an asset's use in the last year over that in the year before."""
        observed = self.assets.analysis.observed
        numbers = np.flatnonzero(self.assets.analysis.assets.in_service)
        days = np.linspace(np.maximum(observed.start[numbers], observed.now - 2 * YEAR), observed.now, 3)
        use = np.diff(observed.clock.at(numbers, days), axis=0)
        changes = np.abs(np.diff(np.log(use[:, (use > 0).all(axis=0)]), axis=0)).round(6)
        return float(np.quantile(changes, 0.9) / special.ndtri(0.95)) if changes.size else 0.0


def limit_check(assets: AssetsInService, limit: Limit) -> LimitCheck:
    """Return the check of a limit on some assets. A limit on the MTBF is checked as one on the flow."""
    analysis = assets.analysis
    if limit.criterion in ("cost", "economic"):
        if missing_for(analysis, limit):
            return RateCheck(assets, np.full(assets.numbers.size, np.inf))
        return RateCheck(assets, cost_limits(analysis, limit)[assets.numbers], assets.costs)
    limits = analysis.limit_values(limit)[assets.numbers]
    if limit.flow is not None:
        return RateCheck(assets, 1 / limits if limit.criterion == "mtbf" else limits)
    return CountCheck(assets, limits) if limit.criterion == "failures" else AgeCheck(assets, limits)
