"""Warnings that a dated log may not cover the time that it is taken to cover."""

from collections.abc import Iterator

import numpy as np

from data.histories.late_log import LateStart
from data.histories.observed_assets import ObservedAssets
from data.histories.records import rows_named
from data.model.days import date_of, day_ending
from data.model.notes import Note, Remedy

_YEAR = 365  # days over which the log's usual rate is taken, to cover every season
_IMPLAUSIBLE_EVENTS = 8  # if so many are expected, the chance of none is about 1 in 3,000
_FEWEST_DAYS = 30  # of records; a shorter log gives no usable rate
_STRAY_SHARE = 0.02  # of the records; so few after all the rest may be mistyped or planned dates
_STRAY_RATE = 0.1  # of the earlier rate; last records that are rarer than this do not continue the log
_STRAY_DAYS = 60  # a shorter lull may be a holiday, or reports that are still to come
_STALE_DAYS = 31  # after the last record; even a monthly export would have been renewed by then
_SILENT_DAYS = 14  # a shorter silence may be reports that are still to come


def late_log_note(late: LateStart, assumed: bool) -> Note:
    """Return the warning that the log begins late, saying whether that was `assumed` or is only suspected."""
    start = f"The log's first record is on {late.first}, long after the fleet entered service"
    if assumed:
        message = (
            f"{start}, and so long a silence is implausible. The log is taken to begin then, with earlier failures "
            "unrecorded. If nothing really failed before, say that the log is complete."
        )
        return Note("warning", message, "late_log_assumed", Remedy("late_log", "no"), late.share)
    message = (
        f"{start}, and nothing is taken to have failed before. If earlier failures were not recorded, lives are "
        "overstated: give the date from which the log is complete."
    )
    return Note("warning", message, "late_log_suspected", Remedy("records_from", str(late.first)), late.share)


def coverage_warnings(observed: ObservedAssets) -> Iterator[Note]:
    """Warn of unknown ages, events on assets not in service, a very short log, and a log that ends early."""
    records, in_scope = observed.records, observed.count > 0
    if (ageless := in_scope & np.isnan(observed.meter_when_new) & ~records.misspelt).any():
        fix = "Add an assets table with in-service dates to see ageing."
        if np.isfinite(records.listed["in_service"]).any():
            fix = "Add the dates to the assets table, or correct the names if they are misspelt."
        message = (
            f"No in-service date for {observed.describe(ageless)}. Their ages are unknown, so a constant failure "
            f"rate is assumed from {date_of(observed.start[ageless].min())}. {fix}"
        )
        yield Note("warning", message, "no_in_service_date", Remedy("assets"))
    events, listed = records.events, records.listed
    misdated = ((listed["in_service"] >= observed.now) | (listed["retired"] < listed["in_service"])).to_numpy()
    misdated = misdated & ~in_scope & records.chosen(observed.scope.group, observed.scope.only)
    if (lost := misdated[events.asset] & (events.day < observed.now)).any():
        message = (
            "Events are left out, as the assets table does not have their asset in service by then "
            f"({rows_named(records.fleet.log, events.line[lost])}). Correct the log or the assets table."
        )
        yield Note("warning", message, "asset_not_in_service", effect=float(lost.mean()))
    if (days := observed.now - observed.start[in_scope].min(initial=observed.now)) < _FEWEST_DAYS:
        message = (
            f"The records cover only {days:.0f} of the {_FEWEST_DAYS} days or more that a rate needs, so every "
            "forecast is rough. Import a longer log, or give the date from which this one is complete."
        )
        yield Note("warning", message, "short_log", Remedy("records_from"), 1 - days / _FEWEST_DAYS)
    yield from _early_end_warnings(observed)


def _early_end_warnings(observed: ObservedAssets) -> Iterator[Note]:
    """Warn where the as-of date lies far past the last record, or past all but a few stray ones."""
    records = observed.records
    if not np.isfinite(records.latest):
        return
    if stray := _stray_end(observed):
        last, count = stray
        message = (
            f"All but {count:,} of the log's records end on {date_of(last)}, long before the as-of date "
            f"{observed.as_of}. The time between counts as nearly free of failures, so forecasts may be far too low: "
            "correct the late dates, or choose an earlier as-of date."
        )
        yield Note(
            "warning",
            message,
            "as_of_past_bulk",
            Remedy("as_of", str(date_of(last))),
            _share_of_year_after(observed, last),
        )
    elif observed.now > records.latest + _STALE_DAYS or _falls_silent(observed):
        last = observed.last_logged if np.isfinite(observed.last_logged) else records.latest - 1
        message = (
            f"The log ends on {day_ending(last + 1)}, and the time from then to the as-of date counts as free of "
            "failures. If the log is out of date, forecasts are too low: import a newer one, or choose an earlier "
            "as-of date."
        )
        yield Note(
            "warning",
            message,
            "log_ends_early",
            Remedy("as_of", str(date_of(last))),
            _share_of_year_after(observed, last),
        )


def _share_of_year_after(observed: ObservedAssets, last: float) -> float:
    """Return the share of the last year, on which forecasts mostly rest, that lies after the day `last`."""
    return min((observed.now - last) / _YEAR, 1.0)


def _stray_end(observed: ObservedAssets) -> tuple[float, int] | None:
    """Return the day on which the bulk of the log ends and the number of stray records after it, if any."""
    days = observed.records.logged_days
    days = days[: np.searchsorted(days, observed.now)]
    if not days.size:
        return None
    after = np.arange(min(max(round(_STRAY_SHARE * days.size), 2), days.size - 1) + 1)
    last = days[days.size - 1 - after]
    span = np.clip(last - days[0], _FEWEST_DAYS, _YEAR)
    expected = (days.size - after - np.searchsorted(days, last - span, "right")) * (observed.now - last - 1) / span
    # A fleet that has shrunk is quiet for that reason.
    serving = observed.count @ ((observed.start <= last[-1]) & (observed.stop > last[-1]))
    expected *= min(observed.count @ observed.in_service / max(serving, 1), 1)
    stray = (after < _STRAY_RATE * (expected - _IMPLAUSIBLE_EVENTS)) & (observed.now - last > _STRAY_DAYS)
    if not stray[1:].any():
        return None
    # The bulk ends where the rate falls most clearly, by the Poisson deviance of what follows.
    deviance = expected - after + after * np.log(after.clip(1) / expected.clip(1e-9))
    best = np.argmax(np.where(stray, deviance, -np.inf))
    count = int(np.sum(days > last[best]))
    return (float(last[best]), count) if count and observed.last_logged - last[best] > _STRAY_DAYS else None


def _falls_silent(observed: ObservedAssets) -> bool:
    """Return whether the time since the last record is implausibly long at the last year's rate."""
    days, last = observed.records.events.day, observed.last_logged
    if not np.isfinite(last) or np.any(days >= observed.now):
        return False
    span = np.clip(last - observed.start[observed.count > 0].min(initial=last), _FEWEST_DAYS, _YEAR)
    silent = observed.now - last - 1
    return bool(silent > _SILENT_DAYS and np.sum(days > last - span) * silent / span > _IMPLAUSIBLE_EVENTS)
