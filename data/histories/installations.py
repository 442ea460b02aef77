"""Build a history from an installations log, where each row is one part's time in one place."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, rank
from core.observations.history import History, Spans
from data.histories.history_builder import REPEATED_INSTALLATION, HistoryBuilder
from data.histories.observed_assets import ObservedAssets
from data.histories.records import END, FAILURE, RUNNING, Events
from data.model.notes import Remedy

_DAYS_PER_SLOT = 4e6  # more days than any two dates lie apart, so that a slot and a day make one unique key


def installations(builder: HistoryBuilder) -> History:
    """Return the component's history, adding the parts that must be fitted although the log omits them."""
    observed, events = builder.observed, builder.events
    builder.events = events = events[(events.installed < observed.now) & ~(events.day < observed.start[events.asset])]
    builder.leave_out(
        events.installed >= observed.stop[events.asset], "warning", "after_retirement", "fitted after the asset retired"
    )
    only_removals = not np.isin(observed.records.events.kind, [RUNNING, END]).any()
    quantity = builder.quantity or _typical_quantity(builder.events, observed)
    if only_removals:
        quantity = max(quantity, builder.positions()[0])
    _join_repeats(builder, quantity)

    events, removed = builder.events, _is_removed(builder.events, observed)
    end = np.where(removed, events.day, observed.stop[events.asset])
    spans = _spans(observed, events.asset, 1, events.installed, end, removed & (events.kind == FAILURE), ~removed)
    spans = replace(spans, exit=_stated_lengths(events, spans, observed))
    builder.events = events[removed]

    # Parts that must be in place although the log has no row for them.
    followed = _last_removals(events, removed, quantity) if only_removals else np.zeros_like(removed)
    fitted = np.bincount(events.asset[~removed | followed], minlength=observed.count.size)
    unlisted = observed.count * quantity - fitted
    original = np.flatnonzero((unlisted > 0) & (only_removals | ~(observed.records.first_seen < observed.now)))
    all_spans = [
        spans,
        _spans(observed, events.asset[followed], 1, end[followed], observed.stop[events.asset[followed]], False, True),
        _spans(observed, original, unlisted[original], observed.start[original], observed.stop[original], False, True),
    ]
    if only_removals:
        message = "The log lists no part that is still fitted, so each position is taken to hold one"
        builder.note("info", "positions_filled", message)
    replaced = only_removals or _is_refilled(events, spans)
    if not replaced:
        message = (
            "Most failed parts were not followed by another of this kind, so forecasts count only those now fitted"
        )
        builder.note("info", "not_replaced", message)
    return builder.history(Spans.joined(all_spans), quantity, replaced=replaced, unbroken=False)


def _is_removed(events: Events, observed: ObservedAssets) -> Array:
    """Return whether each part has been removed.

    A date on a `running` row, or on an `end` row of the log's last day, only says when the part was last seen.
    """
    seen_only = (events.kind == RUNNING) | ((events.kind == END) & (events.day >= observed.last_logged))
    return (events.day < observed.stop[events.asset]) & ~seen_only


def _typical_quantity(events: Events, observed: ObservedAssets) -> int:
    """Return the median number of parts that an asset has fitted now."""
    fitted = np.bincount(events.asset[~_is_removed(events, observed)])
    return round(float(np.median(fitted[fitted > 0]))) if fitted.any() else 1


def _join_repeats(builder: HistoryBuilder, quantity: int) -> None:
    """Leave out identical rows beyond the number of positions that could hold them."""
    events = builder.events
    serial = pd.factorize(builder.observed.records.fleet.log["serial"].iloc[events.line])[0]
    alike = rank(events.asset, events.installed, np.nan_to_num(events.day), events.kind, events.position, serial)
    builder.leave_out(
        alike >= np.where(events.position < 0, quantity, 1),
        "info",
        "repeated_stay",
        REPEATED_INSTALLATION,
        Remedy("components"),
    )


def _stated_lengths(events: Events, spans: Spans, observed: ObservedAssets) -> Array:
    """Return each part's final age: the row's own meter, capped if it was read after the as-of date."""
    read_on = np.where(np.isnan(events.day), observed.records.latest - 1, events.day)
    stated = np.where(read_on < observed.now, events.meter, np.minimum(events.meter, spans.exit))
    usable = np.isfinite(events.meter) & (observed.unit == observed.records.fleet.unit)
    return np.where(usable, np.maximum(stated, spans.entry), spans.exit)


def _last_removals(events: Events, removed: Array, quantity: int) -> Array:
    """Return which removals the log shows no later part for, in that position."""
    slot, day = events.asset * (events.position.max(initial=0) + 2.0) + events.position, np.floor(events.day)
    # Count the parts fitted in the same slot on the day of each removal.
    fittings, removals = np.sort(slot * _DAYS_PER_SLOT + np.floor(events.installed)), slot * _DAYS_PER_SLOT + day
    refits = np.searchsorted(fittings, removals, "right") - np.searchsorted(fittings, removals, "left")
    unfollowed = removed & (rank(slot, day) >= refits)
    vacant = np.where(events.position < 0, quantity, 1) - pd.Series(~removed).groupby(slot).transform("sum").to_numpy()
    later_unfollowed = rank(slot[::-1], unfollowed[::-1])[::-1]
    return unfollowed & (later_unfollowed < vacant)


def _is_refilled(events: Events, spans: Spans) -> bool:
    """Return whether most failed parts were followed by another on the same asset."""
    latest_fitting = pd.Series(events.installed).groupby(events.asset).transform("max").to_numpy()
    return not spans.failed.any() or bool(np.mean((latest_fitting >= spans.end - 1)[spans.failed]) >= 0.5)


def _spans(
    observed: ObservedAssets,
    asset: Array,
    count: ArrayLike,
    fitted: Array,
    end: Array,
    failed: ArrayLike,
    running: Array | bool,
) -> Spans:
    """Return the spans of parts in place from day `fitted` to day `end`."""
    start = np.maximum(fitted, observed.start[asset])
    origin, entry, exit_ = (observed.clock.at(asset, day) for day in (fitted, start, end))
    running = running & observed.in_service[asset]
    return Spans.of(asset, count, start, end, origin, entry - origin, exit_ - origin, failed, running)
