"""Logs for the tests of what a row is."""

from pathlib import Path

import pandas as pd

from data.reading import Answers, SourceFile, read
from tests.data.reading.exports import csv_file

CASES = Path(__file__).parents[2] / "cases"


def case(name):
    return SourceFile.from_path(CASES / "reading" / name)


def log_of(columns, name="export.csv"):
    """A log of five assets with a row every third day. A column is a list, or counts by value; short ones repeat."""
    columns = {h: shuffled(c) if isinstance(c, dict) else c for h, c in columns.items()}
    length = max(map(len, columns.values()))
    days = pd.date_range("2023-01-02", periods=length, freq="3D").strftime("%Y-%m-%d")
    columns = {"Date": days, "Asset": [f"A{n}" for n in range(1, 6)]} | columns
    return csv_file([list(columns), *([c[n % len(c)] for c in columns.values()] for n in range(length))], name)


def shuffled(counts):
    return pd.Series([value for value, n in counts.items() for _ in range(n)]).sample(frac=1, random_state=0).tolist()


def answered(file, answers=None):
    (only,) = read([file], Answers({"": answers or {}}))
    return only


def accepted(file, answers=None):
    """The reading after the suggested answers to its one question."""
    (question,) = answered(file, answers).questions
    found = answered(file, (answers or {}) | dict(question.suggested))
    assert not found.questions
    return found


def note(found, code):
    (only,) = [note for note in found.notes if note.code == code]
    return only


def warnings(found):
    return [note.code for note in found.notes if note.level == "warning"]
