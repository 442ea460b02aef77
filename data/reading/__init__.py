"""Operators' files, as they come, to tidy tables.

`files` opens them into sheets of text, and `parsing` reads cells. `columns` finds what each sheet is and which column
plays which role, and `rows` what each row is. Either may raise `questions`. `reader` runs these stages in turn.
"""

from data.reading.files.source import SourceFile
from data.reading.plain import parse_numbers, read_grid
from data.reading.questions.answers import NO_ANSWERS, Answers, OpenQuestions, Question
from data.reading.reader import Reading, learned, read, rejected_rows, survey, usable

__all__ = [
    "NO_ANSWERS",
    "Answers",
    "OpenQuestions",
    "Question",
    "Reading",
    "SourceFile",
    "learned",
    "parse_numbers",
    "read",
    "read_grid",
    "rejected_rows",
    "survey",
    "usable",
]
