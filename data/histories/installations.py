"""An installations log: each row is one part's stay."""

import numpy as np

from core.arrays import Array
from core.history import History, Spans
from data.histories.records import END, FAILURE, RUNNING, Events
from data.histories.tracing import Tracing


def installations(tracing: Tracing) -> History:
    roster = tracing.roster
    tracing.events = tracing.events[
        (tracing.events.installed < roster.now) & ~(tracing.events.day < roster.start[tracing.events.asset])
    ]
    tracing.leave_out(
        tracing.events.installed >= roster.stop[tracing.events.asset],
        "warning",
        "fitted after the asset retired",
    )
    events = tracing.events
    over = events.day < roster.stop[events.asset]
    end = np.where(over, events.day, roster.stop[events.asset])
    running = ~over | ((events.kind == RUNNING) & (events.day >= roster.now - 1))
    spans = _stays(
        tracing,
        events.asset,
        1,
        events.installed,
        end,
        _scales(tracing, events),
        over & (events.kind == FAILURE),
        running,
    )
    tracing.events = events[over]

    # Parts that must be in place although the log has no stay for them.
    per_asset = np.bincount(events.asset[running], minlength=roster.count.size)
    quantity = tracing.quantity or max(1, round(float(np.median(per_asset[per_asset > 0]))) if running.any() else 1)
    scale = float(np.median(spans.scale)) if len(events) else 1.0
    unseen = np.flatnonzero((roster.count > 0) & ~(roster.records.first_seen < roster.now))
    stays = [
        spans,
        _stays(
            tracing,
            unseen,
            roster.count[unseen] * quantity,
            roster.start[unseen],
            roster.stop[unseen],
            scale,
            False,
            True,
        ),
    ]
    latest_fitting = np.full(roster.count.size, -np.inf)
    np.maximum.at(latest_fitting, events.asset, events.installed)
    refilled = latest_fitting[events.asset] >= end - 1
    if len(events) and not np.isin(roster.records.events.kind, [RUNNING, END]).any():
        slot = events.asset * (events.position.max() + 2) + events.position
        last = np.zeros(len(events), dtype=bool)
        last[len(events) - 1 - np.unique(slot[::-1], return_index=True)[1]] = True
        last &= over
        stays.append(
            _stays(tracing, events.asset[last], 1, end[last], roster.stop[events.asset[last]], scale, False, True)
        )
        tracing.note(
            "info",
            "The log lists no part that is still fitted, so each last removal is taken to have been followed "
            "by a new part",
        )
        refilled[:] = True
    replaced = bool(refilled[spans.failed].mean() >= 0.5) if spans.failed.any() else True
    if not replaced:
        tracing.note(
            "info",
            "Most failed parts were not followed by another of this kind, so forecasts count only the parts now fitted",
        )
    return tracing.history(Spans.joined(stays), quantity, replaced=replaced, unbroken=False)


def _scales(tracing: Tracing, events: Events) -> Array:
    """Each stay's meter per unit of the clock, so that a stay's own length holds where it is given."""
    clock, latest = tracing.roster.clock, tracing.roster.records.latest
    length = clock.at(events.asset, np.where(np.isnan(events.day), latest, events.day)) - clock.at(
        events.asset, events.installed
    )
    if tracing.roster.trusted.any() or (tracing.roster.unit == "days" and tracing.roster.records.fleet.unit != "days"):
        whole = (
            events.day < tracing.roster.now
        )  # the readings are cut at the as-of date, and a longer stay's meter is not
        return np.where(whole & (length > 0) & np.isfinite(events.meter), events.meter / np.maximum(length, 1e-9), 1.0)
    scale = np.where(length > 0, events.meter / np.maximum(length, 1e-9), np.nan)
    usual = np.nanmedian(scale) if np.isfinite(scale).any() else 1.0
    if np.any(np.isnan(events.meter)) and np.isfinite(scale).any():
        tracing.note(
            "info",
            "A stay without a meter is taken to have run at the median pace of the others",
            events.line[np.isnan(events.meter)],
        )
    return np.where(np.isnan(scale), usual, scale)


def _stays(
    tracing: Tracing,
    asset: Array,
    count: Array | int,
    fitted: Array,
    end: Array,
    scale: Array | float,
    failed: Array | bool,
    running: Array | bool,
) -> Spans:
    roster = tracing.roster
    start = np.maximum(fitted, roster.start[asset])
    origin, entry, exit_ = (roster.clock.at(asset, day) for day in (fitted, start, end))
    running = running & roster.in_service[asset]
    return Spans.of(
        asset,
        count,
        start,
        end,
        origin,
        (entry - origin) * scale,
        (exit_ - origin) * scale,
        failed,
        running,
        scale=scale,
    )
