"""An installations log: each row is one part's stay."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, rank
from core.observations.history import History, Spans
from data.histories.history_builder import REPEATED_STAY, HistoryBuilder
from data.histories.observed_assets import ObservedAssets
from data.histories.records import END, FAILURE, RUNNING, Events
from data.model.notes import Remedy


def installations(builder: HistoryBuilder) -> History:
    observed, events = builder.observed, builder.events
    builder.events = events = events[(events.installed < observed.now) & ~(events.day < observed.start[events.asset])]
    builder.leave_out(
        events.installed >= observed.stop[events.asset], "warning", "after_retirement", "fitted after the asset retired"
    )
    only_removals = not np.isin(observed.records.events.kind, [RUNNING, END]).any()
    quantity = builder.quantity or _most_at_once(builder.events, observed)
    if only_removals:
        quantity = max(quantity, builder.positions()[0])
    _join_repeats(builder, quantity)

    events, over = builder.events, _is_over(builder.events, observed)
    end = np.where(over, events.day, observed.stop[events.asset])
    spans = _stays(observed, events.asset, 1, events.installed, end, over & (events.kind == FAILURE), ~over)
    spans = replace(spans, exit=_stated_lengths(events, spans, observed))
    builder.events = events[over]

    # Parts that must be in place although the log has no stay for them.
    followed = _last_removals(events, over, quantity) if only_removals else np.zeros_like(over)
    fitted = np.bincount(events.asset[~over | followed], minlength=observed.count.size)
    unlisted = observed.count * quantity - fitted
    original = np.flatnonzero((unlisted > 0) & (only_removals | ~(observed.records.first_seen < observed.now)))
    stays = [
        spans,
        _stays(observed, events.asset[followed], 1, end[followed], observed.stop[events.asset[followed]], False, True),
        _stays(observed, original, unlisted[original], observed.start[original], observed.stop[original], False, True),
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
    return builder.history(Spans.joined(stays), quantity, replaced=replaced, unbroken=False)


def _is_over(events: Events, observed: ObservedAssets) -> Array:
    """A date beside `running`, or beside `end` on the log's last day, only says when the part was last seen."""
    seen_only = (events.kind == RUNNING) | ((events.kind == END) & (events.day >= observed.last_logged))
    return (events.day < observed.stop[events.asset]) & ~seen_only


def _most_at_once(events: Events, observed: ObservedAssets) -> int:
    """The parts that the typical asset has fitted now."""
    fitted = np.bincount(events.asset[~_is_over(events, observed)])
    return round(float(np.median(fitted[fitted > 0]))) if fitted.any() else 1


def _join_repeats(builder: HistoryBuilder, quantity: int) -> None:
    events = builder.events
    serial = pd.factorize(builder.observed.records.fleet.log["serial"].iloc[events.line])[0]
    alike = rank(events.asset, events.installed, np.nan_to_num(events.day), events.kind, events.position, serial)
    builder.leave_out(
        alike >= np.where(events.position < 0, quantity, 1),
        "info",
        "repeated_stay",
        REPEATED_STAY,
        Remedy("components"),
    )


def _stated_lengths(events: Events, spans: Spans, observed: ObservedAssets) -> Array:
    """A stay's own meter holds, unless the as-of date cuts the stay short of where that meter was read."""
    read_on = np.where(np.isnan(events.day), observed.records.latest - 1, events.day)
    stated = np.where(read_on < observed.now, events.meter, np.minimum(events.meter, spans.exit))
    usable = np.isfinite(events.meter) & (observed.unit == observed.records.fleet.unit)
    return np.where(usable, np.maximum(stated, spans.entry), spans.exit)


def _last_removals(events: Events, over: Array, quantity: int) -> Array:
    """The removals after which the log shows no other part in that position."""
    slot, day = events.asset * (events.position.max(initial=0) + 2.0) + events.position, np.floor(events.day)
    refits = pd.Series(slot + 1j * np.floor(events.installed)).value_counts()
    unfollowed = over & (rank(slot, day) >= refits.reindex(slot + 1j * day, fill_value=0).to_numpy())
    room = np.where(events.position < 0, quantity, 1) - pd.Series(~over).groupby(slot).transform("sum").to_numpy()
    return unfollowed & (rank(slot[::-1], unfollowed[::-1])[::-1] < room)


def _is_refilled(events: Events, spans: Spans) -> bool:
    latest_fitting = pd.Series(events.installed).groupby(events.asset).transform("max").to_numpy()
    return not spans.failed.any() or bool(np.mean((latest_fitting >= spans.end - 1)[spans.failed]) >= 0.5)


def _stays(
    observed: ObservedAssets,
    asset: Array,
    count: ArrayLike,
    fitted: Array,
    end: Array,
    failed: ArrayLike,
    running: Array | bool,
) -> Spans:
    start = np.maximum(fitted, observed.start[asset])
    origin, entry, exit_ = (observed.clock.at(asset, day) for day in (fitted, start, end))
    running = running & observed.in_service[asset]
    return Spans.of(asset, count, start, end, origin, entry - origin, exit_ - origin, failed, running)
