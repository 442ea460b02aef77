"""Files to readings, and readings to a fleet."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from data.fleet import Fleet, assemble
from data.notes import InputError, Note
from data.reading.answers import NO_ANSWERS, Answers, Question
from data.reading.source import SourceFile
from data.tables import COLUMNS, DATE, NUMBER, WHOLE_ASSET, Kind, Layout, Table, conform

UNITS = ("hours", "miles", "km", "cycles", "days", "megacycles", "time", "age")
CODES = {
    "1": "failure",
    "1.0": "failure",
    "failed": "failure",
    "replacement": "failure",
    "0": "running",
    "0.0": "running",
    "censored": "running",
}


@dataclass(frozen=True, eq=False)
class Reading:
    file: str
    sheet: str | None
    table: Table | None
    questions: tuple[Question, ...] = ()
    notes: tuple[Note, ...] = ()
    rejected: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["file", "row", "reason"]))


def read_grid(file: SourceFile, answers: Answers = NO_ANSWERS) -> pd.DataFrame:
    """The file's first table as text under its headers, indexed by row in the file."""
    stream = io.BytesIO(file.content)
    if file.content.startswith(b"PK"):
        cells = pd.read_excel(stream, dtype=str, engine="calamine", keep_default_na=False)
    else:
        cells = pd.read_csv(
            stream, dtype=str, keep_default_na=False, sep="\t" if b"\t" in file.content[:99] else ","
        )
    return cells.set_axis(cells.index + 2)


def parse_numbers(cells: pd.Series, answers: Answers = NO_ANSWERS) -> pd.Series:
    """A column of text as numbers, NaN where a cell is empty or no number."""
    return pd.to_numeric(cells, errors="coerce").astype(float)


def read(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> list[Reading]:
    return [Reading(file.name, None, _table(file)) for file in files]


def load(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS) -> Fleet:
    return assemble([reading.table for reading in read(files, answers) if reading.table])


def _table(file: SourceFile) -> Table:
    rows = read_grid(file).rename(columns=str.lower).rename(columns={"engine": "asset", "system": "asset"})
    unit = next((name for name in rows if name in UNITS), None)
    rows = rows.rename(columns={unit: "meter"}).assign(file=file.name, row=rows.index)
    kind = file.kind or (
        Kind.ASSETS
        if "in_service" in rows
        else Kind.COMPONENTS
        if not {"date", "meter", "installed"} & set(rows)
        else Kind.USAGE
        if set(rows) == {"asset", "date", "meter", "file", "row"}
        else Kind.LOG
    )
    if rows.empty:
        raise InputError(f"{file.name} has no rows.")
    for name in set(rows) & set(COLUMNS[kind]):
        if COLUMNS[kind][name] == DATE:
            rows[name] = pd.to_datetime(rows[name], format="ISO8601")
        elif COLUMNS[kind][name] == NUMBER:
            rows[name] = parse_numbers(rows[name])
    if kind is not Kind.LOG:
        return Table(kind, conform(kind, rows), None, unit)
    layout = (
        Layout.INSTALLATIONS
        if "installed" in rows
        else Layout.DATED
        if "date" in rows
        else Layout.BY_AGE
        if "asset" in rows
        else Layout.LIFE_TABLE
    )
    rows["component"] = rows.get("component", WHOLE_ASSET)
    rows["event"] = rows["event"].str.lower().replace(CODES) if "event" in rows else "failure"
    if layout is Layout.INSTALLATIONS:
        rows.loc[rows.removed.isna(), "event"] = "running"
    if layout is Layout.BY_AGE:
        rows["event"] = rows["event"].replace("running", "end")
    return Table(kind, conform(kind, rows), layout, unit)
