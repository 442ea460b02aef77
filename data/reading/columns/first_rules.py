"""Roles from whole headers alone, as fleets of format version 1 read their exports. This must not change."""

import pandas as pd

from data.model.tables import Event
from data.model.units import UNIT_OF_WORD
from data.reading.columns.assignment import Roles
from data.reading.columns.profile import counts_rows
from data.reading.columns.vocabulary import SYNONYMS, meanings
from data.reading.parsing.cells import is_blank
from data.reading.parsing.dates import is_date
from data.reading.parsing.event_codes import known_kinds
from data.reading.parsing.words import squash
from data.reading.questions.answers import NO_COLUMN

_SAMPLE_ROWS = 2_000
_TIME_OF_DAY = r"(?:[01]?\d|2[0-4]):\d\d(?::\d\d)? ?(?:[ap]m)?"


def roles_by_header(cells: pd.DataFrame, answered: Roles) -> Roles:
    """Fill the roles in the vocabulary's order, so that `System` is the asset only if nothing better is."""
    sample = cells.iloc[:: max(1, len(cells) // _SAMPLE_ROWS)]
    roles = {role: header for role, header in answered.items() if header != NO_COLUMN}
    free = [header for header in cells if header not in roles.values() and not _numbers_rows(cells[header])]
    named = {*roles, *(role for header in free for role in meanings(header))} - {"meter"}
    roles |= _by_content(sample, free, named, answered)
    for role in SYNONYMS:
        rivals = [h for h in free if role in meanings(h) and h not in roles.values()]
        if rivals and role not in roles and role not in answered:
            roles[role] = min((cells[h].eq("").all(), meanings(h)[role], n, h) for n, h in enumerate(rivals))[-1]
    if {"date", "meter"} <= roles.keys() and "date" not in answered and cells[roles["date"]].eq("").all():
        del roles["date"]
    if "event" not in roles and "event" not in answered:
        roles |= _event_by_content(cells, roles)
    return roles


def _numbers_rows(cells: pd.Series) -> bool:
    """Return whether `Item` or `N` stands over 1, 2, 3, and so is no component and no count."""
    return counts_rows(cells) and squash(str(cells.name)) in ("n", "number", "item", "itemno", "itemnumber")


def _by_content(sample: pd.DataFrame, free: list[str], named: set[str], answered: Roles) -> Roles:
    """Settle by their values what `Time` and `Unit` are: dates, times of day or ages, and assets or units."""
    roles = {}
    for header in free:
        filled = sample[header][~is_blank(sample[header])].str.lower()
        if filled.empty:
            continue
        if squash(header) in ("unit", "units", "uom", "meterunit") and filled.isin(UNIT_OF_WORD).all():
            roles["unit_of_row"] = header
        elif squash(header) in ("time", "day", "failuretime", "when") and filled.head(50).map(is_date).mean() > 0.5:
            if "date" not in named:
                roles["date"] = header
        elif (
            squash(header) in ("time", "failuretime")
            and "date" in named
            and filled.str.fullmatch(_TIME_OF_DAY).mean() > 0.9
        ):
            roles["time_of_day"] = header
    return {role: header for role, header in roles.items() if role not in answered}


def _event_by_content(cells: pd.DataFrame, roles: Roles) -> Roles:
    """Find the event column: `Status` if it holds some event codes, or any that holds only those."""
    statuses = [header for header in cells if "status" in meanings(header)]
    for header in [*statuses, *(h for h in cells if h not in roles.values() and not meanings(h))]:
        kinds = known_kinds(cells[header])
        if header in statuses and (any(kinds) or squash(header) in ("observed", "delta")):
            return {"event": header}
        if all(kinds) and Event.FAILURE in kinds and len(set(kinds)) > 1:
            return {"event": header}
    return {}
