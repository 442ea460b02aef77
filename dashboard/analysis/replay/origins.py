"""A component as it stood at a past date, and what each method forecast from there."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from core.forecasting.backtest import MethodForecasts, forecast_by_every_method
from core.forecasting.renewal_forecast import ForecastPeriod
from core.observations.clock import Calendar, Clock, Meters
from core.observations.history import History
from dashboard.analysis.caching.results import kept
from dashboard.analysis.component import Component
from data.histories import ObservedAssets, build_observation
from data.model.days import day_ending
from data.model.notes import InputError

# Takes a component today, the same at a period's start (None before the records), and the period's first and last day
# number. It must be a module's own function, so that another process can be asked for it by name.
Question = Callable[[Component, Component | None, float, float], Any]


@dataclass(frozen=True)
class PastQuestion:
    """What to `ask` of one `component` for the days from `begin` to `end`."""

    ask: Question
    component: Component
    begin: float
    end: float

    @property
    def key(self) -> tuple[str, float, float]:
        """The answer's key among the component's results."""
        return f"{self.ask.__module__}.{self.ask.__name__}", self.begin, self.end


class Origins:
    """Rebuilds the components of one scope at past dates. It holds one date at a time, to bound the memory."""

    def __init__(self) -> None:
        self._day = np.nan
        self._observed: ObservedAssets | None = None

    def as_it_stood(self, item: Component, day: float) -> Component | None:
        """Return the component from the records before `day`, by the same code as `--as-of`; None if there are none."""
        if day != self._day:
            self._day, today = day, item.observed
            try:
                self._observed = build_observation(today.records, replace(today.scope, as_of=day_ending(day)))
            except InputError:
                self._observed = None
        return Component(item.name, item.setup, self._observed, disk=item.disk) if self._observed else None

    def answer(self, question: PastQuestion) -> Any:
        """Return the answer, computed afresh."""
        item = question.component
        return question.ask(item, self.as_it_stood(item, question.begin), question.begin, question.end)


def forecasts_from(then: Component, period: ForecastPeriod) -> MethodForecasts:
    """Return every method's forecast of `period`.

    A stored fleet keeps it under all that the methods are given. So it outlasts an import that adds later records,
    and not one that changes earlier ones.
    """
    planner = then.planner
    compute = partial(forecast_by_every_method, planner, period)
    if not then.disk:
        return compute()
    history = _renumbered(then.history)
    inputs = replace(planner, estimate=replace(planner.estimate, history=history)), period.run, period.days
    return kept(then.disk, (*inputs, period.replaced, period.service), compute, lasting=True)


def _renumbered(history: History) -> History:
    """Return the history with only its own assets, as an asset that is first named later shifts their numbers."""
    used = np.bincount(history.spans.asset, minlength=history.meter_when_new.size) > 0
    number, old = np.cumsum(used) - 1, history.clock
    clock: Clock = Calendar(old.pace[used])
    if isinstance(old, Meters):
        rows = used[old.asset]
        clock = Meters(number[old.asset[rows]], old.day[rows], old.reading[rows], old.pace[used])
    spans = replace(history.spans, asset=number[history.spans.asset])
    return replace(history, spans=spans, clock=clock, meter_when_new=history.meter_when_new[used])
