"""XLSX, XLS and ODS workbooks to cells."""

import datetime as dt
import io
import re
import zipfile
import zlib
from functools import reduce

import pandas as pd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from data.notes import InputError
from data.reading.files import limits
from data.reading.files.sheet import Sheet
from data.reading.files.source import SourceFile

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKSHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^>]* t="e"')
_LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"')
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)


def is_workbook(file: SourceFile) -> bool:
    return file.content.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(file: SourceFile) -> tuple[list[Sheet], list[str]]:
    """Every worksheet that has anything in it, and the cells that hold an error."""
    try:
        if file.content.startswith(_ZIP):
            _check_unpacked_size(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        sheets = [
            _sheet(book.get_sheet_by_name(entry.name), entry.visible != SheetVisibleEnum.Visible, file.name)
            for entry in book.sheets_metadata
            if entry.typ == SheetTypeEnum.WorkSheet
        ]
        return [sheet for sheet in sheets if not sheet.cells.empty], _error_cells(file)
    except _DAMAGE as error:
        raise InputError(
            f"{file.name} cannot be opened as a workbook: it is damaged, has a password, or is another kind "
            "of file. Save it again as XLSX or CSV."
        ) from error


def _check_unpacked_size(file: SourceFile) -> None:
    """A sheet is held as a full rectangle, so one stray cell in a far corner would exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(
                f"{file.name} unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 2**20:,} MB. "
                "Save it as CSV, or in parts."
            )
        for name in filter(_WORKSHEET.fullmatch, archive.namelist()):
            with archive.open(name) as part:
                last = _LAST_CELL.search(part.read(4096))
            if last and _column_number(last[1]) * int(last[2]) > limits.MAX_SHEET_CELLS:
                raise InputError(
                    f"{file.name} has a sheet that reaches cell {(last[1] + last[2]).decode()}, past the "
                    "limit "
                    f"of {limits.MAX_SHEET_CELLS:,} cells. Delete the unused rows and columns, or save it "
                    "as CSV."
                )


def _error_cells(file: SourceFile) -> list[str]:
    """Where formulas gave an error such as #REF!, which the cells' values do not show."""
    if not file.content.startswith(_ZIP):
        return []
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        sheets = (archive.read(name) for name in filter(_WORKSHEET.fullmatch, archive.namelist()))
        return [cell.decode() for sheet in sheets if b't="e"' in sheet for cell in _ERROR_CELL.findall(sheet)]


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _sheet(source: CalamineSheet, hidden: bool, file: str) -> Sheet:
    limits.check_shape(file, source.height, source.width)
    top, left = source.start or (0, 0)
    values = pd.DataFrame(source.to_python(), dtype=object)
    for (first, column), (last, _) in source.merged_cell_ranges or ():
        if first < last and 0 <= first - top < len(values) and column - left in values:
            values.iloc[first - top : last - top + 1, column - left] = values.iat[first - top, column - left]
    cells = pd.DataFrame({n: pd.Series(map(_text, column), dtype="str") for n, column in values.items()})
    typed = [n for n, column in values.items() if any(type(v) is float and v % 1 for v in column)]
    return Sheet(source.name, cells.set_axis(cells.index + top + 1), hidden, frozenset(typed))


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
