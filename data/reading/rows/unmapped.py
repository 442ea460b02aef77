"""Columns that play no role: asked about where they could change what a log means, and else noted."""

import pandas as pd

from data.reading.columns.roles import Roles, date_like
from data.reading.columns.vocabulary import meanings, squash
from data.reading.parsing.event_codes import FLAG_WORDS, is_no, is_yes_or_no, known_kinds
from data.reading.questions.answers import NO_COLUMN, flag
from data.reading.questions.context import ReadContext, listed, name_rows
from data.tables import Event, Layout

_NO_FAULT = "nff|ndf|ntf|no (?:fault|defect|trouble)(?: found)?"
_CONFIRMED = ("confirmed", "faultconfirmed", "failureconfirmed", "confirmedfailure", "faultfound", "defectfound")


def ask_about_unmapped(layout: Layout, cells: pd.DataFrame, roles: Roles, used: Roles, context: ReadContext) -> None:
    free = [header for header in cells if header not in used.values()]
    suspects = {}
    if "event" not in used:
        suspects["event"] = (
            [h for h in free if meanings(h).keys() <= {"status"} and _may_be_events(cells[h], layout)],
            "say which rows are failures",
        )
    if layout is Layout.BY_AGE and "layout" not in context.answers:
        suspects["date"] = date_like(cells, roles), "hold the date of each event"
    if (
        layout is Layout.LIFE_TABLE
        and "layout" not in context.answers
        and not roles.keys() & {"asset", "life", "count", "entry"}
    ):
        unknown = [h for h in cells if h == used.get("id") or (h in free and not meanings(h))]
        suspects["asset"] = (
            [h for h in unknown if _may_be_assets(cells[h])],
            "name the asset that each event befell",
        )
    for role, (headers, would) in suspects.items():
        if headers and f"column {role}" not in context.learned:
            options = {header: f"Yes, {header}" for header in headers} | {NO_COLUMN: "No"}
            context.ask(f"column {role}", f"Does {' or '.join(headers)} {would}?", options)


def _may_be_events(cells: pd.Series, layout: Layout) -> bool:
    kinds = known_kinds(cells)
    has_codes = 1 < len(kinds) <= 8 and bool(set(kinds) - {None, Event.FAILURE, Event.RUNNING})
    header = squash(str(cells.name))
    may_be_a_flag = not layout.has_dates or "fail" in header or bool(FLAG_WORDS.search(header))
    return has_codes or (may_be_a_flag and is_yes_or_no(cells) and cells.nunique() > 1)


def _may_be_assets(cells: pd.Series) -> bool:
    return cells.ne("").all() and 1 < cells.nunique() < len(cells)


def note_unmapped(layout: Layout | None, cells: pd.DataFrame, used: Roles, context: ReadContext) -> None:
    unused = [header for header in cells if header not in used.values() and cells[header].ne("").any()]
    if unused:
        # In a bare table of ages, a column that was passed over may well have held counts or outcomes.
        say = context.warn if layout and not layout.has_dates else context.inform
        say(f"Columns that were not used: {listed(unused, 12)}. One can be given a role (--column ROLE=NAME).")
    if layout and layout.has_dates:
        for header in unused:
            _warn_if_it_matters(cells[header], context)
        if "component" not in used:
            context.inform(
                "There is no component column, so every event counts for the whole asset. If there is "
                f"one, name it ({flag('column component')})."
            )


def _warn_if_it_matters(cells: pd.Series, context: ReadContext) -> None:
    roles = meanings(str(cells.name)).keys()
    if roles & {"count", "quantity"} and not cells.isin(["", "1"]).all():
        context.warn(f"Each row counts as one event, whatever it has under {cells.name}.")
    if "in_service" in roles:
        context.warn(f"{cells.name} is not read from a log. Give it in an assets table, so that ages start there.")
    sound = is_no(cells) if squash(str(cells.name)) in _CONFIRMED else cells.str.fullmatch(_NO_FAULT, case=False)
    if sound.any():
        context.warn(
            f"{cells.name} marks {name_rows(cells.index[sound])} as no fault found, but was not used, so they may "
            "count as failures. Mark them in the event column, or with yes in a column named NFF."
        )
    if "status" in roles and (cancelled := cells.str.fullmatch("can|cancell?ed|void", case=False)).any():
        context.warn(
            f"{cells.name} marks {name_rows(cells.index[cancelled])} as cancelled, and they still count. "
            "Filter them out of the export."
        )
