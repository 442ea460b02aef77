"""A limit on the flow, the MTBF or the cost, held against each asset's own expected rate."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.systems.asset_limits import (
    chance_of_count,
    chance_of_rate,
)
from dashboard.analysis.asset_costs import AssetCosts
from dashboard.analysis.life_limits.check import Band, LimitCheck
from dashboard.analysis.life_limits.service_life import without_running_in

_SURE = 0.95  # the chance from its peers' record at which an asset without failures counts as past a limit on its rate
_PAST_DAYS = 60  # on which a fitted rate is read, to find when it rose through its limit


@dataclass(frozen=True, eq=False)
class RateCheck(LimitCheck):
    """A limit on the asset's own expected failures per unit of the clock, or with `costs` on their cost."""

    costs: AssetCosts | None = None
    steps: ClassVar[int] = 120  # more, because a flow may pass the limit only around a peak

    @cached_property
    def value(self) -> Array:
        return self._expected(np.zeros(1))[0][:, 0]

    @cached_property
    def reached(self) -> Array:
        return self.chance(np.zeros(1))[:, 0] >= 0.5

    @property
    def day_reached(self) -> Array:
        days = np.linspace(self.assets.start, self.assets.today, _PAST_DAYS, axis=1)
        within = self.fitted(days) < self.limits[:, None]
        since = np.minimum(_PAST_DAYS - within[:, ::-1].argmax(axis=1), _PAST_DAYS - 1)
        return np.where(within.any(axis=1), days[np.arange(len(days)), since] - 1e-6, np.nan)

    def chance(self, days: Array) -> Array:
        rates = self.assets.rates
        value, log_variance = self._expected(days)
        lasting = value * without_running_in(self.assets.analysis, self.assets.ages_ahead(days))
        chance = chance_of_rate(self.limits[:, None], lasting, log_variance)
        # Until an asset has failed, only its peers speak against it.
        unfailed = np.flatnonzero((rates.failures == 0) & (chance > 0.01).any(axis=1))
        fails = chance_of_count(1, *rates[unfailed].moments(days[unfailed] if days.ndim > 1 else days))
        chance[unfailed] = np.where(chance[unfailed] >= _SURE, chance[unfailed], np.minimum(chance[unfailed], fails))
        return chance

    def ahead(self, days: Array) -> Band:
        value, log_variance = self._expected(days)
        factor = np.exp(special.ndtri(self.shares[-1]) * np.sqrt(log_variance))
        return Band(value, value / factor, value * factor)

    def fitted(self, days: Array) -> Array:
        """Return the limited quantity on past `days`: today's rate, carried back along the fleet's rate by age."""
        rates, ages = self.assets.rates, self.assets.ages_on(days)
        then, now = rates.curve.rate(ages), rates.curve.rate(rates.age[:, None])
        change = np.divide(then, now, out=np.ones_like(then), where=(now > 0) & np.isfinite(now))
        return self._priced(rates.rate_ahead(np.zeros(1)) * change, ages)

    def _expected(self, days: Array) -> tuple[Array, Array]:
        """Return the limited quantity so many `days` from today, and the variance of its logarithm."""
        rates = self.assets.rates
        rate, log_variance = rates.rate_ahead(days), rates.rate_log_variance(days)
        if not self.costs:
            return rate, log_variance
        ages = self.assets.ages_ahead(days)
        of_failures = rate * self.costs.per_failure(ages)
        cost = of_failures + self.costs.other_rate(ages)
        share = np.divide(of_failures, cost, out=np.zeros_like(cost), where=cost > 0)
        return cost, share**2 * log_variance + self.costs.log_sd[:, None] ** 2

    def _priced(self, rate: Array, ages: Array) -> Array:
        """Return a failure rate at these ages as the limited quantity: itself, or the cost per unit of the clock."""
        return rate * self.costs.per_failure(ages) + self.costs.other_rate(ages) if self.costs else rate
