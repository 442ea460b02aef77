"""What may be wrong with the span of time that a dated log is taken to cover. Each doubt is a warning."""

from collections.abc import Iterator

import numpy as np

from data.days import date_of, day_ending
from data.histories.records import rows_named
from data.histories.roster import Roster
from data.tables import Layout

_IMPLAUSIBLE = 8  # events expected in a stretch that has none


def doubts(roster: Roster) -> Iterator[str]:
    records, watched = roster.records, roster.count > 0
    if (ageless := watched & np.isnan(roster.born)).any():
        remedy = "Add an assets table with in-service dates to see ageing."
        if np.isfinite(records.listed["in_service"]).any():
            remedy = "Add the dates to the assets table, or correct the names if they are misspelt."
        yield (
            f"No in-service date for {roster.naming(ageless)}: watched from {date_of(roster.start[ageless].min())}, "
            f"with failures taken to have settled to a steady flow. {remedy}"
        )
    events, listed = records.events, records.listed
    misdated = ~watched & ((listed["in_service"] >= roster.now) | (listed["retired"] < listed["in_service"])).to_numpy()
    if (lost := misdated[events.asset] & (events.day < roster.now)).any():
        yield (
            "Events are left out, as the assets table does not have their asset in service by then "
            f"({rows_named(records.fleet.log, events.line[lost])}). Correct the log or the assets table."
        )
    if (days := roster.now - roster.start[watched].min(initial=roster.now)) < 30:
        yield (
            f"The records cover only {days:.0f} of the 30 days or more that a rate needs, so every forecast is "
            "rough. Import a longer log, or give the date from which this one is complete (--records-from)."
        )
    if begins_late(roster):
        yield (
            f"The log's first record is on {date_of(events.day.min())}, long after the fleet entered service, and "
            "nothing is taken to have failed before. If earlier failures were not recorded, lives are overstated: "
            "give the date from which the log is complete (--records-from)."
        )
    if roster.now > records.latest + 31 or _falls_silent(roster):
        last = date_of(roster.last_logged) if np.isfinite(roster.last_logged) else day_ending(records.latest)
        yield (
            f"The log ends on {last}, and the time from then to the as-of date counts as free of failures. "
            "If the log is out of date, forecasts are too low: import a newer one, or choose an earlier as-of date."
        )


def begins_late(roster: Roster) -> bool:
    """Wear-out also begins with a quiet spell, so it takes many events, a very long spell, or usage that is as late."""
    records = roster.records
    days = records.events.day[records.events.day < roster.now]
    if roster.scope.records_from or records.fleet.layout is not Layout.DATED or not days.size:
        return False

    def share_before(day: float) -> float:
        before = roster.count @ np.maximum(np.minimum(roster.stop, day) - roster.start, 0)
        return float(before / max(roster.count @ (roster.stop - roster.start), 1e-9))

    share = share_before(days.min())
    unmetered = share_before(records.readings["day"].min()) if len(records.readings) else 0
    return share > 0.4 and (share * days.size > _IMPLAUSIBLE or share > 0.85 or 0.4 < unmetered < 0.99)


def _falls_silent(roster: Roster) -> bool:
    """At the rate of its last year, the log should have had more to say by now."""
    days, last = roster.records.events.day, roster.last_logged
    if not np.isfinite(last) or np.any(days >= roster.now):
        return False
    span = np.clip(last - roster.start[roster.count > 0].min(initial=last), 30, 365)
    silent = roster.now - last - 1
    return bool(silent > 14 and np.sum(days > last - span) * silent / span > _IMPLAUSIBLE)
