"""What the log and the typed prices say about each kind of work: the amount of one job, and how often it is done.

The kinds are each component's failures, scheduled changes and no-fault removals, in that order, and then service work.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.forecasting.amounts import JobAmounts, LoggedJobs, WorkRates, isolated_amounts, job_amounts, work_rates
from core.numerics.arrays import Array
from dashboard.analysis.amounts.fleet_use import YEAR, use_between
from dashboard.analysis.component import Component
from dashboard.analysis.cost_records import REMOVALS, logged_jobs
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE, SCHEDULED, SERVICE

TYPED_COLUMNS = {"cost": "failure_cost", "downtime": "downtime"}  # of the components table, by measure
_YEARS_OF_WORK = 8  # older years have no weight left in a rate of work


@dataclass(frozen=True, eq=False)
class PricedWork:
    """The `amounts` of one job by kind of work, and whether each kind's is `logged` or `typed`.

    `isolated` marks the rows of `logged_jobs` whose amount was set aside as probably mistyped.
    """

    amounts: JobAmounts
    logged: Array
    typed: Array
    isolated: Array


def measures(analysis: Analysis) -> list[str]:
    """Return those of "cost" and "downtime" that the log or a typed price gives."""

    def logged() -> list[str]:
        in_the_log = (measure for measure in TYPED_COLUMNS if analysis.fleet.log[measure].gt(0).any())
        return [measure for measure in in_the_log if logged_jobs(analysis)[measure].gt(0).any()]

    found = analysis.cached("logged measures", logged)
    return [measure for measure in TYPED_COLUMNS if measure in found or (np.fmax(*_typed(analysis, measure)) > 0).any()]


def event_kinds(analysis: Analysis) -> Array:
    """Return the kind of event of each kind of work."""
    return np.append(np.tile(np.arange(REMOVALS), len(analysis.components)), SERVICE)


def work_of(analysis: Analysis, components: Sequence[Component] | None) -> Array:
    """Return which kinds of work are on these components."""
    names = set(analysis.components) if components is None else {component.name for component in components}
    chosen = np.array([name in names for name in analysis.components], dtype=bool)
    return np.append(np.repeat(chosen, REMOVALS), chosen.all())


def priced_work(analysis: Analysis, measure: str, before: float | None = None) -> PricedWork:
    """Return the amounts as they are known today, or as they were known `before` a day.

    A component's typed amount replaces the log's only from today.
    """

    def compute() -> PricedWork:
        jobs, kinds, now = logged_jobs(analysis), event_kinds(analysis), before or analysis.now
        day, work, count = (jobs[name].to_numpy() for name in ("day", "work", "count"))
        years_ago = (now - day) / YEAR if analysis.as_of else np.zeros(day.size)
        amount = np.where((count > 0) & (day < (before or np.inf)), jobs[measure], np.nan)
        isolated = isolated_amounts(amount / np.maximum(count, 1), work)
        used = np.isfinite(amount) & ~isolated
        logged = np.bincount(work[used], minlength=kinds.size) > 0
        if not (amount[used] > 0).any():  # a column of zeros is one that nobody fills in
            logged[:] = False
        own, usual = _typed(analysis, measure)
        typed = np.where(logged, np.nan if before else own, np.where(np.isnan(own), usual, own))
        amounts = job_amounts(LoggedJobs(work[used], amount[used], count[used], years_ago[used]), kinds, typed)
        return PricedWork(amounts, logged, np.isfinite(typed), isolated)

    return analysis.cached(("priced work", measure, before, analysis.options.prices), compute)


def rates_of_work(analysis: Analysis, before: float | None = None) -> WorkRates:
    """Return the jobs of each kind per unit of the fleet's use, as known today or `before` a day."""

    def compute() -> WorkRates:
        jobs, kinds = logged_jobs(analysis), event_kinds(analysis).size
        if not analysis.as_of:
            use = sum(component.history.exposure for component in analysis.components.values())
            return work_rates(np.bincount(jobs["work"], jobs["count"], kinds)[:, None], np.array([use]))
        edges = (before or analysis.now) - YEAR * np.arange(_YEARS_OF_WORK, -1, -1)
        cell = jobs["work"] * (edges.size + 1) + np.searchsorted(edges, jobs["day"], "right")
        counts = np.bincount(cell, jobs["count"], kinds * (edges.size + 1)).reshape(kinds, -1)[:, 1:-1]
        return work_rates(counts[:, ::-1], use_between(analysis, edges)[::-1])

    return analysis.cached(("rates of work", before), compute)


def _typed(analysis: Analysis, measure: str) -> tuple[Array, Array]:
    """Return by kind of work the amount typed for its component, and that typed for all; NaN where there is none."""
    prices, kinds = analysis.options.prices, event_kinds(analysis)
    own, usual = np.full((2, kinds.size), np.nan)
    own[kinds == FAILURE] = [
        getattr(component.setup, TYPED_COLUMNS[measure]) for component in analysis.components.values()
    ]
    if measure == "cost":
        by_asset = prices.failure_cost.per_asset(analysis.observed.records)
        weights = analysis.observed.count * (by_asset > 0)
        if weights.any():
            usual[kinds == FAILURE] = np.average(by_asset, weights=weights)
        usual[kinds == SCHEDULED] = prices.planned_cost or np.nan
    return own, usual
