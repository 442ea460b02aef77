"""Build a history from a log of events by date or by age, where a life runs from one event to the next."""

import numpy as np
import pandas as pd

from core.numerics.arrays import Array, rank
from core.observations.history import Failures, History
from data.histories.history_builder import REPEATED_FAILURE, REPLACED_ON_FAILURE, HistoryBuilder
from data.histories.records import FAILURE, RUNNING, SCHEDULED, Events
from data.histories.span_builder import SpanBuilder
from data.model.notes import Remedy

# The log's meter may differ from the usage readings by this much before it is taken for a mistake.
_DRIFT_DAYS = 60  # days of use, as readings are interpolated and rows are dated late
_DRIFT_SHARE = 0.3  # plus this share of the asset's use on record, as use is uneven between readings
_MOST_DRIFT_DAYS = 730  # days of use in all, so that a wrong digit shows on an old asset too


def asset_events(builder: HistoryBuilder) -> History:
    """Return the component's history, by position if the log tells positions apart, and otherwise pooled."""
    observed = builder.observed
    stop, in_service = _ends(builder)
    if observed.as_of:
        _keep_those_in_service(builder, stop)
    builder.events = builder.events[builder.events.kind < RUNNING]
    quantity, by_position = builder.positions()
    if observed.as_of:
        _join_repeats(builder, quantity, by_position)
        _join_replacements(builder, quantity, by_position)
    if np.any(builder.events.count != 1):
        builder.events = builder.events[np.repeat(np.arange(len(builder.events)), builder.events.count.astype(int))]
    events = builder.events
    readings = _meter_at_events(builder, events)
    unbroken = bool(np.all(events.kind == FAILURE))
    span_builder = SpanBuilder(observed, stop, in_service, quantity)
    if by_position or quantity == 1 or np.bincount(events.asset).max(initial=0) <= 1:
        spans = span_builder.of_positions(
            events, readings, events.position if by_position else np.zeros_like(events.asset)
        )
        return builder.history(spans, quantity, unbroken=unbroken)

    # Which of its positions an asset's event was in is unknown, unless all were renewed at once.
    renewal = (events.kind != FAILURE) & (rank(events.asset, events.day, events.kind == FAILURE) == quantity - 1)
    spans, span = span_builder.pooled(events, readings, renewal)
    failed = events.kind == FAILURE
    failures = Failures(
        span[failed], events.day[failed], (readings - spans.origin[span])[failed], np.ones(failed.sum())
    )
    builder.note(
        "info",
        "positions_pooled",
        f"The log does not say which of the {quantity} positions each event was in, so mean life is estimated from "
        "the number of failures. A position column would make it more precise",
        remedy=Remedy("column position"),
    )
    if np.sum(~failed) > quantity * renewal.sum():
        builder.note(
            "warning",
            "removals_unplaced",
            "Removals without a failure cannot be placed without a position column, and make mean life read high",
            remedy=Remedy("column position"),
            effect=builder.share(~failed),
        )
    return builder.history(spans, quantity, failures, unbroken=not renewal.any())


def _ends(builder: HistoryBuilder) -> tuple[Array, Array]:
    """Return when each asset's history of this component stops, and whether it is in service."""
    observed, events = builder.observed, builder.events
    if observed.as_of:
        own = observed.records.ends(events, observed.now)
        if (ended := np.isfinite(own)).any():
            builder.note("info", "ended_by_row", f"An end row takes it out of service on {observed.describe(ended)}")
        return np.fmin(own, observed.stop), observed.in_service & ~ended
    own = np.full(observed.count.size, np.nan)
    closed = np.isin(events.asset, events.asset[events.kind >= RUNNING])
    np.fmax.at(own, events.asset[closed], events.day[closed])
    return np.where(np.isnan(own), observed.stop, own), observed.in_service


def _keep_those_in_service(builder: HistoryBuilder, stop: Array) -> None:
    """Leave out the events after the as-of date, or outside their asset's time in service."""
    observed = builder.observed
    builder.events = builder.events[(builder.events.day < observed.now) & (builder.events.kind < RUNNING)]
    early = builder.events.day < observed.start[builder.events.asset]
    if observed.records_from:
        unrecorded = early & observed.late[builder.events.asset]
        builder.leave_out(unrecorded, "info", "before_log", "dated before the log is complete", Remedy("records_from"))
    fix = "; correct the log or the assets table"
    early = builder.events.day < observed.start[builder.events.asset]
    builder.leave_out(early, "warning", "before_service", f"dated before the asset entered service{fix}")
    after = builder.events.day >= stop[builder.events.asset]
    builder.leave_out(after, "warning", "after_retirement", f"dated after the asset retired{fix}")


def _join_repeats(builder: HistoryBuilder, quantity: int, by_position: bool) -> None:
    """Leave out simultaneous failures beyond the number of positions that could have failed."""
    events = builder.events
    if not np.any((np.diff(events.day) == 0) & (np.diff(events.asset) == 0)):  # they are in order of asset and day
        return
    if by_position:
        repeat = rank(events.asset, events.day, events.kind == FAILURE, events.position) > 0
    else:
        repeat = rank(events.asset, events.day, events.kind == FAILURE) >= quantity
    repeat &= events.kind == FAILURE
    builder.leave_out(repeat, "info", "repeated_failure", REPEATED_FAILURE, Remedy("components"))


def _join_replacements(builder: HistoryBuilder, quantity: int, by_position: bool) -> None:
    """Count a replacement on the day of a failure in the same position as part of that failure.

    If the log does not tell positions apart, the replacement may be of a neighbouring part. It is then joined only
    if it comes from another file, and not all positions were changed.
    """
    events = builder.events
    failed, scheduled = events.kind == FAILURE, events.kind == SCHEDULED
    if builder.observed.records.fleet.first_rules or not (failed.any() and scheduled.any()):
        return
    keys = [events.asset, np.floor(events.day)]
    if by_position:
        keys.append(events.position)
    same_day = pd.DataFrame({"failed": failed, "scheduled": scheduled}).groupby(keys).transform("sum")
    joined = scheduled & (rank(*keys, scheduled) < same_day["failed"].to_numpy())
    if quantity > 1 and not by_position:
        files = builder.observed.records.fleet.log["file"].to_numpy()[events.line]
        joined &= ~np.isin(files, pd.unique(files[failed])) & (same_day["scheduled"].to_numpy() < quantity)
    if joined.any():
        builder.left_out[REPLACED_ON_FAILURE] = events.line[joined]
        message = f"{joined.sum():,} replacements on the day of a failure count as that failure"
        builder.note("info", "replaced_on_failure", message, events.line[joined], effect=0.0)
        builder.events = events[~joined]


def _meter_at_events(builder: HistoryBuilder, events: Events) -> Array:
    """Return the asset's meter at each event: the log's own, where it agrees with the usage readings."""
    observed = builder.observed
    read = observed.clock.at(events.asset, events.day)
    given = np.isfinite(events.meter) & observed.log_meter_usable[events.asset]
    if not (observed.as_of and given.any()):
        return read
    lifetime = observed.clock.at(events.asset, observed.stop[events.asset]) - observed.clock.at(
        events.asset, observed.start[events.asset]
    )
    usual = lifetime / (observed.stop - observed.start)[events.asset]
    tolerance = np.minimum(_MOST_DRIFT_DAYS * usual, _DRIFT_SHARE * lifetime + _DRIFT_DAYS * usual)
    wrong = given & (np.abs(events.meter - read) > tolerance + 1e-9)
    meter = np.where(given & ~wrong, events.meter, read)
    backwards = (np.diff(meter) < 0) & (np.diff(events.asset) == 0)
    wrong |= given & (np.append(backwards, False) | np.append(False, backwards))
    if wrong.any():
        builder.note(
            "warning",
            "log_meter_differs",
            "The log's meter runs backwards or is far from the usage readings, which are used in its place",
            events.line[wrong],
            effect=builder.share(wrong),
        )
    return np.where(given & ~wrong, events.meter, read)
