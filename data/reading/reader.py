"""Files to readings, and readings to a fleet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from data.fleet import Fleet, assemble
from data.notes import InputError, Note
from data.reading.columns import shape
from data.reading.columns.assignment import Assignment
from data.reading.columns.drafts import Draft, draft_file
from data.reading.columns.roles import header_named
from data.reading.files.source import SourceFile
from data.reading.questions.answers import EVERY_TABLE, NO_ANSWERS, SKIP, Answers, Question, flag
from data.reading.questions.context import listed
from data.reading.rows.tidy import tidy
from data.reading.rows.validator import REJECTED_COLUMNS
from data.row_count import RowCount
from data.tables import Kind, Table

PREVIEW_ROWS = 50


@dataclass(frozen=True, eq=False)
class Reading:
    """One file or sheet: a `table`, or else open `questions` or a `problem`, unless it is `skipped`."""

    file: str
    sheet: str | None
    place: str  # the two as messages name them, and the narrowest scope for an answer
    signature: str
    understood: Mapping[str, str]  # by topic, as an answer would put it: "separator", "column date"...
    learned: Mapping[str, str]  # the part of that which was answered, or proven by the file
    questions: tuple[Question, ...]
    notes: tuple[Note, ...]
    preview: pd.DataFrame  # the first records as written, indexed by row in the file
    table: Table | None = None
    rejected: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REJECTED_COLUMNS))
    problem: str | None = None
    proposal: Table | None = None  # `table`, or while questions are open, the table under their suggested answers
    rows: RowCount = field(default_factory=RowCount)  # where the rows of a proposed log went
    codes: Mapping[str, int] = field(default_factory=dict)  # rows under each event code, as "event CODE" names it
    unused: tuple[str, ...] = ()  # the columns that play no role

    @property
    def skipped(self) -> bool:
        return self.understood.get("table") == SKIP


def survey(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> list[Reading]:
    """A reading of every file and sheet, whatever is wrong with it."""
    drafts = [draft for file in files for draft in draft_file(file, answers)]
    beside_a_log = any(shape.is_plainly_a_log(draft.roles) for draft in drafts)
    return [_finish(draft, beside_a_log) for draft in drafts]


def usable(readings: Sequence[Reading]) -> list[Reading]:
    """The readings without the skipped sheets, whose notes pass to the first. Raises any one's problem."""
    kept = [reading for reading in readings if not reading.skipped]
    if problem := next((reading.problem for reading in kept if reading.problem), None):
        raise InputError(problem)
    if readings and not kept:
        raise InputError(f"Nothing is left to read: {listed([r.place for r in readings])} would be skipped.")
    passed_on = tuple(note for reading in readings if reading.skipped for note in reading.notes)
    return [replace(first, notes=first.notes + passed_on) for first in kept[:1]] + kept[1:]


def read(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> list[Reading]:
    """A reading of each file or sheet, with its table or its questions."""
    readings = usable(survey(files, answers))
    _check_answers_were_used(readings, answers)
    return readings


def load(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> Fleet:
    return fleet_of(read(files, answers))


def fleet_of(readings: Sequence[Reading]) -> Fleet:
    """The tables end to end; `store.merged_fleet` allows for overlap. Raises any open questions."""
    require_answers([question for reading in readings for question in reading.questions])
    tables = [reading.table for reading in readings if reading.table]
    return assemble(tables, list(dict.fromkeys(note for reading in readings for note in reading.notes)))


def require_answers(questions: Sequence[Question]) -> None:
    if questions:
        raise InputError("\n".join(f"{q.message} Answer with {q.flag}" for q in questions))


def learned(readings: Sequence[Reading]) -> Answers:
    """What to remember for next week: answers tied to each table's headers, and not to a file's name."""
    scopes: dict[str, dict[str, str]] = {}
    for reading in readings:
        twins = [other.understood for other in readings if other.signature == reading.signature]
        agreed = {t: a for t, a in reading.learned.items() if all(twin.get(t, a) == a for twin in twins)}
        scopes.setdefault(reading.signature, {}).update(agreed)
    return Answers({signature: known for signature, known in scopes.items() if known})


def rejected_rows(readings: Sequence[Reading]) -> pd.DataFrame:
    tables = [reading.rejected for reading in readings if len(reading.rejected)]
    return pd.concat(tables, ignore_index=True).fillna("") if tables else pd.DataFrame(columns=REJECTED_COLUMNS)


def _check_answers_were_used(readings: Sequence[Reading], answers: Answers) -> None:
    """A mistyped column name must not leave the guess standing in silence."""
    for topic, name in answers.within(EVERY_TABLE).items():
        if topic.startswith("column ") and name and not any(header_named(name, r.preview) for r in readings):
            headers = dict.fromkeys(header for reading in readings for header in reading.preview)
            raise InputError(f"{flag(topic, name)} names no column. The columns are {listed(headers, 30)}.")


def _finish(draft: Draft, beside_a_log: bool) -> Reading:
    opened, context = draft.opened, draft.opened.context
    outcome: dict[str, Any] = {"problem": draft.problem}
    if "table" not in context.understood and context.answers.get("table") == SKIP:
        context.learn("table", SKIP)
        context.notes.clear()
        context.inform("This table was not read, as you chose (--table).")
    if context.understood.get("table") == SKIP:
        context.questions.clear()
        outcome = {}
    elif draft.grid:
        try:
            cells, roles = draft.grid.cells, draft.roles
            kind = shape.find_kind(cells, roles, shape.Setting(draft.kind, opened.name, beside_a_log), context)
            layout = shape.find_layout(cells, roles, context) if kind is Kind.LOG else None
            aids = {role: roles[role] for role in ("time_of_day", "year", "unit_of_row") if role in roles}
            if not context.questions and not (kind is Kind.USAGE and "asset" in roles and shape.month_columns(cells)):
                roles = shape.columns_of(layout or kind, cells, roles, context)
            if not context.questions:
                found = tidy(Assignment(draft.grid, kind, layout, roles, aids, (), opened.name), context)
                outcome = vars(found) | {"proposal": found.table, "table": None if context.questions else found.table}
                del outcome["absent"]
        except InputError as error:
            outcome = {"problem": str(error)}
    return Reading(
        opened.file.name,
        draft.sheet_name or None,
        context.place,
        opened.signature,
        context.understood,
        context.learned,
        tuple(context.questions.values()),
        tuple(context.notes),
        draft.grid.cells.head(PREVIEW_ROWS) if draft.grid else pd.DataFrame(),
        **outcome,
    )
