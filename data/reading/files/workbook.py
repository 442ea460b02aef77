"""XLSX, XLS, XLSB and ODS workbooks to cells."""

import datetime as dt
import io
import zipfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from data.model.notes import InputError
from data.reading.files import binary, limits, ods, xlsx
from data.reading.files.archive import open_archive, part_names
from data.reading.files.scan import Cell, SheetScan, WorkbookScan
from data.reading.files.sheet import Sheet
from data.reading.files.source import SourceFile

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, LookupError, RuntimeError, ValueError)


@dataclass(frozen=True, eq=False)
class Worksheet:
    """A sheet's cells as loaded, with what its workbook says of them."""

    sheet: Sheet
    scan: SheetScan
    columns: pd.Index  # where each column of the cells stands in the file, from 0
    from_1904: bool


def is_workbook(file: SourceFile) -> bool:
    return file.content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(file: SourceFile) -> list[Worksheet]:
    """Return every worksheet that has anything in it. The limits are checked before any is loaded."""
    try:
        scan = _scan(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(scan.content))
        worksheets = [
            _worksheet(book.get_sheet_by_name(entry.name), entry.visible != SheetVisibleEnum.Visible, scan, file.name)
            for entry in book.sheets_metadata
            if entry.typ == SheetTypeEnum.WorkSheet
        ]
    except _DAMAGE as error:
        raise InputError(
            f"{file.name} cannot be opened as a workbook: it is damaged, has a password, or is another kind "
            "of file. Save it again as XLSX or CSV."
        ) from error
    return [worksheet for worksheet in worksheets if not worksheet.sheet.cells.empty]


def fill_merged(cells: pd.DataFrame, columns: pd.Index, merged: Iterable[tuple[Cell, Cell]]) -> None:
    """Give each row of a merged range the value of its first cell."""
    for (first, column), (last, _) in merged:
        if first < last and first + 1 in cells.index and column in columns:
            position = columns.get_loc(column)
            cells.loc[first + 1 : last + 1, position] = cells.at[first + 1, position]


def _scan(file: SourceFile) -> WorkbookScan:
    if file.content.startswith(_COMPOUND_FILE):
        return binary.scan_xls(file)
    with open_archive(file) as archive:
        if xlsx.WORKBOOK_PART in part_names(archive):
            return xlsx.scan_xlsx(file, archive)
        if ods.CONTENT_PART in archive.namelist():
            return ods.scan_ods(file, archive)
        return binary.scan_xlsb(file, archive)


def _worksheet(source: CalamineSheet, hidden: bool, book: WorkbookScan, file: str) -> Worksheet:
    limits.check_shape(file, source.height, source.width)
    scan = book.sheets.get(source.name, SheetScan())
    top, left = source.start or (0, 0)
    blank = [""] * source.width
    filled = {n: row for n, row in enumerate(source.to_python(), top) if row != blank}
    rows = np.array([scan.rows[n] for n in filled] if scan.rows else list(filled), int)
    columns = pd.Index(range(left, left + source.width))
    columns = pd.Index(scan.columns)[columns] if scan.columns else columns
    values = pd.DataFrame(filled.values(), rows + 1, dtype=object)
    fill_merged(values, columns, source.merged_cell_ranges or ())
    cells = pd.DataFrame({n: pd.Series(map(_text, column), dtype="str") for n, column in values.items()})
    typed = [n for n, column in values.items() if any(type(v) is float and v % 1 for v in column)]
    sheet = Sheet(source.name, cells.set_axis(values.index), hidden, frozenset(typed))
    return Worksheet(sheet, scan, columns, book.from_1904)


def _text(value: object) -> str:
    match value:
        case str():
            return value.strip()
        case float():
            return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
        case dt.timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case dt.datetime():  # a workbook's times are fractions of a day, often a hair short of the second
            return f"{value + dt.timedelta(seconds=0.5 * (value.year < 9999)):%Y-%m-%d %H:%M:%S}"
        case _:
            return str(value)
