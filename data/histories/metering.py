"""Putting a observed on the assets' meters."""

from dataclasses import replace

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from core.observations.clock import Meters
from data.histories.observed_assets import ObservedAssets
from data.histories.readings import Readings, readings_in_log, readings_until
from data.model.notes import InputError, Remedy
from data.model.tables import Layout

_NEW_WITHIN = 45  # days of use; an asset first seen with less on its meter was new


def on_the_clock(observed: ObservedAssets) -> ObservedAssets:
    """Put a observed in calendar days on the clock that its scope chooses, or else on the meters if usage is known."""
    records, chosen = observed.records, observed.scope.clock
    fleet, logged = records.fleet, np.isfinite(records.events.meter).any()
    if chosen == "days":
        return observed
    if chosen and not logged and fleet.usage.empty:
        raise InputError(
            "The files have no meter readings to count life in. Choose the log's meter column, add a usage table, or "
            "count in days.",
            Remedy("clock", "days"),
        )
    if chosen and fleet.layout is Layout.DATED and fleet.usage.empty:
        readings = readings_in_log(records, observed.now)
    else:
        readings = readings_until(records, observed.now)
    if readings:
        return on_the_meter(observed, readings)
    if logged and fleet.layout is Layout.INSTALLATIONS:
        return at_the_stays_pace(observed)
    if logged and chosen:
        message = "The log has no meter reading above zero by the as-of date, so ages are in calendar days."
        return observed.with_note("warning", message, "no_pace", Remedy("usage"))
    if logged:
        message = (
            "Ages are in calendar days, although the log gives a meter reading at its events. If wear follows use, "
            "count life on that meter instead, or add a usage table."
        )
        return observed.with_note("info", message, "meter_available", Remedy("clock", "meter"))
    return observed


def on_the_meter(observed: ObservedAssets, readings: Readings) -> ObservedAssets:
    """Carry each meter back to its asset's start and on to its stop, at the asset's own pace."""
    records, size = observed.records, observed.count.size
    ends, slack = readings.ends(size), max(3 * readings.usual_gap, 60)
    entered = np.where(
        records.listed["in_service"].notna() | (np.arange(size) == size - 1), observed.meter_when_new, np.nan
    )
    lifelong = (ends["last"] / (ends["last_day"] - entered)).where(~readings.relative & (ends["last_day"] > entered))
    pace = ends["pace"].fillna(lifelong)
    if not pace[observed.count > 0].gt(0).any():
        return observed.with_note(
            "warning",
            "The meter readings do not tell how fast the assets run, so ages are in calendar days. "
            "Give two readings of an asset, or in-service dates.",
            "no_pace",
            Remedy("usage"),
        )
    pace = pace.fillna(pace[pace > 0].median()).to_numpy()
    early_pace = ends["early_pace"].where(ends["early_pace"] > 0, pace).to_numpy()
    unread = ends["first"].isna().to_numpy()
    first_day = ends["first_day"].fillna(pd.Series(np.fmin(entered, observed.start))).to_numpy()
    first, relative = ends["first"].fillna(0).to_numpy(), readings.relative

    # Without an in-service date, an asset is watched from its first record, and its meter tells its age.
    dated = np.isfinite(entered)
    new = ~dated & ~unread & ~relative & (first <= _NEW_WITHIN * early_pace)
    zero_day = np.where(dated, entered, first_day - first / np.maximum(early_pace, 1e-9))
    seen = np.fmin(np.floor(records.first_seen), first_day)
    joined_later = ~dated & ~unread & (seen > np.nanmin(ends["first_day"]) + slack) & (seen > first_day - slack)
    if readings.at_events:
        # An asset is in the log only when something happens, so its meter alone tells that it joined later.
        new |= ~dated & ~unread & (zero_day > observed.start)
        start = np.where(new, np.fmax(np.fmin(zero_day, seen), observed.start), observed.start)
    else:
        start = np.where(joined_later, np.maximum(seen, observed.start), observed.start)
        start = start if observed.records_from else np.where(new, np.fmin(zero_day, seen), start)
    opening_day = np.where(dated | new, np.fmin(zero_day, start), start)
    run_up = early_pace * np.maximum(first_day - opening_day, 0)
    second_hand = dated & ~relative & (first > 5 * (run_up + _NEW_WITHIN * early_pace))
    from_zero = (dated | new) & ~second_hand
    opening = np.where(relative, -run_up, np.where(from_zero, 0, np.maximum(first - run_up, 0)))
    meter_when_new = np.where(relative | unread, np.where(dated, opening, np.nan), 0)

    last_day, last = np.fmax(ends["last_day"].to_numpy(), first_day), ends["last"].fillna(0).to_numpy()
    stopped = ~unread & observed.in_service & (_last_sign(observed, last_day) < np.nanmax(ends["last_day"]) - slack)
    stopped &= not readings.at_events
    stop = np.where(stopped, np.fmin(_last_sign(observed, last_day), observed.stop), observed.stop)
    assets = np.arange(size)
    knots = [
        pd.DataFrame({"asset": assets, "day": opening_day, "meter": opening})[unread | (opening_day < first_day)],
        readings.table[["asset", "day", "meter"]],
        pd.DataFrame({"asset": assets, "day": stop, "meter": last + pace * (stop - last_day)})[stop > last_day],
    ]
    table = pd.concat(knots).sort_values(["asset", "day"], kind="stable")
    clock = Meters(table["asset"].to_numpy(), table["day"].to_numpy(), table["meter"].to_numpy(), pace)
    used = np.where(observed.late, 0, _NEW_WITHIN) * early_pace * ~new + np.where(new & (start <= first_day), first, 0)
    observed = replace(
        observed,
        unit=records.fleet.unit or "time",
        clock=clock,
        count=np.where(stop > start, observed.count, 0),
        start=start,
        stop=stop,
        in_service=observed.in_service & ~stopped,
        meter_when_new=meter_when_new,
        late=~(clock.at(assets, start) - meter_when_new <= used + 1e-9),
        log_meter_usable=readings.log_meter_usable,
        notes=observed.notes + readings.notes,
    )
    if observed.count[second_hand].any():
        message = f"The meter shows use before the in-service date for {observed.describe(second_hand)}: only later use counts."
        observed = observed.with_note("info", message, "second_hand")
    if readings.at_events:
        return _with_log_meter_notes(observed, unread)
    return _with_usage_notes(observed, unread, stopped, ~unread & (stop > last_day + slack))


def at_the_stays_pace(observed: ObservedAssets) -> ObservedAssets:
    """Without usage, the stays' own meters give each asset a steady pace. Those that are over tell it best."""
    records, size = observed.records, observed.count.size
    stays = records.events[np.isfinite(records.events.meter)]
    if np.any(over := (stays.day < observed.now) & (stays.day > stays.installed)):
        stays = stays[over]
    days = np.where(np.isnan(stays.day), records.latest, stays.day) - stays.installed
    used, lasted = np.bincount(stays.asset, stays.meter, size), np.bincount(stays.asset, days, size)
    pace = np.where(lasted >= 30, used / np.maximum(lasted, 1), used.sum() / max(lasted.sum(), 1))
    stop = np.maximum(observed.stop, observed.meter_when_new + 1)
    day, reading = (
        np.column_stack([observed.meter_when_new, stop]),
        np.column_stack([0 * pace, pace * (stop - observed.meter_when_new)]),
    )
    clock = Meters(np.repeat(np.arange(size), 2), day.ravel(), reading.ravel(), pace)
    observed = replace(observed, unit=records.fleet.unit or "time", clock=clock, meter_when_new=np.zeros(size))
    message = "Each asset's pace is taken from its past stays. Add a usage table for today's."
    return observed.with_note("info", message, "pace_from_stays", Remedy("usage"))


def _last_sign(observed: ObservedAssets, last_reading: Array) -> Array:
    """The end of the last day on which a reading or the log shows each asset at work."""
    events, last = observed.records.events, last_reading.copy()
    day = np.where(events.day < observed.now, events.day, events.installed)
    np.fmax.at(last, events.asset[day < observed.now], day[day < observed.now] // 1 + 1)
    return last


def _with_log_meter_notes(observed: ObservedAssets, unread: Array) -> ObservedAssets:
    message = "Life is counted on the log's own meter, carried on from each asset's last reading at its recent pace."
    observed = observed.with_note("info", message, "meter_from_log", Remedy("clock", "days"), 0.0)
    if not observed.count[unread].any():
        return observed
    message = f"The log has no meter reading for {observed.describe(unread)}: the fleet's median pace stands in."
    return observed.with_note("warning", message, "no_readings", Remedy("usage"), observed.share(unread))


def _with_usage_notes(observed: ObservedAssets, unread: Array, stopped: Array, carried: Array) -> ObservedAssets:
    for assets, code, message in [
        (
            unread,
            "no_readings",
            "No usage readings for {}: the fleet's median pace stands in. Add readings to the usage table.",
        ),
        (
            stopped,
            "readings_stop",
            "The readings stop early for {}: counted as out of service since. Add later readings if not.",
        ),
        (
            carried,
            "readings_out_of_date",
            "The readings are out of date for {}: use is carried on at the recent pace. Add later readings.",
        ),
    ]:
        if observed.count[assets].any():
            observed = observed.with_note(
                "warning", message.format(observed.describe(assets)), code, Remedy("usage"), observed.share(assets)
            )
    return observed
