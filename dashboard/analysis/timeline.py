"""What happened period by period beside what was forecast beforehand, running on into the plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from core.distributions.counts import Count, Forecast
from core.estimation.likelihood import predicted_by
from core.forecasting.amounts import AmountForecast
from core.forecasting.methods import constant_rate_forecast
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import ReplayedPeriod, calendar_edges, calendar_starts, past_forecasts
from dashboard.analysis.progress import Progress, silently

_REPLAYED = 13  # past periods with a forecast: three years of quarters and the present one
_MOST_PAST = 200  # periods on record, in the table and the running total
_MOST_AHEAD, _DAYS_AHEAD = 4, 400  # the plan runs on for about a year, in so many periods at most
_UNDATED_PERIODS = 16  # life tables hold few failures, so their periods are wide


@dataclass(frozen=True)
class PeriodPlan:
    """An expected amount with its likely range."""

    expected: float
    low: float
    high: float

    @classmethod
    def of(cls, forecast: Forecast | AmountForecast) -> "PeriodPlan":
        return cls(forecast.expected, forecast.low, forecast.high)


@dataclass(frozen=True)
class Period:
    """The days from `begin` to `end`, or without dates the ages. A period ahead has no `actual`.

    `plan`, `constant_rate` (λ) and `renewal` (the quantile method) were forecast before the period, and are None where
    they were not. A log without dates cannot be replayed, so its past has the life law's `fitted` count instead.
    `whole` is false for a period that the records cut short. `doubtful` is the part of an `actual` cost or downtime
    that is probably mistyped.
    """

    begin: float
    end: float
    actual: float | None = None
    plan: PeriodPlan | None = None
    constant_rate: float | None = None
    renewal: float | None = None
    fitted: float | None = None
    whole: bool = True
    doubtful: float = 0.0


@dataclass(frozen=True, eq=False)
class Timeline:
    """The `past` periods of about `step`, and those `ahead`, the first of which is the horizon if there are dates.

    `totals` holds the plan from the as-of date to the end of each period ahead.
    """

    analysis: Analysis
    step: float
    past: list[Period]
    ahead: list[Period]
    totals: list[PeriodPlan]
    measure: str = "failures"

    @property
    def scored(self) -> list[Period]:
        """The whole past periods that have a forecast."""
        return [period for period in self.past if period.plan and period.whole]

    @property
    def is_sparse(self) -> bool:
        """Whether a running total reads better than bars: without dates, or below about one failure a period."""
        recent = self.past[-_REPLAYED:]
        few = sum(period.actual or 0 for period in recent) + self.totals[0].expected < len(recent)
        return (few and self.measure == "failures") or not self.analysis.as_of


def timeline(analysis: Analysis, component: Component | None = None, progress: Progress = silently) -> Timeline:
    """Return the failures of one component, or of the whole fleet, in periods as long as the horizon."""
    components = [component] if component else list(analysis.components.values())
    key = ("timeline", component, analysis.horizon)
    return analysis.cached(key, partial(_dated if analysis.as_of else _undated, analysis, components, progress))


def replayed_periods(
    analysis: Analysis, components: Sequence[Component], step: float, progress: Progress
) -> list[ReplayedPeriod]:
    """Return the forecasts made before the latest periods of a timeline."""
    return past_forecasts(analysis, calendar_edges(analysis, round(step), _REPLAYED, components), components, progress)


def timeline_edges(analysis: Analysis) -> Array:
    """Return the edges of the whole fleet's replayed periods; none where the horizon is not in days."""
    step = max(round(analysis.horizon.amount), 1)
    return calendar_edges(analysis, step, _REPLAYED) if analysis.as_of and analysis.horizon.in_days else np.empty(0)


def _dated(analysis: Analysis, components: Sequence[Component], progress: Progress) -> Timeline:
    days = ForecastPeriod.over(components[0].history, analysis.horizon).days
    step = max(round(days), 1)
    periods = min(max(_DAYS_AHEAD // step, 1), _MOST_AHEAD)
    ahead = _ahead(analysis, components, analysis.horizon, days, periods, progress)
    replayed = {period.begin: period for period in replayed_periods(analysis, components, step, progress)}
    past = []
    for period in _record(analysis, components, step):
        then = replayed.get(period.begin)
        if then and then.plan:
            past.append(
                replace(period, plan=PeriodPlan.of(then.plan), constant_rate=then.constant_rate, renewal=then.renewal)
            )
        else:
            past.append(period)
    return Timeline(analysis, step, past, *ahead)


def _record(analysis: Analysis, components: Sequence[Component], step: int) -> list[Period]:
    """Return the calendar periods from the first record on, with their failures."""
    now = analysis.now
    first_day = min(now - 1, *(item.history.first_day for item in components))
    starts = calendar_starts(now + 1, step, _MOST_PAST)
    edges = np.unique(np.append(starts, now).clip(first_day))
    actual = np.diff(np.sum([item.history.failures_by(edges) for item in components], axis=0))
    whole = np.isin(edges[:-1], starts) & np.isin(edges[1:], starts)
    rows = zip(pairwise(edges.tolist()), actual.tolist(), whole.tolist(), strict=True)
    return [Period(begin, end, count, whole=is_whole) for (begin, end), count, is_whole in rows]


def _undated(analysis: Analysis, components: Sequence[Component], progress: Progress) -> Timeline:
    """The periods are equal parts of the horizon, so that the running total ends on the plan."""
    now, horizon = max(analysis.now, 1e-9), analysis.horizon
    parts = min(max(round(_UNDATED_PERIODS * horizon.amount / now), 1), _UNDATED_PERIODS)
    step = horizon.amount / parts
    stride = max(step, now / _MOST_PAST)
    edges = (now - stride * np.arange(math.ceil(now / stride - 1e-9), -1, -1)).clip(0)
    counted_from = np.append(-1e-9 * stride, edges[1:])  # so that a failure at age 0 falls in the first period
    actual, fitted, constant = np.diff(np.sum([_fitted(item, counted_from) for item in components], axis=0)).tolist()
    past = [
        Period(begin, end, actual[i], constant_rate=constant[i], fitted=fitted[i], whole=end - begin > 0.99 * stride)
        for i, (begin, end) in enumerate(pairwise(edges.tolist()))
    ]
    return Timeline(analysis, step, past, *_ahead(analysis, components, Horizon(step, False), step, parts, progress))


def _fitted(component: Component, ages: Array) -> Array:
    """Return a component's actual, fitted and constant-rate counts up to each age."""
    history, estimate = component.history, component.estimate
    fitted = predicted_by(history, estimate.model.law, ages) if estimate.model else np.zeros(ages.size)
    constant = [constant_rate_forecast(exposure, estimate.field_mtbf) for exposure in history.exposure_by(ages)]
    return np.array([history.failures_by(ages), fitted, constant])


def _ahead(
    analysis: Analysis, components: Sequence[Component], one: Horizon, length: float, periods: int, progress: Progress
) -> tuple[list[Period], list[PeriodPlan]]:
    """Return the next `periods`, each `length` long and as far as the horizon `one`, and the plan's running totals."""
    horizons = [Horizon(one.amount * (k + 1), one.in_days) for k in range(periods)]
    others = np.sum([_other_forecasts(item, horizons) for item in progress(components, "Planning ahead")], axis=0)
    constant, renewal = np.diff(others, prepend=0).tolist()
    totals = [analysis.plan(horizon, components) for horizon in horizons]
    plans = [totals[0], *(_between(before, total) for before, total in pairwise(totals))]
    edges = (analysis.now + length * np.arange(periods + 1)).tolist()
    ahead = [
        Period(edges[k], edges[k + 1], None, PeriodPlan.of(plans[k]), constant[k], renewal[k]) for k in range(periods)
    ]
    return ahead, [PeriodPlan.of(total) for total in totals]


def _other_forecasts(component: Component, horizons: list[Horizon]) -> list[list[float]]:
    """Return what λ and the quantile method expect over each horizon."""
    law = component.estimate.quantile.law

    def renewal(horizon: Horizon) -> float:
        component.plan(horizon)  # cached here, so that the progress bar covers this work
        return ForecastPeriod.over(component.history, horizon).expected(law) if law else 0.0

    expected = [component.cached(("renewal mean", horizon), partial(renewal, horizon)) for horizon in horizons]
    return [[component.lambda_expected(horizon) for horizon in horizons], expected]


def _between(before: Forecast, total: Forecast) -> Forecast:
    """Return the forecast between the ends of two others, with the later one's relative uncertainty of rate."""
    mean, whole = max(total.expected - before.expected, 0), max(total.expected, 1e-12)
    spread = max(total.count.variance - whole, 0) / whole**2
    return Forecast(mean, Count.of(mean, mean + spread * mean**2), total.confidence)
