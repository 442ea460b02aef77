"""The cells of each role to names, dates and numbers."""

from collections.abc import Iterable

import pandas as pd

from data.model.notes import InputError, Remedy
from data.model.tables import COLUMNS, DATE, METERED, NUMBER, TEXT, Kind
from data.model.units import UNNAMED
from data.reading.columns.assignment import Roles
from data.reading.columns.grid import Grid
from data.reading.columns.vocabulary import meanings, unit_in
from data.reading.parsing.cells import UNCALCULATED, tidy_names
from data.reading.parsing.dates import parse_dates
from data.reading.parsing.numbers import Numbers, decimal_marks
from data.reading.parsing.words import squash, words
from data.reading.questions.context import ReadContext
from data.reading.rows.swapped_dates import unswapped
from data.reading.rows.validator import RowValidator

_IDENTIFIERS = ("asset", "id", "serial")
_FIXED_UNITS = {"downtime": "hours"} | dict.fromkeys(
    ("lead_time", "order_interval", "repair_time", "change_days"), "days"
)
_YEARS = (1901, 2100)  # systems write 1900 for "unknown"
_MONTH_ONLY_EFFECT = 0.05  # half a month in a life of about a year


def read_names(kind: Kind, validator: RowValidator) -> pd.DataFrame:
    names = {role: validator.cells[validator.roles[role]] for role in _roles(kind, TEXT, validator) if role != "event"}
    _require_values([cells for role, cells in names.items() if role in ("asset", "component")], validator)
    tidied = {role: cells if role == "notes" else tidy_names(cells) for role, cells in names.items()}
    if not validator.context.first_rules:
        tidied |= {role: _as_identifiers(tidied[role], role, validator) for role in _IDENTIFIERS if role in tidied}
    return pd.DataFrame(tidied, index=validator.cells.index)


def _as_identifiers(names: pd.Series, role: str, validator: RowValidator) -> pd.Series:
    """Undo 501.0 for 501, and warn of 1.23E+11. Both come from programs that took an identifier for a number."""
    pointed = names[names.str.contains(".", regex=False)]
    consequence = "was turned into a rounded number, so different ones may look alike. Export the column as text"
    validator.doubt(pointed.str.fullmatch(r"\d\.\d+E\+\d\d"), role, consequence, "identifier_rounded")
    return names.str.removesuffix(".0") if len(pointed) and pointed.str.fullmatch(r"\d+\.0").all() else names


def read_dates(kind: Kind, validator: RowValidator, roles: Roles) -> pd.DataFrame:
    """Return a column for each dated role, and `month_only` for the rows whose date is no more than a month."""
    headers = {role: validator.roles[role] for role in _roles(kind, DATE, validator)}
    cells = {header: validator.cells[header] for header in headers.values()}
    _require_values(cells.values(), validator)
    if "date" in headers:
        cells[headers["date"]] = _joined(cells[headers["date"]], validator.cells, roles)
    parsed = parse_dates({h: c.set_axis(validator.file_rows) for h, c in cells.items()}, validator.context)
    dates = pd.DataFrame({"month_only": False}, index=validator.cells.index)
    for role, header in headers.items():
        value = parsed[header]["value"]
        if kind is Kind.ASSETS and not validator.context.first_rules:
            value = value.mask(_is_placeholder(value))
        validator.reject(parsed[header]["unreadable"], "is not a date", role, "unreadable date")
        impossible = value.notna() & ~value.dt.year.between(*_YEARS)
        validator.reject(impossible, "is in an impossible year", role, "impossible date")
        if role == "date":
            dates["month_only"] = parsed[header]["month"]
        if kind is not Kind.USAGE:
            validator.doubt(
                parsed[header]["month"],
                role,
                "names only a month, and was read as its first day",
                "month_only",
                effect=_MONTH_ONLY_EFFECT * float(parsed[header]["month"].mean()),
            )
        dates[role] = unswapped(cells[header], value, role, validator, kind is Kind.LOG)
    return dates


def _is_placeholder(dates: pd.Series) -> pd.Series:
    """Return which dates stand for "none", such as 1900-01-01 or 2099-12-31."""
    at_turn_of_year = (dates.dt.day_of_year == 1) | (dates.dt.day_of_year >= 364)
    return at_turn_of_year & ~dates.dt.year.between(_YEARS[0] + 1, _YEARS[1] - 2)


def _require_values(columns: Iterable[pd.Series], validator: RowValidator) -> None:
    """Refuse a needed column with formulas that have no value. The rows that have none are seldom a fair sample."""
    for column in columns:
        if (missing := column.eq(UNCALCULATED).to_numpy()).any():
            rows = validator.name(validator.cells.index[missing])
            raise InputError(
                f"{validator.context.place}: the formulas under {column.name} were saved without their values, in "
                f"{rows}. Open the workbook in a spreadsheet and save it again."
            )


def _joined(date: pd.Series, cells: pd.DataFrame, roles: Roles) -> pd.Series:
    """Return a bare month with its year, and a bare day with its time, where those have columns of their own."""
    if "year" in roles and "month" in squash(str(date.name)):
        date = date.mask(date.str.fullmatch(r"\d\d?|\D+"), cells[roles["year"]] + "-" + date)
    if "time_of_day" in roles:
        time = cells[roles["time_of_day"]]
        is_bare = ~date.str.fullmatch(r"|.*:.*|\d{5}") & time.str.match(r"\d\d?:\d\d")
        date = date.mask(is_bare, date + " " + time)
    return date


def read_numbers(
    kind: Kind, grid: Grid, validator: RowValidator, unit_of_row: str | None, essential: set[str]
) -> tuple[pd.DataFrame, str | None]:
    """Return a column for each numeric role, and the table's unit. A bad cell costs its row only if `essential`."""
    headers = {role: validator.roles[role] for role in _roles(kind, NUMBER, validator)}
    cells = {header: grid.cells[header] for header in headers.values()}
    _require_values([cells[header] for role, header in headers.items() if role in essential], validator)
    if unit_of_row and (measured := headers.get("meter", headers.get("downtime"))):
        bare = cells[measured].str.contains(r"\d$")
        cells[measured] = cells[measured].mask(bare, cells[measured] + " " + grid.cells[unit_of_row])
    columns = {header: Numbers(column, validator.context.first_rules) for header, column in cells.items()}
    marks = decimal_marks(columns, grid.typed_numbers, validator.context)
    unit = None
    if meter := headers.get("meter"):
        unit = _meter_unit(meter, columns[meter], validator.context)
    else:
        metered = [headers[role] for role in METERED if role in headers]
        unit = next(filter(None, (unit_in(header) or columns[header].written_unit() for header in metered)), None)
    units = _FIXED_UNITS | dict.fromkeys(METERED, None if unit in UNNAMED else unit)
    numbers = pd.DataFrame(index=validator.cells.index)
    for role, header in headers.items():
        wanted = units.get(role)
        parsed = columns[header].values(marks[header], wanted and (unit_in(header) or wanted), wanted)
        numbers[role] = _screened(parsed, role, wanted, role in essential, validator)
        _doubt_split_numbers(role, validator)
    return numbers, unit


def _screened(parsed: pd.DataFrame, role: str, unit: str | None, essential: bool, validator: RowValidator) -> pd.Series:
    negative = (parsed["value"] < 0) & (role != "cost")
    faults = {
        "unreadable number": ("is not a number" + f" of {unit}" * bool(unit), parsed["unreadable"]),
        "negative number": ("is negative", negative),
    }
    for reason, (cause, bad) in faults.items():
        if essential:
            validator.reject(bad, cause, role, reason)
        else:
            validator.doubt(bad, role, f"{cause}. The record counts, without that value", reason.replace(" ", "_"))
    return parsed["value"].mask(negative)


def _meter_unit(header: str, column: Numbers, context: ReadContext) -> str:
    """Return the meter's unit. An answer counts only where the file names none."""
    if stated := unit_in(header) or column.written_unit():
        return stated
    unit = context.settle("unit", "time" if "time" in squash(header) else "age")
    if unit in UNNAMED and squash(header) not in UNNAMED:
        context.inform(
            f"{header} names no unit. Tables without one are taken to count as the others do, unless you name it.",
            "unit_unnamed",
            Remedy("unit", _likely_unit(header, context)),
        )
    return unit


def _likely_unit(header: str, context: ReadContext) -> str | None:
    """Return an odometer's likely unit: miles where the month is written first, and else kilometres."""
    if not {"odometer", "odo", "distance"} & set(words(header)):
        return None
    return "miles" if context.understood.get("date-order") == "mdy" else "km"


def _doubt_split_numbers(role: str, validator: RowValidator) -> None:
    """Warn where an unquoted 9,135 may have become two cells, which goes unseen if the next column was empty."""
    cells = validator.column(role)
    following = validator.cells.iloc[:, validator.cells.columns.get_loc(cells.name) + 1 :]
    if validator.context.understood.get("separator") != "comma" or following.columns.empty:
        return
    rest = following.iloc[:, 0]
    if "notes" not in meanings(rest.name):
        return
    split = cells.str.fullmatch(r"[$€£]?[1-9]\d{0,2}") & rest.str.fullmatch(r"\d{3}(?:\.\d+)?")
    if split.any() and not cells.str.match(r"[$€£]?\d{4}").any():
        row = split.idxmax()
        consequence = (
            f"may be the start of {cells[row]},{rest[row]}, with its end under {rest.name}. "
            "If so, export the file without separators between thousands, or as XLSX"
        )
        validator.doubt(split, role, consequence, "number_split_at_comma")


def _roles(kind: Kind, dtype: str, validator: RowValidator) -> list[str]:
    return [role for role in validator.roles if COLUMNS[kind].get(role) == dtype]
