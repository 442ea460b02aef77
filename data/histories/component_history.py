"""A component's history as of a date, and what happened after it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, rank
from core.observations.history import History, Known, Spans
from data.histories.asset_events import asset_events
from data.histories.history_builder import HistoryBuilder
from data.histories.installations import installations
from data.histories.life_table import life_table
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE, Events
from data.model.notes import InputError, Note
from data.model.tables import Layout

_MOST_FAILURES = 5_000_000
_BUILDERS = {
    Layout.DATED: asset_events,
    Layout.BY_AGE: asset_events,
    Layout.INSTALLATIONS: installations,
    Layout.LIFE_TABLE: life_table,
}


@dataclass(frozen=True, eq=False)
class ComponentHistory:
    """A history, with the log's `events` that went into it, and the lines that were `left_out`, by reason."""

    observed: ObservedAssets
    history: History
    events: Events
    notes: tuple[Note, ...]
    left_out: dict[str, Array]


def build_history(observed: ObservedAssets, component: str, quantity: int | None = None) -> ComponentHistory:
    events = observed.records.events_of(component)
    if events.count[events.kind == FAILURE].sum() > _MOST_FAILURES:
        raise InputError(
            f"The counts of {component} add up to over {_MOST_FAILURES:,} failures. Check the count column."
        )
    builder = HistoryBuilder(observed, component, events[observed.count[events.asset] > 0], quantity)
    history = _BUILDERS[observed.records.fleet.layout](builder)
    spans = history.spans
    at_once = spans.failed & (spans.known == Known.LIFE) & (spans.exit <= spans.entry)
    if at_once.any():
        failed = builder.events[builder.events.kind == FAILURE]
        lines = failed.line[np.isin(failed.asset + 1j * failed.day, (spans.asset + 1j * spans.end)[at_once])]
        message = "A failure at age 0 counts as a failure, but is left out of the life estimates"
        builder.note("info", "failure_at_age_zero", message, lines, effect=lines.size / max(len(failed), 1))
    return ComponentHistory(observed, history, builder.events, tuple(builder.notes), builder.left_out)


def what_followed(then: ComponentHistory, later: ComponentHistory, days: float) -> tuple[ForecastPeriod, int]:
    """How much the positions in service `then` really ran in the next `days`, and how often they failed.

    In an installations log only the parts fitted then are followed, and one that failed is given the
    whole period, so that the run never betrays a failure.
    """
    running, spans = then.history.running, later.history.spans
    begin, end = then.history.now, then.history.now + days
    stays = then.observed.records.fleet.layout is Layout.INSTALLATIONS
    if stays:
        stop = later.observed.stop[running.asset]
        sequels = spans[(spans.start < begin) & (spans.end >= begin)]
        sequel = _labels(sequels).get_indexer(_labels(running))
        found, sequels = sequel >= 0, sequels[sequel[sequel >= 0]]
        failed = sequels.failed & (sequels.end < end)
        stop[found] = np.where(failed, stop[found], sequels.end)
        actual = failed.sum()
    else:
        last = np.full(later.observed.stop.size, np.nan)
        np.fmax.at(last, spans.asset, spans.end)
        stop = np.fmin(last, later.observed.stop)[running.asset]
        followed = np.isin(np.arange(last.size), running.asset)
        if then.observed.count[-1]:  # assets that had no name yet
            followed |= (then.observed.count == 0) & then.observed.records.listed["in_service"].isna().to_numpy()
        events = later.history.events
        actual = events.count @ ((events.day >= begin) & (events.day < end) & followed[spans.asset[events.span]])
    # The earlier clock is the calendar if no reading was known yet, and only it is in the earlier ages' unit.
    clock = (later if later.observed.unit == then.observed.unit else then).history.clock
    run = clock.at(running.asset, np.clip(stop, begin, end)) - clock.at(running.asset, begin)
    return ForecastPeriod(then.history, run, days, then.history.replaced and not stays), round(actual)


def _labels(spans: Spans) -> pd.MultiIndex:
    """Stays that began together on one asset are alike, so any pairing of them will do."""
    return pd.MultiIndex.from_arrays([spans.asset, spans.start, rank(spans.asset, spans.start)])
