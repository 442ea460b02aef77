"""Columns made from others: sums, joined names, the length of an outage, and the sheet or file as the asset."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import pandas as pd

from data.reading.columns.grid import Grid
from data.reading.columns.vocabulary import unit_in
from data.reading.parsing.dates import parse_dates
from data.reading.parsing.numbers import Numbers, decimal_marks
from data.reading.parsing.words import squash
from data.reading.questions.context import ReadContext

_MEASURED = ("cost", "downtime", "meter", "count", "quantity", "stock", "entry", "lead_time")
_PLACES = 6  # decimals kept, which hides the rounding errors of a sum


def header_named(name: str, headers: Collection[str]) -> str | None:
    """Return the header that an answer names, whatever its case and punctuation."""
    return name if name in headers else next((h for h in headers if squash(h) == squash(name)), None)


def operands(name: str, sign: str, headers: Collection[str]) -> list[str]:
    """Return the headers that `A+B` or `A-B` names, or none. The headers may hold the sign themselves."""
    for cut in (n for n, letter in enumerate(name) if letter == sign):
        if first := header_named(name[:cut].strip(), headers):
            rest = name[cut + 1 :].strip()
            last = header_named(rest, headers)
            if others := [last] if last else operands(rest, sign, headers):
                return [first, *others]
    return []


def with_column(grid: Grid, header: str, cells: pd.Series | str, is_number: bool = False) -> Grid:
    typed = grid.typed_numbers | {header} if is_number else grid.typed_numbers
    return replace(grid, cells=grid.cells.assign(**{header: cells}), typed_numbers=typed)


def with_sum(grid: Grid, role: str, parts: Sequence[str], context: ReadContext) -> tuple[Grid, str]:
    """Return the grid with a column that adds numbers or joins text, and that column's header."""
    header = "+".join(parts)
    if role not in _MEASURED:
        first, *others = (grid.cells[part] for part in parts)
        return with_column(grid, header, first.str.cat(others, sep=" ").str.strip()), header
    columns = {part: Numbers(grid.cells[part]) for part in parts}
    marks = decimal_marks(columns, grid.typed_numbers, context)
    unit = None if role == "cost" else unit_in(header) or ("hours" if role == "downtime" else None)
    read = {part: columns[part].values(marks[part], unit and (unit_in(part) or unit), unit) for part in parts}
    total = _text(pd.DataFrame({part: read[part]["value"] for part in parts}).sum(axis="columns", min_count=1))
    for part in parts:  # an unreadable cell stands in the sum as written, to be reported like any other
        total = total.mask(read[part]["unreadable"], grid.cells[part].set_axis(total.index))
    return with_column(grid, header, total.set_axis(grid.cells.index), is_number=True), header


def with_length(grid: Grid, end: str, start: str, context: ReadContext) -> tuple[Grid, str]:
    """Return the grid with a column of the hours from one date to another, and that column's header."""
    silent = ReadContext(context.place, context.answers)  # the order of dates is asked about when they are read
    dates = parse_dates({header: grid.cells[header] for header in (start, end)}, silent)
    if "date-order" in silent.questions:
        context.questions.setdefault("date-order", silent.questions["date-order"])
    hours = (dates[end]["value"] - dates[start]["value"]) / pd.Timedelta(hours=1)
    header = f"{end}-{start}"
    cells = (_text(hours) + " h").mask(hours.isna(), "").set_axis(grid.cells.index)
    return with_column(grid, header, cells, is_number=True), header


def _text(numbers: pd.Series) -> pd.Series:
    return numbers.round(_PLACES).astype("float64[pyarrow]").astype("string[pyarrow]").fillna("").astype("str")
