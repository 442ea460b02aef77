"""A component's history as of a date, and what happened after it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, rank
from core.observations.future import Schedule
from core.observations.history import History, Known, Spans
from data.histories.asset_events import asset_events
from data.histories.history_builder import HistoryBuilder
from data.histories.installations import installations
from data.histories.life_table import life_table
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE, Events
from data.histories.schedules import schedule_of
from data.model.notes import InputError, Note
from data.model.tables import Layout

_MOST_FAILURES = 5_000_000  # of one component; more would exhaust memory, and suggests a misread count column
_BUILDERS = {
    Layout.DATED: asset_events,
    Layout.BY_AGE: asset_events,
    Layout.INSTALLATIONS: installations,
    Layout.LIFE_TABLE: life_table,
}


@dataclass(frozen=True, eq=False)
class ComponentHistory:
    """One component's history and how it was made from the log. Made by `build_history`.

    Attributes
    ----------
    observed
        The assets that it covers.
    history
        The lives and failures, as `core` takes them.
    events
        The events of the log that were counted.
    notes
        The assumptions made and faults found.
    left_out
        The lines of the log that were not counted, by reason.
    """

    observed: ObservedAssets
    history: History
    events: Events
    notes: tuple[Note, ...]
    left_out: dict[str, Array]


def build_history(
    observed: ObservedAssets, component: str, quantity: int | None = None, schedule: Schedule | None = None
) -> ComponentHistory:
    """Build the history of one component on the observed assets.

    Parameters
    ----------
    observed
        The assets, from `build_observation`.
    component
        The component's name.
    quantity
        The number of positions on each asset. By default, what the log shows, or else 1.
    schedule
        When its parts are changed before they fail. By default, what the log shows.

    Returns
    -------
    ComponentHistory

    Examples
    --------
    >>> from data.histories import Records, Scope, build_history, build_observation
    >>> from data.merging import load
    >>> from data.reading import SourceFile
    >>> log = b"date,asset,component\\n2024-01-10,A,Pump\\n2024-03-20,B,Pump"
    >>> records = Records(load([SourceFile("log.csv", log)]))
    >>> pump = build_history(build_observation(records, Scope(fleet_size=10)), "Pump")
    >>> int(pump.history.failures)
    2
    """
    events = observed.records.events_of(component)
    if events.count[events.kind == FAILURE].sum() > _MOST_FAILURES:
        raise InputError(
            f"The counts of {component} add up to over {_MOST_FAILURES:,} failures. Check the count column."
        )
    builder = HistoryBuilder(observed, component, events[observed.count[events.asset] > 0], quantity)
    history = _BUILDERS[observed.records.fleet.layout](builder)
    _note_failures_at_age_zero(builder, history.spans)
    if found := schedule_of(builder, history, schedule):
        history = replace(history, schedule=found)
    return ComponentHistory(observed, history, builder.events, tuple(builder.notes), builder.left_out)


def _note_failures_at_age_zero(builder: HistoryBuilder, spans: Spans) -> None:
    at_zero = spans.failed & (spans.known == Known.LIFE) & (spans.exit <= spans.entry)
    if at_zero.any():
        failed = builder.events[builder.events.kind == FAILURE]
        keys = pd.MultiIndex.from_arrays([failed.asset, failed.day])
        lines = failed.line[keys.isin(pd.MultiIndex.from_arrays([spans.asset[at_zero], spans.end[at_zero]]))]
        message = "A failure at age 0 counts as a failure, but is left out of the life estimates"
        builder.note("info", "failure_at_age_zero", message, lines, effect=lines.size / max(len(failed), 1))


def what_followed(then: ComponentHistory, later: ComponentHistory, days: float) -> tuple[ForecastPeriod, int]:
    """Return how much the positions in service at one date really ran afterwards, and how often they failed.

    In an installations log, only the parts fitted at that date are followed. One that failed is credited with the
    whole period, so that the amount run does not reveal the failure to a forecast.

    Parameters
    ----------
    then, later
        A component's history as of that date, and as of a date at least `days` later.
    days
        The length of the period.

    Returns
    -------
    period : ForecastPeriod
        The use really made, to forecast for.
    failures : int
        The failures that occurred.

    Examples
    --------
    >>> from data.histories import Records, Scope, build_history, build_observation
    >>> from data.merging import load
    >>> from data.reading import SourceFile
    >>> log = b"date,asset,component\\n2024-01-10,A,Pump\\n2024-03-20,B,Pump"
    >>> records = Records(load([SourceFile("log.csv", log)]))
    >>> from datetime import date
    >>> then = build_history(build_observation(records, Scope(date(2024, 2, 19), fleet_size=10)), "Pump")
    >>> later = build_history(build_observation(records, Scope(fleet_size=10)), "Pump")
    >>> period, failures = what_followed(then, later, days=30)
    >>> round(period.exposure), failures
    (300, 1)
    """
    running, spans = then.history.running, later.history.spans
    begin, end = then.history.now, then.history.now + days
    by_installation = then.observed.records.fleet.layout is Layout.INSTALLATIONS
    if by_installation:
        stop = later.observed.stop[running.asset]
        continued = spans[(spans.start < begin) & (spans.end >= begin)]
        match = _installation_keys(continued).get_indexer(_installation_keys(running))
        found, continued = match >= 0, continued[match[match >= 0]]
        failed = continued.failed & (continued.end < end)
        stop[found] = np.where(failed, stop[found], continued.end)
        actual = failed.sum()
    else:
        last = np.full(later.observed.stop.size, np.nan)
        np.fmax.at(last, spans.asset, spans.end)
        stop = np.fmin(last, later.observed.stop)[running.asset]
        followed = np.isin(np.arange(last.size), running.asset)
        if then.observed.count[then.observed.records.unnamed]:  # also follow the assets that were unnamed then
            followed |= (then.observed.count == 0) & then.observed.records.listed["in_service"].isna().to_numpy()
        events = later.history.events
        actual = events.count @ ((events.day >= begin) & (events.day < end) & followed[spans.asset[events.span]])
    # If the first meter readings came later, the unit has changed, and the run must stay in the earlier unit.
    clock = (later if later.observed.unit == then.observed.unit else then).history.clock
    run = clock.at(running.asset, np.clip(stop, begin, end)) - clock.at(running.asset, begin)
    return ForecastPeriod(then.history, run, days, then.history.replaced and not by_installation), round(actual)


def _installation_keys(spans: Spans) -> pd.MultiIndex:
    """Return a key for each installation. Those that began together on one asset are interchangeable."""
    return pd.MultiIndex.from_arrays([spans.asset, spans.start, rank(spans.asset, spans.start)])
