"""The size of each ODS sheet, its merged cells, and its formulas without a value."""

import html
import re
import zipfile
from bisect import bisect_left
from dataclasses import dataclass, field

from data.reading.files import limits
from data.reading.files.archive import with_parts
from data.reading.files.scan import SheetScan, WorkbookScan
from data.reading.files.source import SourceFile

CONTENT_PART = "content.xml"
_TABLE_OR_ROW = re.compile(
    rb"<table:table(\s[^>]*)>|<table:table-row\b([^>]*?)(?:/>|>(.*?)(?:</table:table-row>|\Z))", re.S
)
_CELL = re.compile(rb"<table:((?:covered-)?table-cell)\b([^>]*?)(?:/>|>.*?(?:</table:\1>|\Z))", re.S)
_NAME = re.compile(rb"""table:name\s*=\s*(["'])(.*?)\1""")
_COUNT = re.compile(rb"""table:number-(\w+-\w+)\s*=\s*["'](\d+)["']""")


def scan_ods(file: SourceFile, archive: zipfile.ZipFile) -> WorkbookScan:
    """Measure an ODS file. A row or cell counts as often as it repeats, which may be a million times."""
    measure = _Measure(file.name)
    xml = archive.read(CONTENT_PART)
    shortened = _TABLE_OR_ROW.sub(measure.take, xml)
    measure.end_sheet()
    if any(sheet.columns for sheet in measure.sheets.values()):
        shortened = _without_empty_columns(shortened, measure.sheets)
    unpacked = len(xml) + measure.unpacked
    return WorkbookScan(with_parts(file, {CONTENT_PART: shortened}), measure.sheets, unpacked=unpacked)


def _without_empty_columns(xml: bytes, sheets: dict[str, SheetScan]) -> bytes:
    """Return the tables with only their `columns`, where they have those. A run of empty cells becomes shorter."""
    kept: list[int] | None = None
    column = 0

    def shorten_row(element: re.Match[bytes]) -> bytes:
        nonlocal kept, column
        if element[1] is not None:
            kept = sheets[_name(element[1])].columns
        column = 0
        return _CELL.sub(shorten_cell, element[0]) if kept else element[0]

    def shorten_cell(cell: re.Match[bytes]) -> bytes:
        nonlocal column
        first, column = column, column + _counts(cell[2]).get(b"columns-repeated", 1)
        count = bisect_left(kept or [], column) - bisect_left(kept or [], first)
        if count == column - first:
            return cell[0]
        return b'<table:table-cell table:number-columns-repeated="%d"/>' % count if count else b""

    return _TABLE_OR_ROW.sub(shorten_row, xml)


@dataclass
class _Measure:
    """Follows the tables and rows of a workbook in order, and checks the limits at each row."""

    file: str
    sheets: dict[str, SheetScan] = field(default_factory=dict)
    name: str = ""  # of the current sheet
    rows: list[int] = field(default_factory=list)  # its rows with a value
    row: int = 0
    columns: set[int] = field(default_factory=set)  # those with a value
    unpacked: int = 0

    @property
    def place(self) -> str:
        return f"{self.file}, sheet {self.name}"

    def take(self, element: re.Match[bytes]) -> bytes:
        """Return the element, or nothing for an empty row."""
        if element[1] is not None:
            self._start_sheet(element[1])
            return element[0]
        repeats = _counts(element[2]).get(b"rows-repeated", 1)
        first, size = self.row, self._take_cells(element[3] or b"")
        self.row += repeats
        if not size:
            return b""
        self.unpacked += repeats * size
        limits.check_unpacked_size(self.file, self.unpacked)
        limits.check_cells(self.place, len(self.rows) + repeats, len(self.columns))
        self.rows.extend(range(first, self.row))
        return element[0]

    def end_sheet(self) -> None:
        """Note the size of the current sheet, whose empty rows are gone, and whether its empty columns must go too."""
        if self.rows:
            scan = self.sheets[self.name]
            scan.measure(list(range(len(self.rows))), sorted({0} | self.columns), self.place)  # it loads from column A
            scan.rows = self.rows
        limits.check_workbook(self.file, sum(sheet.cells for sheet in self.sheets.values()))

    def _start_sheet(self, attributes: bytes) -> None:
        self.end_sheet()
        self.name, self.rows, self.row, self.columns = _name(attributes), [], 0, set()
        self.sheets[self.name] = SheetScan(self.rows)

    def _take_cells(self, row: bytes) -> int:
        """Note the row's merged cells and faulty formulas, and return the bytes of its values."""
        scan, column, size = self.sheets[self.name], 0, 0
        for cell in _CELL.finditer(row):
            attributes, at = cell[2], (self.row, column)
            counts = _counts(attributes)
            repeats, has_value = counts.get(b"columns-repeated", 1), b"value" in attributes
            column += repeats
            if has_value or b"table:formula" in attributes:
                limits.check_shape(self.place, 0, repeats)
                size += repeats * len(cell[0])
                self.columns.update(range(at[1], column))
            if (spanned := counts.get(b"rows-spanned", 1)) > 1:
                scan.merged.append((at, (self.row + spanned - 1, at[1])))
            if b'value-type="error"' in attributes:
                scan.errors.append(at)
            elif b"table:formula" in attributes and not has_value and b"<text:p" not in cell[0]:
                scan.uncalculated.append(at)
        return size


def _name(attributes: bytes) -> str:
    name = _NAME.search(attributes)
    return html.unescape(name[2].decode() if name else "")


def _counts(attributes: bytes) -> dict[bytes, int]:
    return {name: int(count) for name, count in _COUNT.findall(attributes)} if b"number-" in attributes else {}
