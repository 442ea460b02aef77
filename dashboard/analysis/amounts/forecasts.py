"""The cost and downtime ahead: the planned failures and the other work, each times the amount of one job."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.amounts import AmountForecast, JobAmounts, compound_sum
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.amounts.fleet_use import YEAR, use_between
from dashboard.analysis.amounts.work import event_kinds, measures, priced_work, rates_of_work, work_of
from dashboard.analysis.component import Component
from dashboard.analysis.cost_records import REMOVALS
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE


@dataclass(frozen=True, eq=False)
class PlannedJobs:
    """The `mean` and `variance` of a period's jobs by kind of work, and the `correlation` of the kinds' rates.

    `years` is when the period begins and ends, counted from the day of the forecast.
    """

    mean: Array
    variance: Array
    correlation: float
    years: tuple[float, float]

    def total(self, amounts: JobAmounts, chosen: Array, confidence: float) -> AmountForecast:
        """Return the forecast amount of the `chosen` kinds of work."""
        jobs = (self.mean * chosen, self.variance * chosen)
        return compound_sum(amounts, jobs, self.years, self.correlation, confidence)


def amount_plan(
    analysis: Analysis, measure: str, horizon: Horizon | None = None, components: Sequence[Component] | None = None
) -> AmountForecast | None:
    """Return the cost or downtime over the horizon; None if neither the log nor a typed price gives that measure."""
    if measure not in measures(analysis):
        return None
    return total_of(analysis, measure, jobs_over(analysis, horizon or analysis.horizon), work_of(analysis, components))


def component_plans(analysis: Analysis, measure: str) -> dict[str, AmountForecast]:
    """Return what `amount_plan` does for each component by name, much more quickly; empty without that measure."""
    if measure not in measures(analysis):
        return {}
    jobs, amounts = jobs_over(analysis, analysis.horizon), priced_work(analysis, measure).amounts
    line = np.arange(jobs.mean.size) // REMOVALS * (len(analysis.components) > 1)
    confidence = analysis.options.confidence
    return {name: jobs.total(amounts, line == place, confidence) for place, name in enumerate(analysis.components)}


def amounts_ahead(
    analysis: Analysis, measure: str, edges: Sequence[float] | Array, components: Sequence[Component] | None = None
) -> list[AmountForecast]:
    """Return the cost or downtime in each period between `edges`, which are day numbers from `analysis.now` on."""
    chosen = work_of(analysis, components)
    return [total_of(analysis, measure, jobs, chosen) for jobs in jobs_between(analysis, edges)]


def total_of(analysis: Analysis, measure: str, jobs: PlannedJobs, chosen: Array) -> AmountForecast:
    """Return the amount of the `chosen` kinds of work among the planned jobs."""
    return jobs.total(priced_work(analysis, measure).amounts, chosen, analysis.options.confidence)


def jobs_over(analysis: Analysis, horizon: Horizon) -> PlannedJobs:
    """Return the jobs from now to the horizon."""
    return analysis.cached(("planned jobs", horizon, analysis.changes), lambda: _jobs_over(analysis, horizon))


def _jobs_over(analysis: Analysis, horizon: Horizon) -> PlannedJobs:
    components = analysis.components.values()
    if not analysis.as_of:
        days, use = 0.0, sum(component.exposure_ahead(horizon) for component in components)
    else:
        days = analysis.with_horizon(horizon).days_ahead
        use = use_between(analysis, analysis.now + np.array([0, days]))[0]
    demands = [component.demand(horizon) for component in components]
    removals = moments([count for each in demands for count in (each.failures, each.scheduled, each.no_fault)])
    mean, variance = rates_of_work(analysis).ahead(use)
    mean[:-1], variance[:-1] = removals
    planned = event_kinds(analysis) == FAILURE
    correlation = correlation_in(analysis.plan(horizon), mean[planned], variance[planned])
    return PlannedJobs(mean, variance, correlation, (0, days / YEAR))


def jobs_between(analysis: Analysis, edges: Sequence[float] | Array) -> list[PlannedJobs]:
    """Return the jobs of each period ahead. Their means add up to those of `jobs_over`.

    The doubt about a rate that wanders grows by some w a day. Its mean over the days a to b then has the relative
    variance c + w (a + (b − a) / 3), which is that of the plan up to b, and 2 a w / 3 more.
    """
    days = np.maximum(np.asarray(edges, dtype=float) - analysis.now, 0)
    upto = {day: jobs_over(analysis, Horizon(day)) for day in {*days, days[-1] / 2} if day > 0}
    planned = event_kinds(analysis) == FAILURE
    growth = np.maximum(_doubt(upto[days[-1]]) - _doubt(upto[days[-1] / 2]), 0) / (days[-1] / 2) * planned
    periods = []
    for begin, end in pairwise(days):
        mean = np.maximum(upto[end].mean - (upto[begin].mean if begin else 0), 0)
        variance = mean + mean**2 * (_doubt(upto[end]) + 2 * begin * growth)
        periods.append(PlannedJobs(mean, np.maximum(variance, 0), upto[end].correlation, (begin / YEAR, end / YEAR)))
    return periods


def moments(counts: Sequence[Count | None]) -> tuple[Array, Array]:
    """Return the mean and the variance of each count; 0 where there is none."""
    rows = [(count.mean, count.variance) if count else (0.0, 0.0) for count in counts]
    mean, variance = np.reshape(rows, (-1, 2)).T
    return mean, variance


def correlation_in(total: Forecast, mean: Array, variance: Array) -> float:
    """Return the correlation between the components' rates that the band of their total allows for."""
    deviation = np.sqrt(np.maximum(variance - mean, 0))
    pairs = deviation.sum() ** 2 - deviation @ deviation
    return float(np.clip((total.count.variance - variance.sum()) / pairs, 0, 1)) if pairs > 1e-9 else 0.0


def _doubt(jobs: PlannedJobs) -> Array:
    """Return the variance of each count beyond Poisson's, relative to its squared mean."""
    return (jobs.variance - jobs.mean) / np.maximum(jobs.mean, 1e-100) ** 2
