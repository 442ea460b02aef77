"""The event column as fleets of format version 1 read it: by its header, and by the standard codes alone."""

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event, Layout
from data.reading.columns.vocabulary import meanings
from data.reading.parsing.event_codes import FLAG_WORDS, is_yes_or_no, known_kinds
from data.reading.parsing.words import squash
from data.reading.questions.answers import NO_COLUMN
from data.reading.rows.event_kinds import Candidate, standard_codes
from data.reading.rows.validator import RowValidator


def event_column(validator: RowValidator, layout: Layout) -> Candidate | None:
    """Return the event column. Without one, ask about any column of standard codes or flags."""
    _warn_of_cancelled(validator)
    if "event" in validator.roles:
        cells = validator.column("event")[validator.passed]
        return Candidate(str(cells.name), standard_codes(cells, layout), trusted=True)
    free = [header for header in validator.unused() if meanings(header).keys() <= {"status"}]
    headers = [header for header in free if _may_be_events(validator.cells[header], layout)]
    if headers and "column event" not in validator.context.learned:
        options = {header: f"Yes, {header}" for header in headers} | {NO_COLUMN: "No"}
        validator.context.ask("column event", f"Does {' or '.join(headers)} say which rows are failures?", options)
    return None


def _may_be_events(cells: pd.Series, layout: Layout) -> bool:
    kinds = known_kinds(cells)
    has_codes = 1 < len(kinds) <= 8 and bool(set(kinds) - {None, Event.FAILURE, Event.RUNNING})
    header = squash(str(cells.name))
    may_be_a_flag = not layout.has_dates or "fail" in header or bool(FLAG_WORDS.search(header))
    return has_codes or (may_be_a_flag and is_yes_or_no(cells) and cells.nunique() > 1)


def _warn_of_cancelled(validator: RowValidator) -> None:
    for header in filter(lambda header: "status" in meanings(header), validator.unused()):
        cells = validator.cells[header][validator.passed]
        if (cancelled := cells.str.fullmatch("can|cancell?ed|void", case=False)).any():
            validator.context.warn(
                f"{header} marks {validator.name(cells.index[cancelled])} as cancelled, and they still count.",
                "cancelled_counted",
                Remedy(f"where {header}!={','.join(cells[cancelled].unique())}", "keep"),
                float(cancelled.mean()),
            )
