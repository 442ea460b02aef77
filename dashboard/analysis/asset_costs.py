"""Each asset's maintenance cost by age."""

from dataclasses import dataclass, fields, replace

import numpy as np

from core.maintenance.costs import AmountByAge, fit_amount
from core.numerics.arrays import Array
from dashboard.analysis.cost_records import CostRecords, cost_records
from dashboard.analysis.fleet import Analysis


@dataclass(frozen=True, eq=False)
class AssetCosts:
    """The cost per unit of use of each asset is its failure rate × `per_failure` + `other_rate`.

    Arrays are per asset, as in `Assets`, and `costs[rows]` selects some. `so_far` is the cost as logged, with
    failures and downtime at any typed price. `typed` is the cost of a failure, or 0, and `hourly` that of downtime.
    """

    failure_cost: AmountByAge
    failure_hours: AmountByAge
    other_cost: AmountByAge
    other_hours: AmountByAge
    typed: Array
    hourly: Array
    so_far: Array
    log_sd: Array  # of the asset's cost level, given its failure rate

    def __getitem__(self, rows: Array) -> "AssetCosts":
        return AssetCosts(*(getattr(self, field.name)[rows] for field in fields(self)))

    def per_failure(self, ages: Array) -> Array:
        """Return the cost of one failure with its downtime, at each asset's row of `ages`."""
        typed = self.typed[:, None]
        return np.where(typed > 0, typed, self.failure_cost.own(ages)) + self._priced(self.failure_hours, ages)

    def other_rate(self, ages: Array) -> Array:
        """Return the cost of all other work with its downtime, per unit of use, at each asset's row of `ages`."""
        return self.other_cost.own(ages) + self._priced(self.other_hours, ages)

    def typical(self, ages: Array, failure_rate: Array) -> Array:
        """Return the cost per unit of use of a typical asset, at the mean of these assets' prices."""
        failure = self.typed.mean() + np.mean(self.typed == 0) * self.failure_cost.typical(ages)
        hours = failure_rate * self.failure_hours.typical(ages) + self.other_hours.typical(ages)
        return failure_rate * failure + self.other_cost.typical(ages) + self.hourly.mean() * hours

    def _priced(self, hours: AmountByAge, ages: Array) -> Array:
        return self.hourly[:, None] * hours.own(ages)


def asset_costs(analysis: Analysis) -> AssetCosts | None:
    """Return the assets' costs; None if neither the log nor a typed price gives any."""
    return analysis.cached(("costs", analysis.options.prices), lambda: _asset_costs(analysis))


def _asset_costs(analysis: Analysis) -> AssetCosts | None:
    records, prices = cost_records(analysis), analysis.options.prices
    typed, hourly = (
        price.per_asset(analysis.observed.records) for price in (prices.failure_cost, prices.downtime_cost)
    )
    if not (records.recorded("cost") or typed.any() or (hourly.any() and records.recorded("downtime"))):
        return None
    jobs = records.jobs
    failure_cost, failure_hours, other_cost, other_hours = analysis.cached("cost fits", lambda: _fits(records))
    so_far = records.total(job_costs(records, jobs["cost"].fillna(0), jobs["downtime"].fillna(0), typed, hourly))
    costs = AssetCosts(
        failure_cost, failure_hours, other_cost, other_hours, typed, hourly, so_far.sum(axis=1), np.zeros(typed.size)
    )
    return replace(costs, log_sd=_log_sd(costs, records))


def _fits(records: CostRecords) -> list[AmountByAge]:
    """Return the cost and the downtime of a failure, then those of other work per unit of use."""
    failure, amounts = records.jobs["failure"], [records.filled[name] for name in ("cost", "downtime")]
    per_failure = [records.per_job(amount, records.jobs["count"] * failure) for amount in amounts]
    return [fit_amount(cells) for cells in (*per_failure, *(records.per_use(amount * ~failure) for amount in amounts))]


def job_costs(records: CostRecords, cost: Array, downtime: Array, typed: Array, hourly: Array) -> Array:
    """Return each job's cost with the typed prices."""
    jobs, asset = records.jobs, records.jobs["asset"].to_numpy()
    return np.where(jobs["failure"] & (typed[asset] > 0), typed[asset] * jobs["count"], cost) + hourly[asset] * downtime


def _log_sd(costs: AssetCosts, records: CostRecords) -> Array:
    """Return the standard deviation of each asset's log cost: that of each part, weighted by its share of the whole."""
    failures, use = records.jobs["count"] @ records.jobs["failure"], records.use.sum()
    parts = (costs.failure_cost, costs.failure_hours, costs.other_cost, costs.other_hours)
    scales = (failures * (costs.typed == 0), failures * costs.hourly, use, use * costs.hourly)
    sizes = [scale * part.level * part.relative for scale, part in zip(scales, parts, strict=True)]
    variance = sum(size**2 * part.log_variance for size, part in zip(sizes, parts, strict=True))
    return np.sqrt(variance) / np.maximum(sum(sizes) + failures * costs.typed, 1e-300)
