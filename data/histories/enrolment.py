"""Drawing up the roster from the records, with a note for each assumption."""

from functools import reduce

import numpy as np

from core.arrays import Array
from core.clock import Calendar
from data.days import date_of, day_ending, end_of, start_of
from data.histories.doubts import doubts
from data.histories.metering import at_the_stays_pace, on_the_meter
from data.histories.readings import readings_until
from data.histories.records import END, RUNNING, Records
from data.histories.roster import Roster, Scope
from data.notes import InputError
from data.tables import Layout


def roster_of(records: Records, scope: Scope) -> Roster:
    roster = _dated(records, scope) if records.fleet.layout.has_dates else _undated(records, scope)
    if scope.filtered and scope.fleet_size:
        roster = roster.noting("info", "The fleet size is not used for a group, whose assets are all named.")
    if roster.only_failed_assets:
        roster = roster.noting(
            "warning",
            "The log names only units that failed, so lives look shorter and rates higher than they are if "
            "there are others. How many are in the fleet? Give the fleet size (--fleet-size) or an assets table.",
        )
    return roster


def _counts(records: Records, scope: Scope, named: Array) -> Array:
    """One for each named asset in scope; the last number takes the rest of the fleet."""
    if scope.filtered:
        return (named & records.chosen(scope.group, scope.only)).astype(float)
    count = named.astype(float)
    if scope.fleet_size and records.fleet.layout is not Layout.LIFE_TABLE:
        if scope.fleet_size < count.sum():
            raise InputError(
                f"The fleet size is given as {scope.fleet_size:,}, but the files name {count.sum():,.0f} assets. "
                "Give the number of all assets (--fleet-size), or none."
            )
        count[-1] = scope.fleet_size - count.sum()
    return count


def _undated(records: Records, scope: Scope) -> Roster:
    """Every asset starts at 0, and goes on to its closing row or last usage reading, or else to the fleet's reading."""
    if scope.as_of or scope.records_from:
        raise InputError("This log has no dates, so --as-of and --records-from do not apply. Leave them out.")
    events, size = records.events, records.size
    highest = float(events.meter.max(initial=0))
    reached = highest if scope.meter is None else scope.meter
    closed, last = np.full(size, np.nan), np.zeros(size)
    closing = np.isin(events.kind, [RUNNING, END]) & (records.fleet.layout is Layout.BY_AGE)
    np.fmax.at(closed, events.asset[closing], events.meter[closing])
    np.maximum.at(last, events.asset, events.meter)
    if records.fleet.layout is Layout.BY_AGE:
        by_asset = records.readings.groupby("asset")
        read = by_asset["meter"].last().where(by_asset["since"].count() == 0, by_asset["meter"].sum())
        closed = np.fmax(closed, read.reindex(range(size)).to_numpy())
    if np.any(np.isnan(closed) & (last > reached)) and records.fleet.layout is Layout.BY_AGE:
        raise InputError(
            f"The fleet's reading is given as {reached:,g}, but the log has an event at "
            f"{last[np.isnan(closed)].max():,g}. "
            "Give the reading that the fleet has reached by now (--meter), or none."
        )
    count = _counts(records, scope, np.arange(size) < size - 1)
    stop = np.where(np.isnan(closed), reached, np.fmax(closed, last))
    zero, no = np.zeros(size), np.zeros(size, dtype=bool)
    unit = records.fleet.unit or "time"
    now, in_service = max(highest, stop.max()), records.listed["retired"].isna().to_numpy()
    roster = Roster(records, scope, now, unit, Calendar(zero + 1), count, zero, stop, in_service, zero, no, ~no)
    if records.fleet.layout is Layout.LIFE_TABLE and len(records.readings):
        roster = roster.noting("warning", "The usage table is not used: each row of a life table has its own age.")
    assumed = count[np.isnan(closed)].sum() if records.fleet.layout is Layout.BY_AGE else scope.fleet_size
    if assumed and scope.meter is None:
        roster = roster.noting(
            "info",
            f"Units without a closing row are taken to have reached {highest:,g} {unit}, the highest reading in "
            "the log. If they have run further, give the fleet's reading (--meter).",
        )
    return roster


def _dated(records: Records, scope: Scope) -> Roster:
    now = end_of(scope.as_of) if scope.as_of else records.latest
    if not np.any(records.first_seen < now) and not np.any(records.listed["in_service"] < now):
        raise InputError(
            f"Nothing is on record by {day_ending(now)}: the records begin on {date_of(records.first_seen.min())}. "
            "Choose a later as-of date (--as-of)."
        )
    if scope.records_from and start_of(scope.records_from) >= now:
        raise InputError(
            f"The records are said to begin on {scope.records_from} (--records-from), after the as-of date "
            f"{day_ending(now)}. Change one of them."
        )
    roster = _on_the_calendar(records, scope, now)
    readings = readings_until(records, now)
    if readings:
        roster = on_the_meter(roster, readings)
    elif np.isfinite(records.events.meter).any():
        roster = _with_meter_in_log_only(roster)
    if scope.meter:
        roster = roster.noting("info", "The fleet's reading (--meter) is not used, as it is for logs without dates.")
    return reduce(lambda noted, doubt: noted.noting("warning", doubt), doubts(roster), roster)


def _on_the_calendar(records: Records, scope: Scope, now: float) -> Roster:
    listed, seen = records.listed, records.first_seen
    born = listed["in_service"].to_numpy(copy=True)
    count = _counts(records, scope, np.where(np.isnan(born), listed["listed"] | (seen < now), born < now))
    dates = born[(count > 0) & np.isfinite(born)]
    born[-1] = np.median(dates) if dates.size else np.nan
    begin = float(np.floor(min(seen.min(), now)))
    if records.fleet.layout is Layout.INSTALLATIONS:
        born = np.where(np.isnan(born), np.where(seen < now, seen, begin), np.fmin(born, seen))
    start = np.where(np.isnan(born), begin, born)
    if scope.records_from:
        start = np.fmax(born, start_of(scope.records_from))

    ended = records.ends(records.events_of(""), now)
    retired = np.fmin(np.floor(listed["retired"].to_numpy()) + 1, ended)
    stop = np.fmin(retired, now)
    count[stop <= start] = 0
    clock, late, no = Calendar(np.ones(records.size)), ~(start <= born), np.zeros(records.size, dtype=bool)
    roster = Roster(records, scope, now, "days", clock, count, start, stop, ~(retired <= now), born, late, no)
    if count[closed := np.isfinite(ended)].any():
        return roster.noting("info", f"An end row takes {roster.naming(closed)} out of service.")
    return roster


def _with_meter_in_log_only(roster: Roster) -> Roster:
    fleet = roster.records.fleet
    if fleet.layout is Layout.INSTALLATIONS:
        return at_the_stays_pace(roster)
    return roster.noting(
        "info",
        f"Ages are in calendar days: the log gives {fleet.unit} only at its events, not how far each asset has "
        f"run since. Add a usage table to work in {fleet.unit}.",
    )
