"""Operators' files, as they come, to tidy tables.

A file is opened into sheets of text (`opening`), cut down to its records (`grid`), its columns given
`roles` and its `shape` found, its cells read as `values`, and its rows put through the `validator`.
"""

from data.reading.files.source import SourceFile
from data.reading.plain import parse_numbers, read_grid
from data.reading.questions.answers import NO_ANSWERS, Answers, Question
from data.reading.reader import Reading, fleet_of, learned, load, read, rejected_rows, survey, usable

__all__ = [
    "NO_ANSWERS",
    "Answers",
    "Question",
    "Reading",
    "SourceFile",
    "fleet_of",
    "learned",
    "load",
    "parse_numbers",
    "read",
    "read_grid",
    "rejected_rows",
    "survey",
    "usable",
]
