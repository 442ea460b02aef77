"""A log of events on assets, by date or by age: a life runs from one event to the next."""

import numpy as np
import pandas as pd

from core.numerics.arrays import Array, rank
from core.observations.history import Failures, History
from data.histories.history_builder import REPEATED_FAILURE, REPLACED_ON_FAILURE, HistoryBuilder
from data.histories.records import FAILURE, RUNNING, SCHEDULED, Events
from data.histories.span_builder import SpanBuilder
from data.model.notes import Remedy

_MOST_DRIFT = 730  # days of use by which the log's meter may differ from the usage readings


def asset_events(tracing: HistoryBuilder) -> History:
    roster = tracing.roster
    stop, in_service = _ends(tracing)
    if roster.as_of:
        _keep_those_in_service(tracing, stop)
    tracing.events = tracing.events[tracing.events.kind < RUNNING]
    quantity, by_position = tracing.positions()
    if roster.as_of:
        _join_repeats(tracing, quantity, by_position)
        _join_replacements(tracing, quantity, by_position)
    if np.any(tracing.events.count != 1):
        tracing.events = tracing.events[np.repeat(np.arange(len(tracing.events)), tracing.events.count.astype(int))]
    events = tracing.events
    readings = _readings(tracing, events)
    unbroken = bool(np.all(events.kind == FAILURE))
    chain = SpanBuilder(roster, stop, in_service, quantity)
    if by_position or quantity == 1 or np.bincount(events.asset).max(initial=0) <= 1:
        spans = chain.of_positions(events, readings, events.position if by_position else np.zeros_like(events.asset))
        return tracing.history(spans, quantity, unbroken=unbroken)

    # Which of its positions an asset's event was in is unknown, unless all were renewed at once.
    renewal = (events.kind != FAILURE) & (rank(events.asset, events.day, events.kind == FAILURE) == quantity - 1)
    spans, span = chain.pooled(events, readings, renewal)
    failed = events.kind == FAILURE
    failures = Failures(
        span[failed], events.day[failed], (readings - spans.origin[span])[failed], np.ones(failed.sum())
    )
    tracing.note(
        "info",
        "positions_pooled",
        f"The log does not say which of the {quantity} positions each event was in, so mean life is matched to "
        "the counts. A position column would sharpen it",
        remedy=Remedy("column position"),
    )
    if np.sum(~failed) > quantity * renewal.sum():
        tracing.note(
            "warning",
            "removals_unplaced",
            "Removals without a failure cannot be placed without a position column, and make mean life read high",
            remedy=Remedy("column position"),
            effect=tracing.share(~failed),
        )
    return tracing.history(spans, quantity, failures, unbroken=not renewal.any())


def _ends(tracing: HistoryBuilder) -> tuple[Array, Array]:
    """When each asset's history of this component stops, and whether it is in service."""
    roster, events = tracing.roster, tracing.events
    if roster.as_of:
        own = roster.records.ends(events, roster.now)
        if (ended := np.isfinite(own)).any():
            tracing.note("info", "ended_by_row", f"An end row takes it out of service on {roster.naming(ended)}")
        return np.fmin(own, roster.stop), roster.in_service & ~ended
    own = np.full(roster.count.size, np.nan)
    closed = np.isin(events.asset, events.asset[events.kind >= RUNNING])
    np.fmax.at(own, events.asset[closed], events.day[closed])
    return np.where(np.isnan(own), roster.stop, own), roster.in_service


def _keep_those_in_service(tracing: HistoryBuilder, stop: Array) -> None:
    roster = tracing.roster
    tracing.events = tracing.events[(tracing.events.day < roster.now) & (tracing.events.kind < RUNNING)]
    early = tracing.events.day < roster.start[tracing.events.asset]
    if roster.records_from:
        unrecorded = early & roster.late[tracing.events.asset]
        tracing.leave_out(unrecorded, "info", "before_log", "dated before the log is complete", Remedy("records_from"))
    fix = "; correct the log or the assets table"
    early = tracing.events.day < roster.start[tracing.events.asset]
    tracing.leave_out(early, "warning", "before_service", f"dated before the asset entered service{fix}")
    after = tracing.events.day >= stop[tracing.events.asset]
    tracing.leave_out(after, "warning", "after_retirement", f"dated after the asset retired{fix}")


def _join_repeats(tracing: HistoryBuilder, quantity: int, by_position: bool) -> None:
    events = tracing.events
    if by_position:
        repeat = rank(events.asset, events.day, events.kind == FAILURE, events.position) > 0
    else:
        repeat = rank(events.asset, events.day, events.kind == FAILURE) >= quantity
    repeat &= events.kind == FAILURE
    tracing.leave_out(repeat, "info", "repeated_failure", REPEATED_FAILURE, Remedy("components"))


def _join_replacements(tracing: HistoryBuilder, quantity: int, by_position: bool) -> None:
    """Join a replacement to the failure of the same position on the same day.

    Among positions that the log does not tell apart, it may be that of a neighbour, changed along with the failed
    part. There it is joined only if another file records it, and not all positions were changed.
    """
    events = tracing.events
    failed, scheduled = events.kind == FAILURE, events.kind == SCHEDULED
    if tracing.roster.records.fleet.first_rules or not (failed.any() and scheduled.any()):
        return
    keys = [events.asset, np.floor(events.day), events.position * by_position]
    same_day = pd.DataFrame({"failed": failed, "scheduled": scheduled}).groupby(keys).transform("sum")
    joined = scheduled & (rank(*keys, scheduled) < same_day["failed"].to_numpy())
    if quantity > 1 and not by_position:
        files = tracing.roster.records.fleet.log["file"].to_numpy()[events.line]
        joined &= ~np.isin(files, pd.unique(files[failed])) & (same_day["scheduled"].to_numpy() < quantity)
    if joined.any():
        tracing.left_out[REPLACED_ON_FAILURE] = events.line[joined]
        message = f"{joined.sum():,} replacements on the day of a failure count as that failure"
        tracing.note("info", "replaced_on_failure", message, events.line[joined], effect=0.0)
        tracing.events = events[~joined]


def _readings(tracing: HistoryBuilder, events: Events) -> Array:
    """The asset's meter at each event: the log's own, where it agrees with the usage readings."""
    roster = tracing.roster
    read = roster.clock.at(events.asset, events.day)
    given = np.isfinite(events.meter) & roster.trusted[events.asset]
    if not (roster.as_of and given.any()):
        return read
    lifetime = roster.clock.at(events.asset, roster.stop[events.asset]) - roster.clock.at(
        events.asset, roster.start[events.asset]
    )
    usual = lifetime / (roster.stop - roster.start)[events.asset]
    wrong = given & (np.abs(events.meter - read) > np.minimum(_MOST_DRIFT * usual, 0.3 * lifetime + 60 * usual) + 1e-9)
    meter = np.where(given & ~wrong, events.meter, read)
    backwards = (np.diff(meter) < 0) & (np.diff(events.asset) == 0)
    wrong |= given & (np.append(backwards, False) | np.append(False, backwards))
    if wrong.any():
        tracing.note(
            "warning",
            "log_meter_differs",
            "The log's meter runs backwards or is far from the usage readings, which are used in its place",
            events.line[wrong],
            effect=tracing.share(wrong),
        )
    return np.where(given & ~wrong, events.meter, read)
