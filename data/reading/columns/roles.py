"""Which column plays which role, as far as the headers and the user's answers say."""

import pandas as pd

from data.reading.columns.vocabulary import SYNONYMS, meanings, squash, words
from data.reading.parsing.cells import is_blank
from data.reading.parsing.dates import share_of_dates
from data.reading.parsing.event_codes import known_kinds
from data.reading.questions.answers import NO_COLUMN, flag
from data.reading.questions.context import ReadContext, listed
from data.tables import Event
from data.units import UNIT_OF_WORD

Roles = dict[str, str]  # the header that plays each role
SAMPLE_ROWS = 2_000
_TIME_OF_DAY = r"(?:[01]?\d|2[0-4]):\d\d(?::\d\d)? ?(?:[ap]m)?"
_DECISIVE = ("asset", "component", "date", "installed", "removed", "event", "meter")


def find_roles(cells: pd.DataFrame, context: ReadContext) -> Roles:
    """Roles are filled in the vocabulary's order, so `System` is the asset only if nothing better is."""
    sample = cells.iloc[:: max(1, len(cells) // SAMPLE_ROWS)]
    answered = _answered(cells, context)
    roles = {role: header for role, header in answered.items() if header != NO_COLUMN}
    free = [header for header in cells if header not in roles.values() and not _numbers_rows(cells[header])]
    roles |= _by_content(
        sample, free, {*roles, *(h for header in free for h in meanings(header))} - {"meter"}, answered
    )
    for role in SYNONYMS:
        rivals = [h for h in free if role in meanings(h) and h not in roles.values()]
        if rivals and role not in roles and role not in answered:
            roles[role] = _best(role, rivals, cells, context)
    if {"date", "meter"} <= roles.keys() and "date" not in answered and cells[roles["date"]].eq("").all():
        del roles["date"]
    if "event" not in roles and "event" not in answered:
        roles |= _event_by_content(cells, roles)
    return roles


def header_named(name: str, cells: pd.DataFrame) -> str | None:
    return name if name in cells else next((h for h in cells if squash(h) == squash(name)), None)


def _answered(cells: pd.DataFrame, context: ReadContext) -> Roles:
    """An answer that names a header of some other table is not about this one."""
    answered = {}
    for topic, name in context.answers.items():
        if topic.startswith("column "):
            header = name if name == NO_COLUMN else header_named(name, cells)
            if header is not None:
                answered[topic.removeprefix("column ")] = context.learn(topic, header)
    return answered


def _numbers_rows(cells: pd.Series) -> bool:
    """`Item` or `N` over 1, 2, 3 is no component and no count."""
    first = cells.head(20).tolist()
    counts_up = len(first) > 1 and first == [str(number + 1) for number in range(len(first))]
    return counts_up and squash(str(cells.name)) in ("n", "number", "item", "itemno", "itemnumber")


def _by_content(sample: pd.DataFrame, free: list[str], named: set[str], answered: Roles) -> Roles:
    """`Time` may hold dates, times of day or ages, and `Unit` assets or the word "hours"."""
    roles = {}
    for header in free:
        filled = sample[header][~is_blank(sample[header])].str.lower()
        if filled.empty:
            continue
        if squash(header) in ("unit", "units", "uom", "meterunit") and filled.isin(UNIT_OF_WORD).all():
            roles["unit_of_row"] = header
        elif squash(header) in ("time", "day", "failuretime", "when") and share_of_dates(filled) > 0.5:
            if "date" not in named:
                roles["date"] = header
        elif (
            squash(header) in ("time", "failuretime")
            and "date" in named
            and filled.str.fullmatch(_TIME_OF_DAY).mean() > 0.9
        ):
            roles["time_of_day"] = header
    return {role: header for role, header in roles.items() if role not in answered}


def _best(role: str, rivals: list[str], cells: pd.DataFrame, context: ReadContext) -> str:
    if len(rivals) == 1:
        return rivals[0]
    rank = {header: (cells[header].eq("").all(), meanings(header)[role]) for header in rivals}
    best, second, *_ = sorted(rivals, key=rank.__getitem__)
    if role in _DECISIVE and not cells[best].equals(cells[second]) and not rank[second][0]:
        topic = f"column {role}"
        if rank[best] == rank[second] and role != "meter":
            context.ask(topic, f"Both {best} and {second} could be the {role}. Which is it?", {h: h for h in rivals})
        elif others := [h for h in rivals if h != best and list(meanings(h))[-1] == role]:
            context.inform(
                f"The {role} was taken from {best}, not {listed(others)}. This can be changed "
                f"({flag(topic, others[0])})."
            )
    return best


def _event_by_content(cells: pd.DataFrame, roles: Roles) -> Roles:
    """`Status` is the event if it holds some event codes, and any column if it holds only those."""
    statuses = [header for header in cells if "status" in meanings(header)]
    for header in [*statuses, *(h for h in cells if h not in roles.values() and not meanings(h))]:
        kinds = known_kinds(cells[header])
        if header in statuses and (any(kinds) or squash(header) in ("observed", "delta")):
            return {"event": header}
        if all(kinds) and Event.FAILURE in kinds and len(set(kinds)) > 1:
            return {"event": header}
    return {}


def date_like(cells: pd.DataFrame, roles: Roles) -> list[str]:
    """The columns without a role that hold dates, or say that they do."""
    free = [header for header in cells if header not in roles.values()]
    return [h for h in free if share_of_dates(cells[h]) > 0.5 or ("date" in words(h) and cells[h].ne("").any())]
