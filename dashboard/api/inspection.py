"""How files would be read, and the questions that they leave open."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from dashboard.api import remedies
from dashboard.api.answers import combined, parse_answers
from dashboard.api.inputs import Inputs, listed, source_files
from dashboard.api.questions import open_questions
from dashboard.output.documents import Document, plain_values, rows_document
from data.model.notes import InputError
from data.model.row_count import RowCount
from data.model.tables import Kind
from data.reading import NO_ANSWERS, OpenQuestions, Question, Reading, SourceFile, read, rejected_rows
from data.store import Store


class AmbiguousFiles(OpenQuestions):
    """The files can be read in more than one way.

    `questions` holds each open question, with its `message` and `options`. `suggested` holds the likeliest answers,
    together with those already given: if they are right, call again with `answers=error.suggested`.
    """

    def __init__(self, questions: Sequence[Question], suggested: dict[str, list[str]]) -> None:
        super().__init__(questions)
        self.suggested = suggested

    def __str__(self) -> str:
        return f"{super().__str__()}\nIf these suggestions are right, pass answers={self.suggested}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.questions, self.suggested)


@dataclass(frozen=True, eq=False)
class Inspection:
    """The proposed reading of some files: one of `readings` for each file or sheet."""

    files: Sequence[SourceFile]
    readings: Sequence[Reading]
    answers: Mapping[str, list[str]]
    paths: tuple[Path, ...]  # of the inputs that are files on disk

    @property
    def several_files(self) -> bool:
        """Whether an answer has to say which file it is for."""
        return len(self.files) > 1

    @cached_property
    def questions(self) -> list[Question]:
        """The open questions."""
        return open_questions(self.readings)

    @property
    def suggested(self) -> dict[str, list[str]]:
        """The answers given so far, and the likeliest for each open question."""
        pairs = [pair for question in self.questions for pair in remedies.suggestions(question, self.several_files)]
        return combined(self.answers, *({name.replace("-", "_"): text} for name, text in pairs))

    @property
    def rejected(self) -> pd.DataFrame:
        """The rows that were left out, each with its file, row and reason."""
        return rejected_rows(self.readings)

    def settled(self) -> Sequence[Reading]:
        """Return the readings, or raise AmbiguousFiles while a question is open."""
        if self.questions:
            raise AmbiguousFiles(self.questions, self.suggested)
        return self.readings

    def to_dict(self) -> Document:
        """Return the document of `fleetlife inspect --json`."""
        tables = [
            {
                "file": reading.file,
                "sheet": reading.sheet,
                "kind": reading.understood.get("table"),
                "layout": reading.understood.get("layout"),
                "columns": columns_by_role(reading),
                "unused": reading.unused,
            }
            for reading in self.readings
        ]
        questions = [
            {
                "code": question.code,
                "text": question.message,
                "choices": list(question.options),
                "suggested": remedies.suggested_flags(question, self.several_files),
            }
            for question in self.questions
        ]
        rows = rows_document(sum((reading.rows for reading in self.readings), RowCount()))
        return plain_values({"tables": tables, "questions": questions, "rows": rows})


def inspect(
    *logs: Inputs,
    usage: Inputs = None,
    assets: Inputs = None,
    components: Inputs = None,
    fleet: str | os.PathLike | None = None,
    answers: Mapping[str, Any] | None = None,
    **more_answers: Any,
) -> Inspection:
    r"""Show how files would be read, without analysing them. An open question is no error here.

    Parameters
    ----------
    logs, usage, assets, components, answers, more_answers
        As for `load_fleet`.
    fleet
        The path of a stored fleet whose remembered answers apply too.

    Returns
    -------
    Inspection
        With `questions`, `suggested`, `rejected` and `to_dict()`.

    Examples
    --------
    >>> inspect(b"asset,date\nA,03/04/2025\nB,05/06/2025\n").to_dict()["questions"][0]["code"]
    'date_order'
    """
    inputs = {None: listed(logs), Kind.USAGE: usage, Kind.ASSETS: assets, Kind.COMPONENTS: components}
    files = [file for kind, items in inputs.items() for file in source_files(items, kind)]
    if not files:
        raise InputError("There is nothing to read. Name a file.")
    given = combined(answers or {}, more_answers)
    remembered = Store(os.fspath(fleet)).answers() if fleet else NO_ANSWERS
    paths = tuple(Path(item).resolve() for item in listed([*inputs.values()]) if isinstance(item, str | os.PathLike))
    return Inspection(files, read(files, remembered | parse_answers(given, files)), given, paths)


def columns_by_role(reading: Reading) -> dict[str, str]:
    """Return the header of each role. Components that are found in free text have that text's header."""
    chosen = {"column component": reading.understood.get("components-from", "")}
    chosen |= {topic: header for topic, header in reading.understood.items() if header}
    columns = {topic: header for topic, header in chosen.items() if topic.startswith("column ") and header}
    return {topic.removeprefix("column "): header for topic, header in columns.items()}
