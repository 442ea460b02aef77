"""The observed assets of a log without dates, in which every asset starts at age 0."""

from dataclasses import replace

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.clock import Calendar
from data.histories.observed_assets import ObservedAssets
from data.histories.records import END, RUNNING, Records
from data.histories.scope import Scope
from data.model.notes import InputError, Remedy
from data.model.tables import Layout

_FEWEST_EVENTS = 3  # of an asset, for it to have a rate of its own
_UNLIKELY = 0.001  # chance of the silences after the assets' last events, had all run to one reading


def observe_undated(records: Records, scope: Scope) -> ObservedAssets:
    """Observe each asset up to its closing row or last usage reading, or else up to the fleet's reading."""
    unit, events, size = records.fleet.unit or "time", records.events, records.size
    for topic, given, what in [
        ("as_of", scope.as_of, "an as-of date"),
        ("records_from", scope.records_from, "a date from which it is complete"),
        ("clock", scope.clock == "days" and unit != "days", "a clock in days"),
    ]:
        if given:
            raise InputError(f"This log has no dates, so {what} does not apply. Leave it out.", Remedy(topic))
    by_age = records.fleet.layout is Layout.BY_AGE
    highest = float(np.nanmax(events.meter, initial=0))
    reached = highest if scope.meter is None else scope.meter
    closed, last = _closing_readings(records) if by_age else np.full(size, np.nan), np.zeros(size)
    np.fmax.at(last, events.asset, events.meter)
    if scope.histories_end:
        closed = np.where(np.isnan(closed) & (last > 0), last, closed)
    if by_age and np.any(np.isnan(closed) & (last > reached)):
        raise InputError(
            f"The fleet's reading is given as {reached:,g}, but the log has an event at "
            f"{last[np.isnan(closed)].max():,g}. Give the reading that the fleet has reached by now, or none.",
            Remedy("meter"),
        )
    count = scope.counts(records, records.is_named)
    stop = np.where(np.isnan(closed), reached, np.fmax(closed, last))
    zeros, none = np.zeros(size), np.zeros(size, dtype=bool)
    observed = ObservedAssets(
        records,
        scope,
        now=max(highest, stop.max()),
        unit=unit,
        clock=Calendar(np.ones(size)),
        count=count,
        start=zeros,
        stop=stop,
        in_service=records.listed["retired"].isna().to_numpy() & np.isnan(records.retired_by_status),
        meter_when_new=zeros,
        late=none,
        log_meter_usable=np.ones(size, dtype=bool),
    )
    if by_age:
        observed = _with_number_in_service(observed, last)
        assumed = np.isnan(closed) & (observed.count > 0)
        return (
            _with_reading_note(observed, highest, last, assumed) if assumed.any() and scope.meter is None else observed
        )
    if len(records.readings):
        message = "The usage table is not used: each row of a life table has its own age."
        observed = observed.with_note("warning", message, "usage_not_used")
    if scope.in_service:
        message = "The number in service is not used: a life table's running rows are the units in service."
        observed = observed.with_note("warning", message, "in_service_not_used", Remedy("fleet_size"))
    return _with_reading_note(observed, highest, last, none) if scope.fleet_size and scope.meter is None else observed


def _closing_readings(records: Records) -> Array:
    """Return each asset's final reading, from a closing row or the usage table; NaN if it has none."""
    events, closed = records.events, np.full(records.size, np.nan)
    closing = np.isin(events.kind, [RUNNING, END])
    np.fmax.at(closed, events.asset[closing], events.meter[closing])
    by_asset = records.readings.groupby("asset")
    read = by_asset["meter"].last().where(by_asset["since"].count() == 0, by_asset["meter"].sum())
    return np.fmax(closed, read.reindex(range(records.size)).to_numpy())


def _with_number_in_service(observed: ObservedAssets, last: Array) -> ObservedAssets:
    """Add unnamed assets, or take those with the longest run since their last event out of service."""
    scope, size = observed.scope, observed.count.size
    whole = scope.unfiltered.counts(observed.records, observed.records.is_named)
    too_small = scope.fleet_size and scope.fleet_size < whole.sum()
    if too_small:
        observed = observed.with_small_fleet_size_note(whole.sum())
    if not (number := scope.in_service or (too_small and scope.fleet_size)):
        return observed
    surplus = round(whole[observed.in_service].sum()) - number
    named = np.flatnonzero((whole > 0) & observed.in_service & observed.records.is_named)
    leaving = named[np.argsort((last - observed.stop)[named], kind="stable")][: max(surplus, 0)]
    count = observed.count.copy()
    if scope.in_service and not scope.filtered:
        count[observed.records.unnamed] += leaving.size - surplus
    return replace(observed, count=count, in_service=observed.in_service & ~np.isin(np.arange(size), leaving))


def _with_reading_note(observed: ObservedAssets, highest: float, last: Array, assumed: Array) -> ObservedAssets:
    """Say which reading the `assumed` assets were given, and warn if their own rates speak against it."""
    message = (
        f"Units without a closing row are taken to have reached {highest:,g} {observed.unit}, the highest reading in "
        "the log."
    )
    events = np.bincount(observed.records.events.asset, minlength=last.size)
    busy = assumed & (events >= _FEWEST_EVENTS) & (last > 0)
    # At a steady rate, each term is exponential with mean 1.
    if busy.any() and special.gammaincc(busy.sum(), events[busy] @ np.log(highest / last[busy])) < _UNLIKELY:
        message += (
            " Many stop failing long before it, so lives may be overstated. If each unit's record ends at its last "
            "event, say so."
        )
        stretch = float((highest - last[busy]).sum() / (observed.count @ observed.stop))
        return observed.with_note(
            "warning", message, "histories_stretched", Remedy("histories_end", "last-event"), stretch
        )
    message += " If they have run further, give the fleet's reading."
    return observed.with_note("info", message, "reading_assumed", Remedy("meter"))
