"""Operators' files, as they come, to tidy tables."""

from data.reading.answers import NO_ANSWERS, Answers, Question
from data.reading.reader import Reading, load, parse_numbers, read, read_grid
from data.reading.source import SourceFile

__all__ = [
    "NO_ANSWERS",
    "Answers",
    "Question",
    "Reading",
    "SourceFile",
    "load",
    "parse_numbers",
    "read",
    "read_grid",
]
