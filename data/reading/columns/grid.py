"""The records of a sheet under their headers, without the titles, comments and totals around them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from data.model.notes import InputError
from data.model.tables import fold
from data.model.units import UNIT_OF_WORD
from data.reading.columns.header import SEARCHED_ROWS, find_header
from data.reading.columns.vocabulary import unit_in
from data.reading.files.sheet import Sheet
from data.reading.parsing.dates import is_date
from data.reading.questions.context import ReadContext, name_rows

_TOTAL = "(?:grand |sub-? ?|overall )?totals?|sum|summe|gesamt|gesamtergebnis|итого|всего|average|mean|count"
_TOTAL_ALONE = rf"(?:{_TOTAL})(?: (?:for|of) .*| ?[:(].*| rows| records)?|\*+"
_TOTAL_OF_SOMETHING = rf"(?:{_TOTAL}) .*|.* (?:{_TOTAL}):?"
_RULE = r"[-=_+|: ]*[-=_]{3}[-=_+|: ]*|`{3}\w*"


@dataclass(frozen=True, eq=False)
class Grid:
    cells: pd.DataFrame  # text under distinct headers, indexed by row in the file
    titles: str  # whatever stood above the header
    typed_numbers: frozenset[str]
    overflow: pd.Series


def top_rows(sheet: Sheet) -> list[list[str]]:
    return sheet.cells.reindex(range(1, SEARCHED_ROWS + 1), fill_value="").to_numpy().tolist()


def find_grid(sheet: Sheet, context: ReadContext) -> Grid:
    rows = top_rows(sheet)
    header = find_header(rows, context)
    titles = {n + 1: " ".join(filter(None, row)) for n, row in enumerate(rows[:header]) if any(row)}
    if titles:
        context.inform(f"Skipped {name_rows(titles)}, above the header.", "title_rows")
    body = sheet.cells.loc[header + 2 :]
    body = body[body.ne("").any(axis="columns") | body.index.isin(sheet.overflow)]
    body = _drop_non_data_rows(body, rows[header], context)
    if len(body) > 1 and body.shape[1] > 1 and _is_units(units := body.iloc[0].tolist()):
        context.inform(f"Row {body.index[0]} was read as the units of the columns.", "row_of_units")
        rows[header] = [_with_unit(name, unit) for name, unit in zip(rows[header], units, strict=True)]
        body = body.iloc[1:]
    if body.empty:
        raise InputError(f"{context.place} has a header and no records. Check the export's filters.")
    names = _distinct(rows[header])
    short = body.loc[body.index.intersection(sheet.short_rows)]
    short = short.index[short.ne("").sum(axis="columns") > 1]  # a lone cell is a footer, or is rejected later
    if len(short) and rows[header][-1]:
        message = f"There are fewer cells than headers in {name_rows(short)}. The last ones were taken to be empty."
        context.warn(message, "short_rows", effect=len(short) / len(body))
    used = [n for n in body if rows[header][n] or body[n].ne("").any()]
    return Grid(
        body[used].set_axis([names[n] for n in used], axis="columns"),
        " ".join(titles.values()),
        frozenset(names[n] for n in sheet.typed_numbers),
        pd.Series(sheet.overflow, dtype="str").reindex(body.index).dropna(),
    )


def _is_units(row: Sequence[str]) -> bool:
    return any(len(cell) > 1 or cell in ("h", "-") for cell in row) and all(
        re.fullmatch(r"[-$€£%]?|[(\[]\D*[)\]]", cell) or cell.lower() in UNIT_OF_WORD for cell in row
    )


def _with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit.strip('()[]')})" if unit_in(unit) not in (None, unit_in(header)) else header


def _distinct(headers: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for number, header in enumerate(headers, 1):
        name = " ".join(header.split()) or f"Column {number}"
        while seen[name]:
            seen[name] += 1
            name = f"{name} ({seen[name]})"
        seen[name] = 1
        names.append(name)
    return names


def _drop_non_data_rows(body: pd.DataFrame, header: Sequence[str], context: ReadContext) -> pd.DataFrame:
    """Drop the rows that are no records. Only those whose first filled cell looks suspect are examined."""
    first = body[0]
    for column in body.columns[1:]:
        if (blank := first.eq("")).any():
            first = first.mask(blank, body[column])
    names = "|".join(re.escape(name) for name in header if name)
    suspects = body[first.str.fullmatch(rf"(?:#.*|{_RULE}|{_TOTAL_ALONE}|{_TOTAL_OF_SOMETHING}|{names})", case=False)]
    if suspects.empty:
        return body
    first = first[suspects.index]
    filled = suspects.ne("").sum(axis="columns")
    sparse = filled < body.head(1000).ne("").sum(axis="columns").median()
    undated = ~_any_cell(suspects, is_date)
    no_values = undated & ~suspects.iloc[:, 1:].apply(lambda c: c.str.match(r"-?\d")).any(axis="columns")
    remark = first.str.match(r"#(?:\s|#|$)") | sparse | (body.shape[1] == 1)
    non_data = {
        "a repeated header": _repeats(suspects, header, context.place),
        "a comment or a ruled line": (first.str.startswith("#") & remark & no_values) | first.str.fullmatch(_RULE),
        "a total": undated
        & (
            first.str.fullmatch(_TOTAL_ALONE, case=False)
            | first.str.fullmatch(_TOTAL_OF_SOMETHING, case=False) & sparse
        ),
    }
    for what, found in non_data.items():
        if len(numbers := found.index[found].intersection(body.index)):
            context.inform(f"Skipped {name_rows(numbers)}: {what}.", "non_data_rows")
            body = body.drop(numbers)
    return body


def _any_cell(rows: pd.DataFrame, test: Callable[[str], bool]) -> pd.Series:
    """Return whether any cell of each row passes. A row is tested only until one does."""
    passed = pd.Series(False, index=rows.index)
    for _, column in rows.items():
        open_cells = column[~passed & column.str.contains(r"\d.*\d")]
        passed |= column.isin([cell for cell in open_cells.unique() if test(cell)])
    return passed


def _repeats(rows: pd.DataFrame, header: Sequence[str], place: str) -> pd.Series:
    names = [fold(name) for name in header]
    folded = rows.apply(lambda column: column.str.lower().str.replace(r"\s+", " ", regex=True))
    same = folded.eq(names).all(axis="columns")
    shuffled = (
        folded.isin(names).all(axis="columns") & folded.ne("").eq([bool(n) for n in names]).all(axis="columns") & ~same
    )
    if shuffled.any():
        raise InputError(
            f"{place}: row {shuffled.idxmax()} repeats the headers in another order. "
            "Put each table in a file or sheet of its own."
        )
    return same
