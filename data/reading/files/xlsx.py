"""The size of each XLSX sheet, its formulas without a value, and the workbook's date system."""

import re
import zipfile
from functools import reduce

from data.reading.files import limits
from data.reading.files.archive import elements, part_names, sheet_parts, unpacked_size, with_parts
from data.reading.files.scan import Cell, SheetScan, WorkbookScan, column_letters
from data.reading.files.source import SourceFile

WORKBOOK_PART = "xl/workbook.xml"
_CHUNK_BYTES = 2**22

_ADDRESS = re.compile(rb'( r=")([A-Z]{0,3})(\d{1,9})"(?=[^<>]*>)')  # of a cell, or without letters of a row
_FILLED = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>/]*+>')
_FILLED_ROW = re.compile(rb' r="()(\d{1,9})"[^>/]*+>')
_CELL = re.compile(rb"<(?:\w+:)?c[ />]")
_UNADDRESSED = re.compile(rb'[<:]c(?:>| (?![^>]*\br="))')
_ERROR = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^>]* t="e"')
_UNCALCULATED = re.compile(  # a formula of type str may well give an empty text
    rb' r="([A-Z]{1,3})(\d{1,9})"(?![^>]* t="str")[^>/]*+>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)'
    rb"\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></[\w:]+>)?\s*</"
)


def scan_xlsx(file: SourceFile, archive: zipfile.ZipFile) -> WorkbookScan:
    book = archive.read(part_names(archive)[WORKBOOK_PART])
    parts, sheets, changed = sheet_parts(archive, "xl/_rels/workbook.xml.rels"), {}, {}
    for sheet in elements(book, "sheet"):
        if part := parts.get(sheet.get("id", "")):
            xml, name = archive.read(part), sheet.get("name", "")
            sheets[name] = scan = _scan_sheet(xml, f"{file.name}, sheet {name}")
            limits.check_workbook(file.name, sum(one.cells for one in sheets.values()))
            if scan.rows and scan.columns:
                changed[part] = _renumbered(xml, scan.rows, scan.columns)
    from_1904 = any(settings.get("date1904") in ("1", "true") for settings in elements(book, "workbookPr"))
    return WorkbookScan(with_parts(file, changed), sheets, from_1904, unpacked_size(archive))


def _scan_sheet(xml: bytes, place: str) -> SheetScan:
    """Measure a sheet by its cells, since the size that it declares may be missing or wrong."""
    scan = SheetScan()
    if b't="e"' in xml:
        scan.errors = [_cell(*address) for address in _ERROR.findall(xml)]
    if b"f>" in xml:
        scan.uncalculated = [_cell(*address) for address in _UNCALCULATED.findall(xml)]
    rows, columns = _lines_in_use(xml, _FILLED)
    if _UNADDRESSED.search(xml):  # such a cell follows the one before, so none can be renumbered
        rows = _lines_in_use(xml, _FILLED_ROW)[0]
        width = max(len(_CELL.findall(row)) for row in xml.split(b"row>"))
        height, width = max(rows, default=0) + 1, max(width, max(columns, default=0) + 1)
        limits.check_cells(place, height, width)
        scan.cells = height * width
    else:
        scan.measure(rows, columns, place)
    return scan


def _lines_in_use(xml: bytes, pattern: re.Pattern[bytes]) -> tuple[list[int], list[int]]:
    """Return the rows and the columns that hold a value, reading a piece at a time to spare memory."""
    letters, numbers = set[bytes](), set[bytes]()
    for start in range(0, len(xml), _CHUNK_BYTES):
        addresses = pattern.findall(xml, start, start + _CHUNK_BYTES + 1000)
        letters.update(letter for letter, _ in addresses)
        numbers.update(number for _, number in addresses)
    return sorted({int(number) - 1 for number in numbers}), sorted(map(_column, letters))


def _renumbered(xml: bytes, rows: list[int], columns: list[int]) -> bytes:
    """Return the sheet with these rows and columns numbered without gaps. Any other holds no value."""
    row_of = {b"%d" % (row + 1): b'%d"' % new for new, row in enumerate(rows, 1)}
    column_of = {column_letters(old).encode(): column_letters(new).encode() for new, old in enumerate(columns)}
    return _ADDRESS.sub(lambda at: at[1] + (at[2] and column_of.get(at[2], b"A")) + row_of.get(at[3], b'1"'), xml)


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0) - 1


def _cell(letters: bytes, number: bytes) -> Cell:
    return int(number) - 1, _column(letters)
