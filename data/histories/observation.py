"""Decide which assets count in a scope and when, with a note for each assumption."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.observations.clock import Calendar
from data.histories.coverage import coverage_warnings, late_log_note
from data.histories.late_log import late_start
from data.histories.metering import with_clock
from data.histories.observed_assets import ObservedAssets
from data.histories.presence import with_misspelt_retired, with_number_in_service, with_retirement_warning
from data.histories.records import Records
from data.histories.scope import Scope
from data.histories.undated import observe_undated
from data.model.days import date_of, day_ending, end_of, start_of
from data.model.notes import InputError, Remedy
from data.model.tables import Layout


def build_observation(records: Records, scope: Scope) -> ObservedAssets:
    """Work out which assets count, from when to when, and on which clock.

    Parameters
    ----------
    records
        The fleet's records.
    scope
        The as-of date, the filter, and facts such as the fleet size.

    Returns
    -------
    ObservedAssets
        With a note for each assumption made.

    Raises
    ------
    InputError
        If the scope does not fit the records, such as an as-of date before they begin.

    Examples
    --------
    >>> from data.histories import Records, Scope, build_history, build_observation
    >>> from data.merging import load
    >>> from data.reading import SourceFile
    >>> log = b"date,asset,component\\n2024-01-10,A,Pump\\n2024-03-20,B,Pump"
    >>> records = Records(load([SourceFile("log.csv", log)]))
    >>> observed = build_observation(records, Scope(fleet_size=10))
    >>> observed.count.tolist(), str(observed.as_of)
    ([1.0, 1.0, 8.0], '2024-03-20')
    """
    fleet = records.fleet
    if len(fleet.log) and records.component_names.empty and fleet.components.empty:
        raise InputError(
            "The log holds no failure or replacement, so there is nothing to analyse. Say which of its event codes "
            "are failures."
        )
    if scope.histories_end and fleet.layout is not Layout.BY_AGE:
        raise InputError(
            f"Histories can end at their last event only in a log of events by age, and this one holds "
            f"{fleet.layout.replace('_', ' ')}. Leave that choice out.",
            Remedy("histories_end"),
        )
    observed = _observe_dated(records, scope) if fleet.layout.has_dates else observe_undated(records, scope)
    if scope.filtered and scope.fleet_size:
        message = "The fleet size is not used for a group or filter, whose assets are all named."
        observed = observed.with_note("info", message, "fleet_size_not_used", effect=0.0)
    if observed.only_failed_assets:
        observed = observed.with_note(
            "warning",
            "The log names only units that failed, so lives look shorter and rates higher than they are if "
            "there are others. How many are in the fleet? Give the fleet size or an assets table.",
            "only_failed_assets",
            Remedy("fleet_size"),
            observed.share_failed_once,
        )
    return observed


def _observe_dated(records: Records, scope: Scope) -> ObservedAssets:
    """Return the observed assets of a log with dates."""
    now = end_of(scope.as_of) if scope.as_of else records.latest
    if not np.any(records.first_seen < now) and not np.any(records.listed["in_service"] < now):
        raise InputError(
            f"Nothing is on record by {day_ending(now)}: the records begin on {date_of(records.first_seen.min())}. "
            "Choose a later as-of date.",
            Remedy("as_of"),
        )
    if scope.records_from and start_of(scope.records_from) >= now:
        raise InputError(
            f"The records are said to begin on {scope.records_from}, after the as-of date {day_ending(now)}. "
            "Change one of them.",
            Remedy("records_from"),
        )
    # The log's start is judged on the whole fleet, so that the parts of a fleet add up to it.
    late = late_start(_observe_in_days(records, scope.unfiltered, now, scope.records_from))
    assumed = late.first if late and late.evident and scope.late_log == "assume" else None
    observed = _observe_in_days(records, scope, now, assumed or scope.records_from)
    observed = with_clock(_with_stated_size(observed))
    if not (scope.in_service or (scope.fleet_size and scope.fleet_size < observed.named)):
        observed = with_retirement_warning(observed)
    if scope.meter:
        message = "The fleet's reading is not used, as it is for logs without dates."
        observed = observed.with_note("info", message, "reading_not_used", effect=0.0)
    late_notes = [late_log_note(late, bool(assumed))] if late else []
    return replace(observed, notes=(*late_notes, *observed.notes, *coverage_warnings(observed)))


def _observe_in_days(records: Records, scope: Scope, now: float, records_from: date | None) -> ObservedAssets:
    """Return the observed assets on a calendar clock, where an asset's reading when new is its in-service day."""
    listed, seen = records.listed, records.first_seen
    meter_when_new = listed["in_service"].to_numpy(copy=True)
    count = scope.counts(records, records.named_by(now))
    dates = meter_when_new[(count > 0) & np.isfinite(meter_when_new)]
    meter_when_new[records.unnamed] = np.median(dates) if dates.size else np.nan
    begin = float(np.floor(min(seen.min(), now)))
    if records.fleet.layout is Layout.INSTALLATIONS:
        meter_when_new = np.where(
            np.isnan(meter_when_new), np.where(seen < now, seen, begin), np.fmin(meter_when_new, seen)
        )
    start = np.where(np.isnan(meter_when_new), begin, meter_when_new)
    if records_from:
        start = np.fmax(meter_when_new, start_of(records_from))

    ended = records.ends(records.events_of(""), now)
    retired = np.fmin(np.floor(listed["retired"].to_numpy()) + 1, ended)
    by_status = np.isnan(retired) & (records.retired_by_status <= now) & (count > 0)
    retired = np.where(by_status, np.maximum(records.retired_by_status, start), retired)
    stop = np.fmin(retired, now)
    count[stop <= start] = 0
    observed = ObservedAssets(
        records,
        scope,
        now,
        unit="days",
        clock=Calendar(np.ones(records.size)),
        count=count,
        start=start,
        stop=stop,
        in_service=~(retired <= now),
        meter_when_new=meter_when_new,
        late=~(start <= meter_when_new),
        log_meter_usable=np.zeros(records.size, dtype=bool),
        records_from=records_from,
    )
    observed = with_misspelt_retired(observed)
    if by_status.any():
        message = (
            f"Assets whose status says that they have left the fleet, but not when: {by_status.sum():,}. They count "
            "until their last record, if they have one. Retirement dates in the assets table would be exact."
        )
        observed = observed.with_note("info", message, "retired_by_status", Remedy("assets"))
    if count[closed := np.isfinite(ended)].any():
        return observed.with_note(
            "info", f"An end row takes {observed.describe(closed)} out of service.", "ended_by_row"
        )
    return observed


def _with_stated_size(observed: ObservedAssets) -> ObservedAssets:
    """Apply the number in service. A fleet size below the number of names is read as that number."""
    records, scope = observed.records, observed.scope
    too_small = scope.fleet_size and scope.fleet_size < observed.named
    if too_small:
        observed = observed.with_small_fleet_size_note(observed.named)
    if not (number := scope.in_service or (too_small and scope.fleet_size)):
        return observed
    now = max(observed.now, records.latest) if scope.in_service else observed.now
    today = _observe_in_days(records, scope.unfiltered, now, observed.records_from)
    return with_number_in_service(observed, today, number, may_add=bool(scope.in_service))
