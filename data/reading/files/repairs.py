"""The cells of a worksheet that mean something other than what was loaded."""

from dataclasses import replace

import pandas as pd

from data.reading.files.scan import cell_name
from data.reading.files.sheet import Sheet
from data.reading.files.workbook import Worksheet, fill_merged
from data.reading.parsing.cells import UNCALCULATED
from data.reading.parsing.dates import DATE_SYSTEM
from data.reading.questions.context import ReadContext, listed

_TIME = r"\d\d:\d\d:\d\d(?:\.\d+)?"
_EARLY_DATE = rf"19[01]\d-\d\d-\d\d(?: {_TIME})?"  # before 1920, which as a duration is under 175,000 hours


def repaired(worksheet: Worksheet, context: ReadContext) -> Sheet:
    """Return the sheet with merged cells filled, long durations restored and formulas without a value marked."""
    scan = worksheet.scan
    if scan.errors:
        names = listed([cell_name(cell) for cell in scan.errors])
        context.warn(f"A formula's error was read as an empty cell in {names}.", "formula_error")
    if context.first_rules:
        return worksheet.sheet
    if worksheet.from_1904:
        context.understood[DATE_SYSTEM] = "1904"
    cells = worksheet.sheet.cells.apply(_as_durations, from_1904=worksheet.from_1904)
    fill_merged(cells, worksheet.columns, scan.merged)
    _mark_uncalculated(cells, worksheet, context)
    return replace(worksheet.sheet, cells=cells)


def _as_durations(column: pd.Series, from_1904: bool) -> pd.Series:
    """Restore durations of 24 hours or more in the format h:mm, which are loaded as dates early in 1900."""
    early = column.str.fullmatch(_EARLY_DATE)
    if not early.any() or (column.str.match(r"\d{4}-\d\d-") & ~early).any():
        return column
    stamps = pd.to_datetime(column[early], format="ISO8601", errors="coerce").dropna()
    has_times = (column.str.fullmatch(_TIME) & column.ne("00:00:00")).any()
    if stamps.dt.normalize().nunique() + has_times < 2:  # a placeholder date, or the day given to bare times
        return column
    leap_day = pd.to_timedelta((stamps >= "1900-03-01").astype(int), unit="D")  # spreadsheets count 29 February 1900
    lasted = stamps - pd.Timestamp("1904-01-01") if from_1904 else stamps - pd.Timestamp("1899-12-31") + leap_day
    hours = (lasted // pd.Timedelta(hours=1)).astype("str")
    return (hours + stamps.dt.strftime(":%M:%S")).reindex(column.index).fillna(column)


def _mark_uncalculated(cells: pd.DataFrame, worksheet: Worksheet, context: ReadContext) -> None:
    """Mark formulas without a value, which would otherwise read as a part still fitted or a cost of nothing."""
    found = [(r, c) for r, c in worksheet.scan.uncalculated if r + 1 in cells.index and c in worksheet.columns]
    if not found:
        return
    for column, at in pd.DataFrame(found, columns=["row", "column"]).groupby("column"):
        cells.loc[at["row"] + 1, worksheet.columns.get_loc(column)] = UNCALCULATED
    context.warn(
        f"The formulas in {listed([cell_name(cell) for cell in found])} were saved without their values. "
        "To have them read, open the workbook in a spreadsheet and save it again.",
        "formula_without_value",
    )
