"""A log of events on assets, by date or by age: a life runs from one event to the next."""

import numpy as np

from core.arrays import Array, rank
from core.history import Failures, History
from data.histories.chain import Chain
from data.histories.records import FAILURE, RUNNING, Events
from data.histories.tracing import REPEATED_FAILURE, Tracing

_MOST_DRIFT = 730  # days of use by which the log's meter may differ from the usage readings


def asset_events(tracing: Tracing) -> History:
    roster = tracing.roster
    stop, in_service = _ends(tracing)
    if roster.as_of:
        _keep_those_in_service(tracing, stop)
    tracing.events = tracing.events[tracing.events.kind < RUNNING]
    quantity, by_position = tracing.positions()
    if roster.as_of:
        _join_repeats(tracing, quantity, by_position)
    if np.any(tracing.events.count != 1):
        tracing.events = tracing.events[np.repeat(np.arange(len(tracing.events)), tracing.events.count.astype(int))]
    events = tracing.events
    readings = _readings(tracing, events)
    unbroken = bool(np.all(events.kind == FAILURE))
    chain = Chain(roster, stop, in_service, quantity)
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
        f"The log does not say which of the {quantity} positions each event was in, so mean life is matched to "
        "the counts. A position column would sharpen it",
    )
    if np.sum(~failed) > quantity * renewal.sum():
        tracing.note(
            "warning",
            "Removals without a failure cannot be placed without a position column, and make mean life read high",
        )
    return tracing.history(spans, quantity, failures, unbroken=not renewal.any())


def _ends(tracing: Tracing) -> tuple[Array, Array]:
    """When each asset's history of this component stops, and whether it is in service."""
    roster, events = tracing.roster, tracing.events
    if roster.as_of:
        own = roster.records.ends(events, roster.now)
        if (ended := np.isfinite(own)).any():
            tracing.note("info", f"An end row takes it out of service on {roster.naming(ended)}")
        return np.fmin(own, roster.stop), roster.in_service & ~ended
    own = np.full(roster.count.size, np.nan)
    closed = np.isin(events.asset, events.asset[events.kind >= RUNNING])
    np.fmax.at(own, events.asset[closed], events.day[closed])
    return np.where(np.isnan(own), roster.stop, own), roster.in_service


def _keep_those_in_service(tracing: Tracing, stop: Array) -> None:
    roster = tracing.roster
    tracing.events = tracing.events[(tracing.events.day < roster.now) & (tracing.events.kind < RUNNING)]
    early = tracing.events.day < roster.start[tracing.events.asset]
    if roster.scope.records_from and np.any(early & roster.late[tracing.events.asset]):
        tracing.leave_out(early & roster.late[tracing.events.asset], "info", "dated before the log is complete")
    for rows, reason in [
        (lambda events: events.day < roster.start[events.asset], "dated before the asset entered service"),
        (lambda events: events.day >= stop[events.asset], "dated after the asset retired"),
    ]:
        tracing.leave_out(rows(tracing.events), "warning", f"{reason}; correct the log or the assets table")


def _join_repeats(tracing: Tracing, quantity: int, by_position: bool) -> None:
    events = tracing.events
    if by_position:
        repeat = rank(events.asset, events.day, events.kind == FAILURE, events.position) > 0
    else:
        repeat = rank(events.asset, events.day, events.kind == FAILURE) >= quantity
    tracing.leave_out(repeat & (events.kind == FAILURE), "info", REPEATED_FAILURE)


def _readings(tracing: Tracing, events: Events) -> Array:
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
            "The log's meter runs backwards or is far from the usage readings, which are used in its place",
            events.line[wrong],
        )
    return np.where(given & ~wrong, events.meter, read)
