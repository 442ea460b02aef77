"""The cells of each role to names, dates and numbers."""

import pandas as pd

from data.reading.columns.grid import Grid
from data.reading.columns.roles import Roles
from data.reading.columns.vocabulary import squash, unit_in
from data.reading.parsing.cells import tidy_names
from data.reading.parsing.dates import parse_dates
from data.reading.parsing.numbers import Numbers, decimal_marks
from data.reading.questions.answers import flag
from data.reading.questions.context import ReadContext
from data.reading.rows.validator import RowValidator
from data.tables import COLUMNS, DATE, NUMBER, TEXT, Kind
from data.units import UNNAMED

_FIXED_UNITS = {"downtime": "hours", "lead_time": "days"}
_YEARS = (1901, 2100)  # systems write 1900 for "unknown"


def read_names(kind: Kind, validator: RowValidator) -> pd.DataFrame:
    names = {role: validator.cells[validator.roles[role]] for role in _roles(kind, TEXT, validator) if role != "event"}
    tidied = {role: cells if role == "notes" else tidy_names(cells) for role, cells in names.items()}
    return pd.DataFrame(tidied, index=validator.cells.index)


def read_dates(kind: Kind, validator: RowValidator, roles: Roles) -> pd.DataFrame:
    """A column for each dated role, and `month_only` for the rows whose date is no more than a month."""
    headers = {role: validator.roles[role] for role in _roles(kind, DATE, validator)}
    cells = {header: validator.cells[header] for header in headers.values()}
    if "date" in headers:
        cells[headers["date"]] = _joined(cells[headers["date"]], validator.cells, roles)
    parsed = parse_dates({h: c.set_axis(validator.file_rows) for h, c in cells.items()}, validator.context)
    dates = pd.DataFrame({"month_only": False}, index=validator.cells.index)
    for role, header in headers.items():
        dates[role] = value = parsed[header]["value"]
        validator.reject(parsed[header]["unreadable"], "is not a date", role)
        validator.reject(value.notna() & ~value.dt.year.between(*_YEARS), "is in an impossible year", role)
        if role == "date":
            dates["month_only"] = parsed[header]["month"]
        if kind is not Kind.USAGE:
            validator.doubt(parsed[header]["month"], role, "names only a month, and was read as its first day")
        _doubt_swapped_days(cells[header], value, role, validator)
    return dates


def _joined(date: pd.Series, cells: pd.DataFrame, roles: Roles) -> pd.Series:
    """A bare month with its year, and a bare day with its time, where those have columns of their own."""
    if "year" in roles and "month" in squash(str(date.name)):
        date = date.mask(date.str.fullmatch(r"\d\d?|\D+"), cells[roles["year"]] + "-" + date)
    if "time_of_day" in roles:
        time = cells[roles["time_of_day"]]
        is_bare = ~date.str.fullmatch(r"|.*:.*|\d{5}") & time.str.match(r"\d\d?:\d\d")
        date = date.mask(is_bare, date + " " + time)
    return date


def _doubt_swapped_days(cells: pd.Series, dates: pd.Series, role: str, validator: RowValidator) -> None:
    """A spreadsheet set to another country swaps day and month where it can, and leaves the rest as text."""
    if "date-order" not in validator.context.understood:
        return
    converted, early = cells.str.match(r"\d{4}-"), dates.dt.day <= 12
    if cells[converted].nunique() >= 3 and (converted == early)[dates.notna()].all():
        validator.doubt(
            converted,
            role,
            "may have had its day and month swapped by a spreadsheet: only days up to the 12th were "
            "converted from text. Check them against the source",
        )


def read_numbers(
    kind: Kind, grid: Grid, validator: RowValidator, unit_of_row: str | None, essential: set[str]
) -> tuple[pd.DataFrame, str | None]:
    """A column for each numeric role, and the table's unit. A bad cell costs its row only if `essential`."""
    headers = {role: validator.roles[role] for role in _roles(kind, NUMBER, validator)}
    cells = {header: grid.cells[header] for header in headers.values()}
    if unit_of_row and (measured := headers.get("meter", headers.get("downtime"))):
        bare = cells[measured].str.contains(r"\d$")
        cells[measured] = cells[measured].mask(bare, cells[measured] + " " + grid.cells[unit_of_row])
    columns = {header: Numbers(column) for header, column in cells.items()}
    marks = decimal_marks(columns, grid.typed_numbers, validator.context)
    unit = None
    if meter := headers.get("meter"):
        unit = _meter_unit(meter, columns[meter], validator.context)
    elif mtbf := headers.get("datasheet_mtbf"):
        unit = unit_in(mtbf) or columns[mtbf].written_unit()
    units = _FIXED_UNITS | dict.fromkeys(("meter", "entry", "datasheet_mtbf"), None if unit in UNNAMED else unit)
    numbers = pd.DataFrame(index=validator.cells.index)
    for role, header in headers.items():
        wanted = units.get(role)
        parsed = columns[header].values(marks[header], wanted and (unit_in(header) or wanted), wanted)
        numbers[role] = _screened(parsed, role, wanted, role in essential, validator)
    return numbers, unit


def _screened(parsed: pd.DataFrame, role: str, unit: str | None, essential: bool, validator: RowValidator) -> pd.Series:
    negative = (parsed["value"] < 0) & (role != "cost")
    faults = {"is not a number" + f" of {unit}" * bool(unit): parsed["unreadable"], "is negative": negative}
    for cause, bad in faults.items():
        if essential:
            validator.reject(bad, cause, role)
        else:
            validator.doubt(bad, role, f"{cause}. The record counts, without that value")
    return parsed["value"].mask(negative)


def _meter_unit(header: str, column: Numbers, context: ReadContext) -> str:
    """An answer names the unit only where the file does not."""
    if stated := unit_in(header) or column.written_unit():
        return stated
    unit = context.settle("unit", "time" if "time" in squash(header) else "age")
    if unit in UNNAMED and squash(header) not in UNNAMED:
        context.inform(
            f"{header} names no unit. Tables without one are taken to count as the others do, unless you "
            f"name it ({flag('unit', 'hours')})."
        )
    return unit


def _roles(kind: Kind, dtype: str, validator: RowValidator) -> list[str]:
    return [role for role in validator.roles if COLUMNS[kind].get(role) == dtype]
