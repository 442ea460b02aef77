"""The replay of a fleet's history: at each past date, the forecasts see only what was on record then."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.forecasting.backtest import FEWEST_FAILURES, Trial, trial
from core.forecasting.renewal_forecast import ForecastPeriod
from dashboard.analysis.component import Component
from dashboard.analysis.progress import Progress, silently
from data.histories import build_observation, what_followed
from data.model.days import day_ending
from data.model.notes import InputError


@dataclass(frozen=True, eq=False)
class PastPeriod:
    """A `component` as it stood at a past date, the `period` that followed, and the `actual` failures in it."""

    component: Component
    period: ForecastPeriod
    actual: int

    def trial(self) -> Trial:
        """Return every method's forecast of the period."""
        return trial(self.component.name, self.component.planner, self.period, self.actual)


def replay(
    components: Sequence[Component], step: int, progress: Progress = silently, most: int | None = None
) -> list[Trial]:
    """Return the trials of `past_periods`, sorted by component and date."""
    trials = [past.trial() for past in past_periods(components, step, progress, most)]
    return sorted(trials, key=lambda trial: (trial.component, trial.origin))


def past_periods(
    components: Sequence[Component], step: int, progress: Progress = silently, most: int | None = None
) -> Iterator[PastPeriod]:
    """Yield the periods of `step` days that can be forecast, oldest first, for components of one analysis.

    The periods begin at whole steps back from the as-of date: all of them, or the latest `most`. A component
    is left out of a period if it had too few failures before it, or did not run in it.
    """
    if not components:
        return
    observed = components[0].observed
    if not observed.as_of:
        raise InputError("A back-test replays the calendar, and this log has no dates. Use a log with a date column.")
    first_day = min(component.history.first_day for component in components)
    origins = np.arange(observed.now - step, first_day, -step)[:most][::-1]
    failures_known = {component: component.history.failures_by(origins) for component in components}
    for i in progress(range(origins.size), "Replaying past forecasts"):
        ready = [component for component in components if failures_known[component][i] >= FEWEST_FAILURES]
        if not ready:
            continue
        earlier = build_observation(observed.records, replace(observed.scope, as_of=day_ending(float(origins[i]))))
        for component in ready:
            then = Component(component.name, component.setup, earlier)
            period, actual = what_followed(then.from_log, component.from_log, step)
            if period.exposure > 0:
                yield PastPeriod(then, period, actual)
