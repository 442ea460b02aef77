"""The record that the model is fitted to: each asset's ages and failures, period by period."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.numerics.arrays import Array

_PERIOD_DAYS = 365 / 4  # long enough that a fault and its repeat visits mostly fall in one period
_FEWEST_PERIODS, _MOST_PERIODS = 8, 32  # enough to show a trend, and a bound on time and memory
_LEAST_EXPOSURE = 0.05  # of the usual period's, for an asset that failed while its meter stood still
_SINGLE_FAILURES = 8  # weight of "variance = mean", so that a short record cannot set the dispersion alone
_AGE_BANDS = 12  # of the observed rate by age
_ONE_AGE = 0.1  # ages whose standard deviation is below this share of their mean count as one age


def period_edges(first: float, now: float, dated: bool) -> Array:
    """Return the edges of equal periods that cover the record and end at `now`."""
    periods = np.clip(round((now - first) / _PERIOD_DAYS), _FEWEST_PERIODS, _MOST_PERIODS) if dated else _MOST_PERIODS
    return np.linspace(first if first < now else now - 1, now, periods + 1)


@dataclass(frozen=True, eq=False)
class AssetPeriods:
    """A fleet's record. Each array of two dimensions has a column for each asset.

    Attributes
    ----------
    edges
        The days between periods; in a log without dates, readings.
    ages
        The age at each edge, held still while the asset is not on record. An unknown age starts at 0.
    failures
        The failures in each period.
    aged
        Whether the asset's age is known.
    count
        How many assets the column stands for. Several are a pool of unnamed assets, which has no rate of its own.
    pace
        The use per day from now on; 0 for an asset out of service.
    """

    edges: Array
    ages: Array
    failures: Array
    aged: Array
    count: Array
    pace: Array
    dated: bool = True

    @property
    def period_days(self) -> float:
        return float(self.edges[1] - self.edges[0])

    @cached_property
    def use(self) -> Array:
        """The use of one asset of each column in each period."""
        return np.diff(self.ages, axis=0)

    @cached_property
    def oldest(self) -> float:
        """The greatest age on record; if no age is known, the longest record."""
        return float(self.ages[-1, self.aged if self.aged.any() else slice(None)].max(initial=0)) or 1.0

    @cached_property
    def typical_age(self) -> float:
        """The mean age of the assets in service, or `oldest` if none has a known age."""
        weights = self.count * self.aged * (self.pace > 0)
        return float(weights @ self.ages[-1] / weights.sum() if weights.any() else 0) or self.oldest

    @cached_property
    def of_one_age(self) -> bool:
        """Whether the assets of known age are so alike in age that age and date cannot be told apart."""
        weights = self.count * self.aged * self.use.any(axis=0)
        if not weights.any():
            return False
        ages, weights = self.ages[1:], weights * (self.use > 0)
        means = np.sum(weights * ages, axis=1, keepdims=True) / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
        return bool(np.sum(weights * (ages - means) ** 2) <= _ONE_AGE**2 * np.sum(weights * means**2))

    def exposure(self, cumulative: Callable[[Array], Array]) -> tuple[Array, float]:
        """Return each period's and asset's growth of a curve of age, and the curve's mean rate over the record.

        An asset of unknown age is given that mean rate.
        """
        grown = np.maximum(np.diff(cumulative(self.ages), axis=0), 0)
        known = self.count * self.aged
        known_use = self.use.sum(axis=0) @ known
        mean_rate = max(float(grown.sum(axis=0) @ known / known_use), 1e-300) if known_use else 1.0
        exposure = np.where(self.aged, grown, mean_rate * self.use) * self.count
        idle = (self.use <= 0) & (self.failures > 0)
        if idle.any():
            exposure[idle] = _LEAST_EXPOSURE * (np.median(exposure[exposure > 0]) if exposure.any() else 1)
        return exposure, mean_rate

    def shared_out(self, exposure: Array) -> Array:
        """Return each asset's failures if those of every period had fallen in proportion to `exposure`."""
        return (self.failures.sum(axis=1) / np.maximum(exposure.sum(axis=1), 1e-100)) @ exposure

    def dispersion_within_assets(self, exposure: Array) -> float:
        """Return the variance / mean of an asset's failures in each quarter of the record, given its own total.

        Lasting differences between assets drop out, and runs of failures that outlast a period remain.
        """
        level = self.failures.sum(axis=1, keepdims=True) / np.maximum(exposure.sum(axis=1, keepdims=True), 1e-100)
        starts, named = np.arange(4) * len(exposure) // 4, self.count == 1
        actual, expected = (np.add.reduceat(cells, starts)[:, named] for cells in (self.failures, level * exposure))
        shares, totals = expected / np.maximum(expected.sum(axis=0), 1e-100), actual.sum(axis=0)
        multinomial = np.sum(totals * shares * (1 - shares))
        return float((np.sum((actual - totals * shares) ** 2) + _SINGLE_FAILURES) / (multinomial + _SINGLE_FAILURES))

    def by_age(self) -> tuple[Array, Array, Array]:
        """Return the edges of equal bands of age, and the failures and the use in each, for assets of known age.

        A period's failures are spread evenly over the ages that it covers.
        """
        ran = (self.use > 0) & self.aged
        begin, use, failures = self.ages[:-1][ran], self.use[ran], self.failures[ran]
        edges = np.linspace(begin.min() if begin.size else 0, self.oldest, _AGE_BANDS + 1)
        totals = np.array([failures, use * np.broadcast_to(self.count, ran.shape)[ran]])
        failures, use = np.diff([totals @ np.clip((edge - begin) / use, 0, 1) for edge in edges], axis=0).T
        return edges, failures, use
