"""The review's latest periods against their plans, and the next one, in failures, cost, downtime and availability."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis import amounts
from dashboard.analysis.amount_timeline import past_amount_plans
from dashboard.analysis.past_forecasts import ReplayedPeriod, edges_back, past_forecasts
from dashboard.analysis.review import closing
from dashboard.analysis.review.review import PERIODS, Review
from dashboard.analysis.review.year import YEAR
from dashboard.analysis.timeline import Period, PeriodPlan

_SHOWN, _PLANNED = 12, 8  # past periods in the chart, and those with a plan, each of which costs a replay


@dataclass(frozen=True)
class KeyFigure:
    """One measure in this period, with the plan made `beforehand`, and the plan for the `next` period.

    `actual` is None if the period has no records. `doubtful` is the part of it that is probably mistyped.
    """

    measure: str
    actual: float | None
    beforehand: PeriodPlan | None
    next: PeriodPlan | None
    doubtful: float = 0.0


def charted_measures(review: Review) -> list[str]:
    """Return "failures", and whichever of "cost" and "downtime" the fleet has."""
    return ["failures", *amounts.measures(review.analysis)]


def recent_periods(review: Review, measure: str = "failures") -> list[Period]:
    """Return the latest periods of a dated log, ending with the review's own, and then the next one."""
    analysis, edges = review.analysis, _edges(review)
    replayed = past_forecasts(analysis, _planned_edges(review), progress=review.progress)
    if measure == "failures":
        counts = np.diff(analysis.failures_by(edges))
        actual, plans = [(count, 0.0) for count in counts.tolist()], _failure_plans(review, replayed)
    else:
        actual = [(each.total, each.doubtful) for each in amounts.actual_amounts(analysis, measure, edges)]
        plans = past_amount_plans(analysis, measure, replayed)
    first_day = analysis.now - review.days_on_record
    past = [
        Period(
            begin,
            end,
            total,
            plans.get(begin),
            whole=first_day <= begin and end <= review.recorded_until,
            doubtful=doubtful,
        )
        for (begin, end), (total, doubtful) in zip(pairwise(edges.tolist()), actual, strict=True)
    ]
    return [
        *past,
        Period(analysis.now, analysis.now + review.days, plan=plan_of(review, measure, Horizon(review.days))),
    ]


def key_figures(review: Review) -> list[KeyFigure]:
    """Return the figure of each measure that a dated log has, availability last."""
    found, recorded = [], review.days_unrecorded < review.days
    for measure in charted_measures(review):
        *_, last, ahead = recent_periods(review, measure)
        found.append(KeyFigure(measure, last.actual if recorded else None, last.plan, ahead.plan, last.doubtful))
    if "downtime" in charted_measures(review):
        (share,) = amounts.availability_between(review.analysis, _edges(review)[-2:])
        expected = plan_of(review, "availability", Horizon(review.days))
        found.append(KeyFigure("availability", share if recorded else None, None, expected))
    return found


def plan_of(review: Review, measure: str, horizon: Horizon) -> PeriodPlan | None:
    """Return the fleet's failures, cost, downtime or availability over a horizon; None if it has no such measure."""
    analysis = review.analysis
    if measure == "failures":
        return PeriodPlan.of(analysis.plan(horizon))
    if measure == "availability":
        shares = amounts.availability(analysis, horizon)
        return PeriodPlan.of(shares.expected) if shares and shares.expected else None
    plan = amounts.amount_plan(analysis, measure, horizon)
    return PeriodPlan.of(plan) if plan else None


def last_year_of(review: Review, measure: str) -> tuple[float | None, float]:
    """Return a measure over the last 365 days, and the part of it that is probably mistyped."""
    analysis = review.analysis
    year = analysis.now - YEAR, analysis.now
    if measure == "failures":
        return round(np.diff(analysis.failures_by(np.array(year)))[0]), 0.0
    if measure == "availability":
        return amounts.availability_between(analysis, year)[0], 0.0
    amount = amounts.last_year(analysis, measure)
    return amount.total, amount.doubtful


def replayed_edges(review: Review) -> list[Array]:
    """Return the edges of each set of past forecasts that the review will need, in that order."""
    windows = [review.analysis.now - np.array([days, 0]) for days in PERIODS[review.period]]
    return [*windows, _planned_edges(review)]


def _planned_edges(review: Review) -> Array:
    return edges_back(review.analysis, review.days, _PLANNED)


def _edges(review: Review) -> Array:
    """Return the edges of the periods that overlap the records, and of the review's own in any case."""
    first_day = review.analysis.now - review.days_on_record
    edges = review.analysis.now - review.days * np.arange(_SHOWN, -1, -1.0)
    return edges[min(np.sum(edges[1:] <= first_day), _SHOWN - 1) :]


def _failure_plans(review: Review, replayed: list[ReplayedPeriod]) -> dict[float, PeriodPlan]:
    """Return the plans by the first day of their period. One that a review froze replaces the replayed one."""
    plans = {period.begin: PeriodPlan.of(period.plan) for period in replayed if period.plan}
    frozen = {} if review.analysis.scope.filtered else closing.frozen_plans(review.earlier, review.days)
    return plans | {begin: PeriodPlan(*plan) for begin, plan in frozen.items()}
