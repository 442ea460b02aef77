"""The cost and downtime of past periods, and what was forecast before each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.forecasting.amounts import AmountForecast
from core.numerics.arrays import Array
from dashboard.analysis.amounts.fleet_use import YEAR, use_between
from dashboard.analysis.amounts.forecasts import PlannedJobs, correlation_in, moments
from dashboard.analysis.amounts.work import event_kinds, priced_work, rates_of_work, work_of
from dashboard.analysis.component import Component
from dashboard.analysis.cost_records import logged_jobs
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import ReplayedPeriod
from data.histories.records import FAILURE


@dataclass(frozen=True)
class ActualAmount:
    """A past period's amount: the plain sum that is `logged`, and the usual amount of the jobs left `blank`.

    `doubtful` is the part of `logged` that is probably mistyped, and that no forecast uses.
    """

    logged: float
    blank: float
    doubtful: float

    @property
    def total(self) -> float:
        return self.logged + self.blank


def job_parts(analysis: Analysis, measure: str) -> pd.DataFrame:
    """Return the fields of `ActualAmount` for each row of `logged_jobs`."""

    def compute() -> pd.DataFrame:
        jobs, priced = logged_jobs(analysis), priced_work(analysis, measure)
        work, logged = jobs["work"].to_numpy(), jobs[measure].fillna(0)
        blank = jobs[measure].isna() | (~priced.logged[work] & (logged == 0))
        index = priced.amounts.index.then((analysis.now - jobs["day"].to_numpy()) / YEAR)
        usual = jobs["count"] * priced.amounts.mean[work] * index
        return pd.DataFrame({"logged": logged, "blank": usual * blank, "doubtful": logged * priced.isolated})

    return analysis.cached(("job parts", measure, analysis.options.prices), compute)


def actual_amounts(
    analysis: Analysis, measure: str, edges: Sequence[float] | Array, components: Sequence[Component] | None = None
) -> list[ActualAmount]:
    """Return the cost or downtime in each period between `edges`: day numbers, or without dates, readings."""
    jobs, parts = logged_jobs(analysis), job_parts(analysis, measure)
    period = np.searchsorted(edges, jobs["day"], "right" if analysis.as_of else "left")
    period[~work_of(analysis, components)[jobs["work"]]] = 0
    sums = [np.bincount(period, parts[name], len(edges) + 1)[1:-1].tolist() for name in parts]
    return [ActualAmount(*row) for row in zip(*sums, strict=True)]


def last_year(analysis: Analysis, measure: str, components: Sequence[Component] | None = None) -> ActualAmount:
    """Return the cost or downtime of the last 365 days of a log with dates."""
    return actual_amounts(analysis, measure, [analysis.now - YEAR, analysis.now], components)[0]


def forecast_beforehand(
    analysis: Analysis, measure: str, periods: Sequence[ReplayedPeriod]
) -> list[AmountForecast | None]:
    """Return the cost or downtime that was forecast before each of the periods that `past_forecasts` gave.

    It covers the same components, for the use that the fleet then really had. None where nothing was known yet.
    """
    return [_forecast_before(analysis, measure, period) for period in periods]


def _forecast_before(analysis: Analysis, measure: str, period: ReplayedPeriod) -> AmountForecast | None:
    amounts = priced_work(analysis, measure, period.begin).amounts
    chosen = work_of(analysis, [analysis.components[name] for name in period.by_component])
    if not (period.plan and amounts.mean[chosen].any()):
        return None
    plans = {name: each.plan.count for name, each in period.by_component.items() if each.plan}
    use = use_between(analysis, np.array([period.begin, period.end]))[0]
    mean, variance = rates_of_work(analysis, period.begin).ahead(use)
    planned, failures = event_kinds(analysis) == FAILURE, moments([plans.get(name) for name in analysis.components])
    mean[planned], variance[planned] = failures
    jobs = PlannedJobs(mean, variance, correlation_in(period.plan, *failures), (0, period.days / YEAR))
    return jobs.total(amounts, chosen, analysis.options.confidence)
