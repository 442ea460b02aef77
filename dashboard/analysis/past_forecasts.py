"""What was forecast before each past period, beside what happened. Every page takes its past forecasts from here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.alerts import if_unchanged
from core.forecasting.backtest import FEWEST_FAILURES, MethodForecasts, Trial
from core.forecasting.methods import LambdaMethod, QuantileMethod
from core.forecasting.planning import fleet_forecast
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.replay.origins import PastQuestion, forecasts_from
from dashboard.analysis.replay.runner import answers, start_ahead

_MONTHS_IN_STEP = {range(28, 32): 1, range(90, 93): 3, range(180, 185): 6, range(364, 367): 12}  # by its days
_A_MONDAY = 4  # the day number from which other periods are counted
_SCATTER_PERIODS = 26  # enough to measure how much counts scatter, and recent enough to reflect today's fleet
_MOST_FITS = 360  # components × periods of one chart, which take about five seconds on two cores


@dataclass(frozen=True, eq=False)
class PastForecast:
    """A component's `actual` failures and `exposure` in a period, and the forecasts made before it for that exposure.

    `constant_rate` is λ's forecast and `renewal` the quantile method's. `unchanged` is the count if the planned rate
    had held, which alerts are tested against. All are None if the component was not running at the period's start.
    `by_method` holds every method's forecast, once enough had failed for them to be compared. `correlation` is
    that of the fleet's components, as it was known then.
    """

    actual: int
    exposure: float
    plan: Forecast | None = None
    constant_rate: float | None = None
    renewal: float | None = None
    unchanged: Count | None = None
    by_method: dict[str, float] | None = None
    correlation: float = 0.0


@dataclass(frozen=True, eq=False)
class ReplayedPeriod:
    """The days from `begin` to `end`, with each component's forecast by name, and their totals."""

    begin: float
    end: float
    by_component: dict[str, PastForecast]

    @property
    def days(self) -> int:
        return round(self.end - self.begin)

    @property
    def actual(self) -> int:
        return sum(each.actual for each in self.by_component.values())

    @cached_property
    def plan(self) -> Forecast | None:
        plans = [each.plan for each in self.by_component.values() if each.plan]
        correlation = max((each.correlation for each in self.by_component.values()), default=0)
        return fleet_forecast((plan.count for plan in plans), plans[0].confidence, correlation) if plans else None

    @property
    def constant_rate(self) -> float | None:
        return _total([each.constant_rate for each in self.by_component.values()])

    @property
    def renewal(self) -> float | None:
        return _total([each.renewal for each in self.by_component.values()])

    @property
    def trials(self) -> list[Trial]:
        """The components' forecasts in the form that the back-test scores."""
        return [
            MethodForecasts(each.plan, each.by_method).trial(name, self.begin, each.actual)
            for name, each in self.by_component.items()
            if each.plan and each.by_method and each.exposure
        ]


def calendar_edges(analysis: Analysis, step: int, periods: int, components: Sequence[Component] | None = None) -> Array:
    """Return the edges of the latest periods of about `step` days that are fixed in the calendar.

    They are weeks from Monday, months, quarters, halves or years where `step` is near one. The last ends at the as-of
    date, so it may be short. New records leave the others, and so their forecasts, as they were. There are fewer
    than `periods` where replaying the `components`, by default all, would take long, down to the last whole one.
    """
    affordable = _affordable(analysis, periods, components)
    if affordable == 1 < periods:  # then the last whole period, which says more than a part of one
        whole = calendar_starts(analysis.now + 1, step, 2)
        if whole[0] in _within_records(analysis, whole):
            return whole.astype(float)
    return _within_records(analysis, calendar_starts(analysis.now, step, affordable))


def calendar_starts(now: float, step: int, periods: int) -> Array:
    """Return the first days of the latest `periods` calendar periods of about `step` days that begin before `now`."""
    last_day, back = int(now) - 1, np.arange(periods)[::-1]
    if months := next((months for days, months in _MONTHS_IN_STEP.items() if step in days), 0):
        month = np.datetime64(last_day, "D").astype("datetime64[M]").astype(int)
        return ((month // months - back) * months).astype("datetime64[M]").astype("datetime64[D]").astype(int)
    return ((last_day - _A_MONDAY) // step - back) * step + _A_MONDAY


def edges_back(analysis: Analysis, step: int, periods: int) -> Array:
    """Return the edges of the latest whole periods of `step` days, counted back from the as-of date."""
    return _within_records(analysis, analysis.now - step * np.arange(_affordable(analysis, periods, None), 0, -1))


def past_forecasts(
    analysis: Analysis,
    edges: Sequence[float] | Array,
    components: Sequence[Component] | None = None,
    progress: Progress = silently,
) -> list[ReplayedPeriod]:
    """Forecast each period from the records before it, for the use that the fleet then really had.

    Parameters
    ----------
    analysis
        The fleet's analysis. Without dates it has no past periods.
    edges
        The whole day numbers between the periods, oldest first, as from `calendar_edges` or `edges_back`.
    components
        By default, all.
    progress
        A callback for long computations.

    Returns
    -------
    list of ReplayedPeriod
        Oldest first.

    Examples
    --------
    >>> from dashboard.analysis.fleet import analyze
    >>> from data.reading import SourceFile, load
    >>> log = b"date,asset\\n2024-01-01,A\\n2024-01-20,A\\n2024-02-10,A\\n2024-02-29,A\\n"
    >>> analysis = analyze(load([SourceFile("log.csv", log)]))
    >>> (february,) = past_forecasts(analysis, calendar_edges(analysis, 30, 1))
    >>> february.actual, round(february.constant_rate, 2)  # 2 failures in 31 days, so 1.87 in 29
    (2, 1.87)
    """
    questions = _questions(analysis, edges, components)
    found: dict[tuple[float, float], dict[str, PastForecast]] = {period: {} for period in _bounds(analysis, edges)}
    for question, answer in zip(questions, answers(questions, progress), strict=True):
        found[question.begin, question.end][question.component.name] = answer
    return [ReplayedPeriod(*period, by_component) for period, by_component in found.items()]


def expect_past_forecasts(analysis: Analysis, *edges: Sequence[float] | Array) -> None:
    """Announce the whole fleet's `past_forecasts` that will be needed, in order, so that a second core can begin."""
    start_ahead(list(dict.fromkeys(question for each in edges for question in _questions(analysis, each, None))))


def _bounds(analysis: Analysis, edges: Sequence[float] | Array) -> list[tuple[float, float]]:
    return list(pairwise(map(float, edges))) if analysis.as_of else []


def _questions(
    analysis: Analysis, edges: Sequence[float] | Array, components: Sequence[Component] | None
) -> list[PastQuestion]:
    chosen = analysis.components.values() if components is None else components
    return [
        PastQuestion(_past_forecast, item.as_it_is or item, *period)
        for period in _bounds(analysis, edges)
        for item in chosen
    ]


def _past_forecast(item: Component, then: Component | None, begin: float, end: float) -> PastForecast:
    seen = PastForecast(item.history.failures_between(begin, end), item.history.exposure_between(begin, end))
    if not then or then.unit != item.unit:
        return seen
    history, planned = then.history, ForecastPeriod.over(then.history, Horizon(end - begin))
    if not (history.exposure and planned.exposure):
        return seen
    # Assets that joined or ran more must not look like a rise in the rate. Rounding removes the error of summation,
    # which later records move, and which would make a kept forecast look out of date.
    scale = float(f"{seen.exposure / planned.exposure:.9g}")
    made = forecasts_from(then, replace(planned, run=planned.run * scale))
    edges = begin - (end - begin) * np.arange(_SCATTER_PERIODS, -1, -1)
    before = np.diff(history.failures_by(edges[edges + end - begin > history.first_day]))
    return replace(
        seen,
        plan=made.plan,
        correlation=then.planner.fleet.correlation,
        constant_rate=made.expected[LambdaMethod.key],
        renewal=made.expected[QuantileMethod.key],
        unchanged=if_unchanged(made.plan.expected, before, history.failures),
        by_method=made.expected if history.failures >= FEWEST_FAILURES else None,
    )


def _affordable(analysis: Analysis, periods: int, components: Sequence[Component] | None) -> int:
    return min(periods, max(_MOST_FITS // max(len(components or analysis.components), 1), 1))


def _within_records(analysis: Analysis, starts: Array) -> Array:
    """Return the `starts` that have records before them, and the as-of date."""
    observed = analysis.observed
    first_day = observed.start[observed.count > 0].min(initial=observed.now) if analysis.as_of else np.inf
    return np.append(starts[starts > first_day], analysis.now)


def _total(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None
