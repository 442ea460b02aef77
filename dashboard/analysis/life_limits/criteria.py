"""Each kind of limit, held against each asset: where it stands today, and its chance of reaching the limit by a day."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.systems.asset_limits import chance_of_count, chance_of_rate, count_quantile, first_days, nth_failure
from core.systems.limits import Limit
from dashboard.analysis.asset_costs import AssetCosts
from dashboard.analysis.cost_limits import cost_limits
from dashboard.analysis.life_limits.ages import REACH, oldest_age
from dashboard.analysis.life_limits.in_service import AssetsInService
from dashboard.analysis.life_limits.service_life import without_running_in
from dashboard.analysis.limit_checks import missing_for

_SURE = 0.95  # the chance from its peers' record at which an asset without failures counts as past a limit on its rate
_SOONEST = 1e-7  # of the time searched; sooner than this is today
_LONGEST_DAYS = 350_000  # about 950 years; a later date would overflow
_PAST_DAYS = 60  # on which a fitted rate is read, to find when it rose through its limit


class Band(NamedTuple):
    """An expected `value` and its range, each as assets × days."""

    value: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class LimitCheck(ABC):
    """One limit held against some `assets`. `limits` has each asset's own, in the terms of `value`."""

    assets: AssetsInService
    limits: Array
    steps: ClassVar[int] = 36  # days on which the chance is first computed

    @property
    @abstractmethod
    def value(self) -> Array:
        """The limited quantity today."""

    @property
    def reached(self) -> Array:
        return self.value >= self.limits

    @property
    @abstractmethod
    def day_reached(self) -> Array:
        """The day on which an asset that is past the limit got there; NaN if the record does not show it."""

    @abstractmethod
    def chance(self, days: Array) -> Array:
        """Return the chance of being at or past the limit so many `days` from today."""

    @abstractmethod
    def ahead(self, days: Array) -> Band:
        """Return the limited quantity so many `days` from today."""

    @property
    def shares(self) -> Array:
        """The chances at the low end of a range, its middle and its high end."""
        return 0.5 + self.assets.analysis.options.confidence * np.array([-0.5, 0, 0.5])

    def days_ahead(self) -> Array:
        """Return the days until the limit is reached with each of `shares`; NaN if beyond what can be claimed."""
        days, chances = self._grid
        found = first_days(self.chance, days, chances, self.shares)
        return np.where(found * self.assets.rates.pace[:, None] <= self._reach, found, np.nan)

    def chance_within(self, days: float) -> Array:
        """Return the chance of reaching the limit at some time within so many `days`."""
        grid, chances = self._grid
        return np.fmax(self.chance(np.array([days]))[:, 0], chances[:, grid < days].max(axis=1, initial=0))

    @cached_property
    def _reach(self) -> float:
        return REACH * oldest_age(self.assets.analysis)

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        longest = _LONGEST_DAYS if self.assets.analysis.as_of else self._reach
        days = np.geomspace(_SOONEST * longest, longest, self.steps)
        return days, np.nan_to_num(self.chance(days))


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
        return chance_of_count((self.limits - self.value)[:, None], *self.assets.rates.moments(days))

    def ahead(self, days: Array) -> Band:
        (mean, variance), so_far = self.assets.rates.moments(days), self.value[:, None]
        low, high = (count_quantile(share, mean, variance) for share in self.shares[::2])
        return Band(so_far + mean, so_far + np.minimum(low, mean), so_far + np.maximum(high, mean))


class AgeCheck(LimitCheck):
    """A limit on age. Assets are taken to keep their recent use per day, so a date has no range."""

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
        return (self.assets.ages_ahead(days) >= self.limits[:, None]).astype(float)

    def ahead(self, days: Array) -> Band:
        return Band(*[self.assets.ages_ahead(days)] * 3)

    def days_ahead(self) -> Array:
        pace = self.assets.rates.pace
        return np.tile((self.limits - self.value) / np.where(pace > 0, pace, np.nan), (3, 1)).T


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
        return self.priced(rates.rate_ahead(np.zeros(1)) * change, ages)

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

    def priced(self, rate: Array, ages: Array) -> Array:
        """Return a failure rate at these ages as the limited quantity: itself, or the cost per unit of the clock."""
        return rate * self.costs.per_failure(ages) + self.costs.other_rate(ages) if self.costs else rate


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
