"""The replay of a fleet's history: at each past date, the forecasts see only what was on record then."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.forecasting.backtest import FEWEST_FAILURES, Trial
from core.forecasting.renewal_forecast import ForecastPeriod
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import calendar_starts, past_forecasts
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.replay.origins import Origins, PastQuestion, forecasts_from
from dashboard.analysis.replay.runner import answers
from data.histories import ObservedAssets, what_followed
from data.model.notes import InputError


@dataclass(frozen=True, eq=False)
class PastPeriod:
    """A `component` as it stood at a past date, the `period` that followed, and the `actual` failures in it."""

    component: Component
    period: ForecastPeriod
    actual: int

    def trial(self) -> Trial:
        """Return every method's forecast of the period."""
        made = forecasts_from(self.component, self.period)
        return made.trial(self.component.name, self.period.history.now, self.actual)


def replay(
    components: Sequence[Component], step: int, progress: Progress = silently, most: int | None = None
) -> list[Trial]:
    """Return the trials of `past_periods`, sorted by component and date."""
    return _in_order(filter(None, answers(_questions(components, step, most), progress)))


def calendar_trials(
    analysis: Analysis,
    components: Sequence[Component],
    step: int,
    progress: Progress = silently,
    most: int | None = None,
) -> list[Trial]:
    """Return the trials of the Failures chart's whole calendar periods, or the latest `most`, by component and date.

    Unlike `replay`, it counts the assets that joined during a period, and its origins stay put as records are added.
    """
    _require_dates(analysis.observed)
    first_day = min((item.history.first_day for item in components), default=analysis.now)
    edges = calendar_starts(analysis.now + 1, step, (most or int(2 * (analysis.now - first_day) / step) + 1) + 1)
    replayed = past_forecasts(analysis, edges[edges > first_day], components, progress)
    return _in_order(trial for period in replayed for trial in period.trials)


def past_periods(
    components: Sequence[Component], step: int, progress: Progress = silently, most: int | None = None
) -> Iterator[PastPeriod]:
    """Yield the periods of `step` days that can be forecast, oldest first, for components of one analysis.

    The periods begin at whole steps back from the as-of date: all of them, or the latest `most`. A component
    is left out of a period if it had too few failures before it, or did not run in it.
    """
    origins = Origins()
    for question in progress(_questions(components, step, most), "Replaying past forecasts"):
        then = origins.as_it_stood(question.component, question.begin)
        if then and (past := _past_period(question.component, then, step)):
            yield past


def _questions(components: Sequence[Component], step: int, most: int | None) -> list[PastQuestion]:
    if not components:
        return []
    _require_dates(components[0].observed)
    first_day = min(component.history.first_day for component in components)
    origins = np.arange(components[0].observed.now - step, first_day, -step)[:most][::-1]
    ready = {item: item.history.failures_by(origins) >= FEWEST_FAILURES for item in components}
    return [
        PastQuestion(_trial, item.as_it_is or item, origin, origin + step)
        for i, origin in enumerate(origins.tolist())
        for item in components
        if ready[item][i]
    ]


def _trial(item: Component, then: Component | None, begin: float, end: float) -> Trial | None:
    past = _past_period(item, then, round(end - begin)) if then else None
    return past.trial() if past else None


def _past_period(item: Component, then: Component, step: int) -> PastPeriod | None:
    period, actual = what_followed(then.from_log, item.from_log, step)
    return PastPeriod(then, period, actual) if period.exposure > 0 else None


def _in_order(trials: Iterable[Trial]) -> list[Trial]:
    return sorted(trials, key=lambda trial: (trial.component, trial.origin))


def _require_dates(observed: ObservedAssets) -> None:
    if not observed.as_of:
        raise InputError("A back-test replays the calendar, and this log has no dates. Use a log with a date column.")
