"""The size of each XLSX sheet, its formulas without a value, and the workbook's date system."""

import re
import zipfile
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree

from data.reading.files import limits
from data.reading.files.archive import with_parts
from data.reading.files.scan import Cell, SheetScan, WorkbookScan, column_letters
from data.reading.files.source import SourceFile

WORKBOOK_PART = "xl/workbook.xml"
_WASTED_CELLS = 1_000_000  # empty cells that cost less to load than to take out
_CHUNK_BYTES = 2**22

_ADDRESS = re.compile(rb'( r=")([A-Z]{0,3})(\d{1,9})"')  # of a cell, or without letters of a row
_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*+>')
_FILLED_ROW = re.compile(rb' r="()(\d{1,9})"[^>/]*+>')
_CELL = re.compile(rb"<(?:\w+:)?c[ />]")
_ERROR = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>]* t="e"')
_UNCALCULATED = re.compile(  # a formula of type str may well give an empty text
    rb' r="([A-Z]{1,3})(\d{1,9})"(?![^>]* t="str")[^>/]*+>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)'
    rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></[\w:]+>)?\s*</"
)


def scan_xlsx(file: SourceFile, archive: zipfile.ZipFile) -> WorkbookScan:
    book = ElementTree.fromstring(archive.read(WORKBOOK_PART))
    sheets, changed = {}, {}
    for name, part in _sheet_parts(book, archive):
        xml = archive.read(part)
        sheets[name] = scan = _scan_sheet(xml, f"{file.name}, sheet {name}")
        if scan.rows and scan.columns:
            changed[part] = _renumbered(xml, scan.rows, scan.columns)
    from_1904 = any(settings.get("date1904") in ("1", "true") for settings in book.iterfind("{*}workbookPr"))
    return WorkbookScan(with_parts(file, changed), sheets, from_1904)


def _sheet_parts(book: ElementTree.Element, archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Yield each sheet's name, and the name of its part in the archive."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if part := parts.get("xl/" + targets.get(link, "").lower().removeprefix("/").removeprefix("xl/")):
            yield sheet.get("name", ""), part


def _scan_sheet(xml: bytes, place: str) -> SheetScan:
    """The size that a sheet declares may be missing or wrong, so it is taken from the cells."""
    scan = SheetScan()
    rows, columns = _lines_in_use(xml, _FILLED)
    if not rows:  # cells need not state their address, and then stand side by side
        rows = _lines_in_use(xml, _FILLED_ROW)[0]
        columns = list(range(max(len(_CELL.findall(row)) for row in xml.split(b"row>"))))
    if not rows or not columns:
        return scan
    height, width = rows[-1] - rows[0] + 1, columns[-1] - columns[0] + 1
    is_sparse = height * width > max(_WASTED_CELLS, 2 * len(rows) * len(columns))
    if is_sparse or width > limits.MAX_COLUMNS or height * width > limits.MAX_CELLS:
        scan.rows, scan.columns = rows, columns
    limits.check_cells(place, len(rows), len(columns))
    if b't="e"' in xml:
        scan.errors = [_cell(*address) for address in _ERROR.findall(xml)]
    if b"f>" in xml:
        scan.uncalculated = [_cell(*address) for address in _UNCALCULATED.findall(xml)]
    return scan


def _lines_in_use(xml: bytes, pattern: re.Pattern[bytes]) -> tuple[list[int], list[int]]:
    """Return the rows and the columns that hold a value, reading a piece at a time to spare memory."""
    letters, numbers = set[bytes](), set[bytes]()
    for start in range(0, len(xml), _CHUNK_BYTES):
        addresses = pattern.findall(xml, start, start + _CHUNK_BYTES + 1000)
        letters.update(letter for letter, _ in addresses)
        numbers.update(number for _, number in addresses)
    return sorted(int(number) - 1 for number in numbers), sorted(map(_column, letters))


def _renumbered(xml: bytes, rows: list[int], columns: list[int]) -> bytes:
    """Return the sheet with these rows and columns numbered without gaps. Any other holds no value."""
    row_of = {b"%d" % (row + 1): b'%d"' % new for new, row in enumerate(rows, 1)}
    column_of = {column_letters(old).encode(): column_letters(new).encode() for new, old in enumerate(columns)}
    return _ADDRESS.sub(lambda at: at[1] + (at[2] and column_of.get(at[2], b"A")) + row_of.get(at[3], b'1"'), xml)


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0) - 1


def _cell(letters: bytes, number: bytes) -> Cell:
    return int(number) - 1, _column(letters)
