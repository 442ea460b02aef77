"""Files to readings, and readings to a fleet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from data.model.notes import InputError, Note, Remedy
from data.model.row_count import RowCount
from data.model.tables import Table
from data.reading.answer_check import check_answers
from data.reading.columns.assignment import Assignment
from data.reading.columns.choice import assign
from data.reading.columns.drafts import Draft, draft
from data.reading.columns.file_set import settings_of
from data.reading.columns.opening import Opened, open_file
from data.reading.columns.sheets import choose_sheets
from data.reading.components import shared_rules
from data.reading.files.source import SourceFile
from data.reading.questions.answers import NO_ANSWERS, SKIP, Answers, OpenQuestions, Question
from data.reading.questions.context import ReadContext, listed
from data.reading.rows.replacements import without_repeated_failures
from data.reading.rows.tidy import Tidied, tidy
from data.reading.rows.validator import REJECTED_COLUMNS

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
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)  # all the records, with any derived columns
    absent: Mapping[str, set[str]] = field(default_factory=dict)  # by filter, its values that no row has
    remedy: Remedy | None = None  # for the `problem`

    @property
    def skipped(self) -> bool:
        return self.understood.get("table") == SKIP


@dataclass(eq=False)
class _Progress:
    """How far the reading of one sheet has come."""

    opened: Opened
    context: ReadContext
    draft: Draft | None = None
    assignment: Assignment | None = None
    tidied: Tidied | None = None
    error: InputError | None = None


def survey(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> list[Reading]:
    """Read every file and sheet, recording each one's problem instead of raising it.

    Parameters
    ----------
    files
        Failure logs, and any tables of usage, assets and components.
    answers
        Answers to questions about them.

    Returns
    -------
    list of Reading
        One for each file or sheet, skipped ones included.

    Examples
    --------
    >>> survey([SourceFile("empty.csv", b"")])[0].problem is None
    False
    """
    sheets = [sheet for file in files for sheet in _open(file, answers)]
    settings = settings_of([sheet.draft for sheet in sheets if sheet.draft and not sheet.draft.skipped])
    for sheet in sheets:
        if sheet.draft in settings:
            sheet.assignment = assign(sheet.draft, settings[sheet.draft])
            _tidy(sheet)
    if rules := shared_rules([sheet.context for sheet in sheets]):
        for sheet in sheets:
            if sheet.context.texts is not None:
                _tidy(sheet, {"component-rules": rules})
    tables = [sheet.tidied.table for sheet in sheets if sheet.tidied]
    for sheet in sheets:
        if sheet.tidied:
            sheet.tidied = without_repeated_failures(sheet.tidied, tables, sheet.context)
    return _with_fleet_effects([_reading(sheet) for sheet in sheets])


def usable(readings: Sequence[Reading]) -> list[Reading]:
    """Drop the skipped sheets, and raise InputError if another has a problem.

    Parameters
    ----------
    readings
        As `survey` returns them.

    Returns
    -------
    list of Reading
        The others. The first also has the notes of the skipped sheets.

    Examples
    --------
    >>> log = SourceFile("log.csv", b"date,asset\\n2025-01-15,A\\n")
    >>> len(usable(survey([log])))
    1
    """
    kept = [reading for reading in readings if not reading.skipped or reading.questions]
    if faulty := next((reading for reading in kept if reading.problem), None):
        raise InputError(str(faulty.problem), faulty.remedy)
    if readings and not kept:
        raise InputError(f"Nothing is left to read: {listed([r.place for r in readings])} would be skipped.")
    return _with_notes(kept, [note for reading in readings if reading not in kept for note in reading.notes])


def read(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> list[Reading]:
    """Read files. Raises InputError if one is unreadable, or if an answer fits none.

    Parameters
    ----------
    files
        Failure logs, and any tables of usage, assets and components.
    answers
        Answers to questions about them.

    Returns
    -------
    list of Reading
        One for each file or sheet, with its table or its questions.

    Examples
    --------
    >>> log = SourceFile("log.csv", b"date,asset\\n2025-01-15,A\\n")
    >>> read([log])[0].rows.failures
    1
    """
    surveyed = survey(files, answers)
    readings = usable(surveyed)
    return _with_notes(readings, check_answers(surveyed, answers))


def require_answers(questions: Sequence[Question]) -> None:
    if questions:
        raise OpenQuestions(questions)


def learned(readings: Sequence[Reading]) -> Answers:
    """Return the answers to remember for the next export.

    Parameters
    ----------
    readings
        As `read` returns them.

    Returns
    -------
    Answers
        Tied to each table's headers, and not to a file's name.

    Examples
    --------
    >>> log = SourceFile("log.csv", b"date,asset\\n15/01/2025,A\\n")
    >>> [known["date-order"] for known in learned(read([log])).scopes.values()]
    ['dmy']
    """
    scopes: dict[str, dict[str, str]] = {}
    for reading in readings:
        twins = [other.understood for other in readings if other.signature == reading.signature]
        agreed = {t: a for t, a in reading.learned.items() if all(twin.get(t, a) == a for twin in twins)}
        scopes.setdefault(reading.signature, {}).update(agreed)
    return Answers({signature: known for signature, known in scopes.items() if known})


def rejected_rows(readings: Sequence[Reading]) -> pd.DataFrame:
    """Return the rows that were left out.

    Parameters
    ----------
    readings
        As `read` returns them.

    Returns
    -------
    DataFrame
        Each such row with its cause.

    Examples
    --------
    >>> log = SourceFile("log.csv", b"date,asset\\n2025-01-15,A\\n2025-01-16,B\\nsoon,A\\n")
    >>> len(rejected_rows(read([log])))
    1
    """
    tables = [reading.rejected for reading in readings if len(reading.rejected)]
    return pd.concat(tables, ignore_index=True).fillna("") if tables else pd.DataFrame(columns=REJECTED_COLUMNS)


def _with_notes(readings: list[Reading], notes: Sequence[Note]) -> list[Reading]:
    """Return the readings with these notes added to the first."""
    return [replace(first, notes=(*first.notes, *notes)) for first in readings[:1]] + readings[1:]


def _open(file: SourceFile, answers: Answers) -> list[_Progress]:
    """Draft each sheet of a file, and mark those that are not to be read."""
    sheets = [_Progress(opened, opened.context) for opened in open_file(file, answers)]
    for sheet in sheets:
        try:
            sheet.draft = draft(sheet.opened)
        except InputError as error:
            sheet.error = error
    choose_sheets({sheet.opened: sheet.draft for sheet in sheets}, file, answers)
    for sheet in sheets:
        context = sheet.context
        if "table" not in context.understood and context.answers.get("table") == SKIP:
            context.learn("table", SKIP)
            context.notes.clear()
            context.inform("This table was not read, as you chose.", "table_skipped", Remedy("table"))
        if context.understood.get("table") == SKIP:
            context.questions.clear()
            sheet.error = None
    return sheets


def _tidy(sheet: _Progress, more_answers: Mapping[str, str] | None = None) -> None:
    """Read a sheet's rows, starting each time from what was known of its columns."""
    if sheet.assignment:
        sheet.context = sheet.opened.context.fork(more_answers or {})
        try:
            sheet.tidied = tidy(sheet.assignment, sheet.context)
        except InputError as error:
            # Rows that fail under a suggested answer may be read well under the right one.
            sheet.error = None if sheet.context.questions else error


def _with_fleet_effects(readings: list[Reading]) -> list[Reading]:
    """Scale the effect of each log's notes by its share of all the logs' rows."""
    total = sum(reading.rows.read for reading in readings)

    def scaled(note: Note, rows: int) -> Note:
        return replace(note, effect=note.effect * rows / total) if note.effect and rows else note

    return [replace(r, notes=tuple(scaled(note, r.rows.read) for note in r.notes)) for r in readings]


def _reading(sheet: _Progress) -> Reading:
    context, tidied = sheet.context, sheet.tidied
    cells = sheet.draft.grid.cells if sheet.draft else pd.DataFrame()
    reading = Reading(
        sheet.opened.file.name,
        sheet.opened.sheet_name or None,
        context.place,
        sheet.opened.signature,
        context.understood,
        {topic: answer for topic, answer in context.learned.items() if topic not in context.questions},
        tuple(context.questions.values()),
        tuple(context.notes),
        cells.head(PREVIEW_ROWS),
        problem=str(sheet.error) if sheet.error else None,
        remedy=sheet.error.remedy if sheet.error else None,
        cells=cells,
    )
    if not tidied:
        return reading
    reading = replace(reading, **vars(tidied), proposal=tidied.table)
    return replace(reading, table=None) if context.questions else reading
