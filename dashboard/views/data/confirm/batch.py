"""Tables with the same headers, which are shown as one and answered together."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from dashboard.output.notes import NoteGroup, in_view, ranked
from data.merging import merged_fleet
from data.model.notes import InputError
from data.model.row_count import RowCount
from data.model.tables import Kind, Table
from data.reading import Answers, Question, Reading, rejected_rows
from data.reading.answer_check import check_answers
from data.reading.parsing.event_codes import code_of
from data.reading.questions.answers import EVERY_TABLE, OTHER_CODES
from data.reading.rows.event_kinds import MOST_CODES

Given = dict[str, dict[str, str]]  # a user's answers by scope, then by topic


@dataclass(frozen=True, eq=False)
class Batch:
    """Tables with the same headers, which share one card.

    `shared` is the header signature under which their answers are kept, or None if a table on another card has it too.
    """

    readings: tuple[Reading, ...]
    shared: str | None

    @property
    def first(self) -> Reading:
        return self.readings[0]

    @property
    def places(self) -> list[str]:
        return [reading.place for reading in self.readings]

    @cached_property
    def understood(self) -> dict[str, str]:
        """The choices in force. Where the tables differ, that of the first."""
        return {topic: value for reading in self.readings[::-1] for topic, value in reading.understood.items()}

    @cached_property
    def questions(self) -> list[Question]:
        """Each topic once, as the largest table asks it, with the suggestions of all the tables that raise it."""
        found: dict[str, Question] = {}
        for reading in sorted(self.readings, key=lambda reading: -reading.rows.read):
            for question in reading.questions:
                first = found.get(question.topic, replace(question, suggested={}))
                found[question.topic] = replace(first, suggested={**self._code_by_code(question), **first.suggested})
        return list(found.values())

    def _code_by_code(self, question: Question) -> dict[str, str]:
        """Return the suggestion with "every other code" spelt out, so that a later export's new code is asked about."""
        suggested, others = dict(question.suggested), f"event {OTHER_CODES}"
        if others not in suggested or not 0 < len(self.codes) < MOST_CODES:
            return suggested
        rest = suggested.pop(others)
        return {topic: rest for topic in self.codes if self.understood.get(topic) == rest} | suggested

    @cached_property
    def notes(self) -> list[NoteGroup]:
        return ranked(note for reading in self.readings for note in reading.notes)

    @property
    def warnings(self) -> list[NoteGroup]:
        """The few notes that can move the figures most."""
        return in_view(self.notes)

    @cached_property
    def codes(self) -> dict[str, int]:
        """Rows under each event code, by its answer topic, the commonest first."""
        counts = Counter[str]()
        for reading in self.readings:
            counts.update({f"event {code_of(code)}": rows for code, rows in reading.codes.items()})
        return dict(counts.most_common())

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Each event code as the files write it, by `code_of`."""
        return {code_of(code): code for reading in self.readings[::-1] for code in reading.codes}

    @cached_property
    def rows(self) -> RowCount:
        return sum((reading.rows for reading in self.readings), RowCount())

    @cached_property
    def rejected(self) -> pd.DataFrame:
        return rejected_rows(self.readings)

    @cached_property
    def table(self) -> Table | None:
        """The proposed tables as one, in which a record that several logs hold stands once."""
        proposed = [replace(r, table=r.proposal, questions=()) for r in self.readings if r.proposal]
        tables = [reading.table for reading in proposed if reading.table]
        if len(tables) < 2:
            return next(iter(tables), None)
        if tables[0].kind is Kind.LOG:
            try:
                fleet = merged_fleet(proposed)
                return replace(tables[0], rows=fleet.log, unit=fleet.unit)
            except InputError:
                return None  # the attempt to import them gives the reason
        return replace(tables[0], rows=pd.concat([table.rows for table in tables], ignore_index=True))

    def cells(self, header: str) -> pd.Series:
        """One column of all the tables, as written."""
        return pd.concat(reading.cells[header] for reading in self.readings if header in reading.cells)

    def kept_cells(self, header: str) -> pd.Series:
        """As `cells`, without the rows that were left out."""
        kept = [r.cells[header].drop(r.rejected["row"], errors="ignore") for r in self.readings if header in r.cells]
        return pd.concat(kept, ignore_index=True)

    def faulty_filters(self, given: Given) -> dict[str, str]:
        """Return the error, by topic, of each filter in `given` that names a value which no row has.

        A remembered filter is not in `given`, and is not checked: a later export may well lack its value.
        """
        scopes = [self.shared] if self.shared else self.places
        topics = {t: v for scope in scopes for t, v in given.get(scope, {}).items() if t.startswith("where ")}
        errors = {}
        for topic, value in topics.items():
            try:
                check_answers(self.readings, Answers({EVERY_TABLE: {topic: value}}))
            except InputError as error:
                errors[topic] = str(error)
        return errors

    def answer(self, given: Given, answers: Mapping[str, str]) -> None:
        """Record `answers` for every table of the batch."""
        if self.shared:
            given.setdefault(self.shared, {}).update(answers)
        for place in self.places:
            if not self.shared:
                given.setdefault(place, {}).update(answers)
            elif place in given:
                given[place] = {topic: value for topic, value in given[place].items() if topic not in answers}


def batches(readings: Sequence[Reading], apart: frozenset[str] = frozenset()) -> list[Batch]:
    """Group readings by their headers, logs first and skipped sheets last. A place in `apart` gets its own batch."""
    groups: dict[object, list[Reading]] = defaultdict(list)
    for reading in readings:
        alone = reading.place in apart or reading.problem or not reading.signature
        form = reading.signature, reading.understood.get("table"), reading.understood.get("layout")
        groups[reading.place if alone else form].append(reading)
    holders = Counter(reading.signature for reading in readings)
    found = [
        Batch(tuple(group), (group[0].signature or None) if holders[group[0].signature] == len(group) else None)
        for group in groups.values()
    ]
    return sorted(found, key=lambda batch: (batch.first.skipped, batch.understood.get("table", Kind.LOG) != Kind.LOG))


def has_faulty_filter(readings: Sequence[Reading], given: Given) -> bool:
    """Whether a filter in `given` names a value which no row has."""
    return any(batch.faulty_filters(given) for batch in batches(readings))


def accept_suggestions(readings: Sequence[Reading], given: Given) -> None:
    """Answer every open question as the reader suggests."""
    for batch in batches(readings):
        for question in batch.questions:
            batch.answer(given, question.suggested)
