"""XLSX, XLS, XLSB and ODS workbooks to cells."""

import io
import pickle
import struct
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from data.model.notes import InputError
from data.reading.files import cell_loader, limits, ods, xls, xlsb, xlsx
from data.reading.files.archive import open_archive, part_names
from data.reading.files.scan import Cell, SheetScan, WorkbookScan
from data.reading.files.sheet import Sheet
from data.reading.files.source import SourceFile

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (  # what reading a damaged archive, compound file or record raises
    *(zipfile.BadZipFile, zlib.error, struct.error, OSError, EOFError),
    *(LookupError, RuntimeError, ValueError, ArithmeticError, AttributeError, TypeError),
)
_UNCAUGHT_ERROR = 1  # Python's exit status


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
        return list(_worksheets(io.BytesIO(_load(scan, file.name)), scan, file.name))
    except _DAMAGE as error:
        raise InputError(
            f"{file.name} cannot be opened as a workbook: it is damaged, has a password, or is another kind "
            "of file. Save it again as XLSX or CSV."
        ) from error


def fill_merged(cells: pd.DataFrame, columns: pd.Index, merged: Sequence[tuple[Cell, Cell]]) -> None:
    """Give each row of a merged range the value of its first cell."""
    if not merged:
        return
    ranges = pd.DataFrame([(column, a + 1, b + 1) for (a, column), (b, _) in merged], columns=["column", "top", "foot"])
    ranges = ranges[ranges["top"].isin(cells.index) & ranges["column"].isin(columns) & (ranges["top"] < ranges["foot"])]
    rows = cells.index.to_numpy()
    for column, found in ranges.sort_values("top").groupby("column"):
        tops, feet, position = found["top"].to_numpy(), found["foot"].to_numpy(), columns.get_loc(column)
        above = np.searchsorted(tops, rows, side="right") - 1
        sources = np.where((above >= 0) & (rows <= feet[above]), tops[above], rows)
        cells[position] = cells.loc[sources, position].set_axis(cells.index)


def _scan(file: SourceFile) -> WorkbookScan:
    if file.content.startswith(_COMPOUND_FILE):
        return xls.scan_xls(file)
    with open_archive(file) as archive:
        if xlsx.WORKBOOK_PART in part_names(archive):
            return xlsx.scan_xlsx(file, archive)
        if ods.CONTENT_PART in archive.namelist():
            return ods.scan_ods(file, archive)
        return xlsb.scan_xlsb(file, archive)


def _load(scan: WorkbookScan, file: str) -> bytes:
    """Return the output of `cell_loader`, which gets only the memory and time that the measured cells need."""
    cells = sum(sheet.cells for sheet in scan.sheets.values())
    memory, seconds = limits.loading_allowance(cells, scan.unpacked)
    too_large = InputError(f"{file} is damaged, or too large to load. Save it again as XLSX or CSV, or in parts.")
    try:
        done = subprocess.run(
            [sys.executable, "-I", "-S", cell_loader.__file__],
            input=pickle.dumps((sys.path, scan.content, memory, limits.MAX_UNPACKED_BYTES)),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=seconds,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise too_large from None
    except OSError as error:
        raise InputError(f"Cannot start the reading of {file}: {error.strerror}. Try again, or use CSV.") from error
    if done.returncode == _UNCAUGHT_ERROR:
        raise ValueError("The loader refused the workbook.")
    if done.returncode:
        raise too_large
    return done.stdout


def _worksheets(loaded: io.BytesIO, book: WorkbookScan, file: str) -> Iterator[Worksheet]:
    size = len(loaded.getvalue())
    while loaded.tell() < size:
        number, name, hidden, filled, left, width, merged = pickle.load(loaded)
        limits.check_cells(f"{file}, sheet {name}", len(filled), width)
        scan = book.sheets.get(name) or book.sheets.get(number) or SheetScan()
        rows = pd.Index(np.array(scan.rows)[filled] if scan.rows else filled) + 1
        columns = pd.Index(range(left, left + width))
        columns = pd.Index(scan.columns)[columns] if scan.columns else columns
        texts, typed = {}, set()
        for n in range(width):
            column, has_fractions = pickle.load(loaded)
            texts[n] = pd.Series(column, rows, dtype="str")
            typed |= {n} if has_fractions else set()
        cells = pd.DataFrame(texts)
        fill_merged(cells, columns, merged)
        yield Worksheet(Sheet(name, cells, hidden, frozenset(typed)), scan, columns, book.from_1904)
