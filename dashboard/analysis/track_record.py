"""Replaying a fleet's history: at each past date, the analysis sees only what was on record then."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.forecasting.backtest import FEWEST_FAILURES, Trial, trial
from dashboard.analysis.component import Component
from dashboard.analysis.progress import Progress, silently
from data.histories import build_observation, what_followed
from data.model.days import day_ending
from data.model.notes import InputError


def replay(
    components: Sequence[Component], step: int, progress: Progress = silently, most: int | None = None
) -> list[Trial]:
    """Trials of components of one analysis, at whole steps back from its as-of date: all, or the latest `most`."""
    if not components:
        return []
    observed = components[0].observed
    if not observed.as_of:
        raise InputError("A back-test replays the calendar, and this log has no dates. Use a log with a date column.")
    first = min(component.history.first_day for component in components)
    origins = np.arange(observed.now - step, first, -step)[:most][::-1]
    known = {component: component.history.failures_by(origins) for component in components}
    trials = []
    for i in progress(range(origins.size), "Replaying past forecasts"):
        ready = [component for component in components if known[component][i] >= FEWEST_FAILURES]
        if not ready:
            continue
        earlier = build_observation(observed.records, replace(observed.scope, as_of=day_ending(float(origins[i]))))
        for component in ready:
            then = Component(component.name, component.setup, earlier)
            outlook, actual = what_followed(then.from_log, component.from_log, step)
            if outlook.exposure > 0:
                trials.append(trial(component.name, then.planner, outlook, actual))
    return sorted(trials, key=lambda trial: (trial.component, trial.origin))
