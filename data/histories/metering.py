"""Change the observed assets' clock from calendar days to their meters. `pace` is use per day."""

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
_SECOND_HAND = 5  # times the use that its time in service allows; an asset with more on its meter came used
_MISSED_READINGS = 3  # usual gaps between readings; a longer break is not a reading that was merely skipped
_SHORTEST_BREAK = 60  # days; a shorter break in the readings may be a repair
_FEWEST_DAYS = 30  # of installation records, for an asset to have a daily use of its own


def with_clock(observed: ObservedAssets) -> ObservedAssets:
    """Return the assets on the clock that the scope chooses; by default, on their meters if usage is known."""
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
        return _with_meters(observed, readings)
    if logged and fleet.layout is Layout.INSTALLATIONS:
        return _with_installation_meters(observed)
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


def _with_meters(observed: ObservedAssets, readings: Readings) -> ObservedAssets:
    """Return the assets on their meters, each extended to its start and stop at the asset's own daily use."""
    records, size = observed.records, observed.count.size
    ends, long_break = readings.ends(size), max(_MISSED_READINGS * readings.usual_gap, _SHORTEST_BREAK)
    entered = np.where(records.listed["in_service"].notna() | ~records.is_named, observed.meter_when_new, np.nan)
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

    # Without an in-service date, an asset is observed from its first record, and its meter tells its age.
    dated = np.isfinite(entered)
    new = ~dated & ~unread & ~relative & (first <= _NEW_WITHIN * early_pace)
    zero_day = np.where(dated, entered, first_day - first / np.maximum(early_pace, 1e-9))
    seen = np.fmin(np.floor(records.first_seen), first_day)
    joined_later = (
        ~dated & ~unread & (seen > np.nanmin(ends["first_day"]) + long_break) & (seen > first_day - long_break)
    )
    if readings.at_events:
        # An asset is in the log only when something happens, so its meter alone tells that it joined later.
        new |= ~dated & ~unread & (zero_day > observed.start)
        start = np.where(new, np.fmax(np.fmin(zero_day, seen), observed.start), observed.start)
    else:
        start = np.where(joined_later, np.maximum(seen, observed.start), observed.start)
        start = start if observed.records_from else np.where(new, np.fmin(zero_day, seen), start)

    # Extend each meter back from its first reading.
    opening_day = np.where(dated | new, np.fmin(zero_day, start), start)
    run_up = early_pace * np.maximum(first_day - opening_day, 0)
    second_hand = dated & ~relative & (first > _SECOND_HAND * (run_up + _NEW_WITHIN * early_pace))
    from_zero = (dated | new) & ~second_hand
    opening = np.where(relative, -run_up, np.where(from_zero, 0, np.maximum(first - run_up, 0)))
    meter_when_new = np.where(relative | unread, np.where(dated, opening, np.nan), 0)

    # Extend it forward from its last reading, unless the asset has evidently stopped.
    last_day, last = np.fmax(ends["last_day"].to_numpy(), first_day), ends["last"].fillna(0).to_numpy()
    stopped = (
        ~unread
        & observed.in_service
        & (_last_active_day(observed, last_day) < np.nanmax(ends["last_day"]) - long_break)
    )
    stopped &= not readings.at_events
    stop = np.where(stopped, np.fmin(_last_active_day(observed, last_day), observed.stop), observed.stop)
    assets = np.arange(size)
    knots = [
        pd.DataFrame({"asset": assets, "day": opening_day, "meter": opening})[unread | (opening_day < first_day)],
        readings.table[["asset", "day", "meter"]],
        pd.DataFrame({"asset": assets, "day": stop, "meter": last + pace * (stop - last_day)})[stop > last_day],
    ]
    table = pd.concat(knots).sort_values(["asset", "day"], kind="stable")
    clock = Meters(table["asset"].to_numpy(), table["day"].to_numpy(), table["meter"].to_numpy(), pace)

    # The use that an asset may show at its start and still count as observed from new.
    allowance = np.where(observed.late | new, 0, _NEW_WITHIN * early_pace)
    allowance = np.where(new & (start <= first_day), first, allowance)
    observed = replace(
        observed,
        unit=records.fleet.unit or "time",
        clock=clock,
        count=np.where(stop > start, observed.count, 0),
        start=start,
        stop=stop,
        in_service=observed.in_service & ~stopped,
        meter_when_new=meter_when_new,
        late=~(clock.at(assets, start) - meter_when_new <= allowance + 1e-9),
        log_meter_usable=readings.log_meter_usable,
        notes=observed.notes + readings.notes,
    )
    if observed.count[second_hand].any():
        names = observed.describe(second_hand)
        message = f"The meter shows use before the in-service date for {names}: only later use counts."
        observed = observed.with_note("info", message, "second_hand")
    if readings.at_events:
        return _with_log_meter_notes(observed, unread)
    return _with_usage_notes(observed, unread, stopped, ~unread & (stop > last_day + long_break))


def _with_installation_meters(observed: ObservedAssets) -> ObservedAssets:
    """Estimate each asset's daily use from installation records, preferring completed ones."""
    records, size = observed.records, observed.count.size
    rows = records.events[np.isfinite(records.events.meter)]
    if np.any(completed := (rows.day < observed.now) & (rows.day > rows.installed)):
        rows = rows[completed]
    days = np.where(np.isnan(rows.day), records.latest, rows.day) - rows.installed
    used, lasted = np.bincount(rows.asset, rows.meter, size), np.bincount(rows.asset, days, size)
    pace = np.where(lasted >= _FEWEST_DAYS, used / np.maximum(lasted, 1), used.sum() / max(lasted.sum(), 1))
    stop = np.maximum(observed.stop, observed.meter_when_new + 1)
    day, reading = (
        np.column_stack([observed.meter_when_new, stop]),
        np.column_stack([np.zeros(size), pace * (stop - observed.meter_when_new)]),
    )
    clock = Meters(np.repeat(np.arange(size), 2), day.ravel(), reading.ravel(), pace)
    observed = replace(observed, unit=records.fleet.unit or "time", clock=clock, meter_when_new=np.zeros(size))
    message = "Each asset's daily use is estimated from its installation records. Add a usage table for recent use."
    return observed.with_note("info", message, "pace_from_stays", Remedy("usage"))


def _last_active_day(observed: ObservedAssets, last_reading: Array) -> Array:
    """Return the end of the last day on which a reading or the log shows each asset at work."""
    events, last = observed.records.events, last_reading.copy()
    day = np.where(events.day < observed.now, events.day, events.installed)
    np.fmax.at(last, events.asset[day < observed.now], day[day < observed.now] // 1 + 1)
    return last


def _with_log_meter_notes(observed: ObservedAssets, unread: Array) -> ObservedAssets:
    """Note that the log's own meter is used, and warn of assets that have no reading in it."""
    message = "Life is counted on the log's own meter. After an asset's last reading, its recent daily use is assumed."
    observed = observed.with_note("info", message, "meter_from_log", Remedy("clock", "days"), 0.0)
    if not observed.count[unread].any():
        return observed
    message = f"The log has no meter reading for {observed.describe(unread)}: the fleet's median daily use is assumed."
    return observed.with_note("warning", message, "no_readings", Remedy("usage"), observed.share(unread))


def _with_usage_notes(observed: ObservedAssets, unread: Array, stopped: Array, carried: Array) -> ObservedAssets:
    """Warn of assets whose readings are missing, stop early, or are out of date."""
    for assets, code, message in [
        (
            unread,
            "no_readings",
            "No usage readings for {}: the fleet's median daily use is assumed. Add readings to the usage table.",
        ),
        (
            stopped,
            "readings_stop",
            "The readings stop early for {}, which count as out of service from then on. If they still run, add "
            "later readings.",
        ),
        (
            carried,
            "readings_out_of_date",
            "The readings are out of date for {}: the recent daily use is assumed to continue. Add later readings.",
        ),
    ]:
        if observed.count[assets].any():
            observed = observed.with_note(
                "warning", message.format(observed.describe(assets)), code, Remedy("usage"), observed.share(assets)
            )
    return observed
