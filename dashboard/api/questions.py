"""The open questions of several tables, with those that one answer settles asked once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from dashboard.output import text
from data.model.tables import Kind
from data.reading import Question, Reading
from data.reading.questions.answers import EVERY_TABLE, FILE_NAME, NO_COLUMN, ONE_MACHINE, SHEET_NAME

_NO_HEADER = (NO_COLUMN, SHEET_NAME, FILE_NAME, ONE_MACHINE)  # answers about a column that fit any table


def open_questions(readings: Sequence[Reading]) -> list[Question]:
    """Return each question under the widest scope in which its suggestion changes no other table's reading."""
    alike = defaultdict(list)
    for reading in sorted(readings, key=lambda reading: -reading.rows.read):
        for question in reading.questions:
            alike[_widest_scope(question, reading, readings), question.topic].append(question)
    return [_as_one(questions, scope) for (scope, _), questions in alike.items()]


def _as_one(questions: Sequence[Question], scope: str) -> Question:
    """Return the largest table's question, with the suggestions of all."""
    first, others = questions[0], len(questions) - 1
    message = first.message + (f" The same is asked of {text.counted(others, 'more table')}." if others else "")
    suggested = {topic: answer for question in questions for topic, answer in question.suggested.items()}
    return replace(first, message=message, suggested=suggested, scope=scope)


def _widest_scope(question: Question, asker: Reading, readings: Sequence[Reading]) -> str:
    """Return every table, the asker's file or only its sheet: the first in which all tables agree."""
    if "table" not in question.suggested:  # for a whole workbook, this would also choose among its sheets
        for scope in (EVERY_TABLE, asker.file):
            others = [reading for reading in readings if scope in (EVERY_TABLE, reading.file) and reading is not asker]
            if all(_agrees(other, asker, *answer) for other in others for answer in question.suggested.items()):
                return scope
    return asker.place


def _agrees(other: Reading, asker: Reading, topic: str, answer: str) -> bool:
    """Whether a table has the asker's headers and no other answer, or is one that the answer cannot touch."""
    if other.signature == asker.signature:
        suggested = {topic: value for question in other.questions for topic, value in question.suggested.items()}
        return {**other.understood, **suggested}.get(topic, answer) == answer
    if other.understood.get("table") == Kind.LOG:
        return False
    is_header = topic.startswith("column ") and answer not in _NO_HEADER
    return answer not in other.preview if is_header else topic.startswith("event ")
