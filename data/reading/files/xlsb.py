"""The size of each XLSB sheet, its merged cells and errors, and the date system. Records are as in [MS-XLSB]."""

import struct
import zipfile
from collections.abc import Iterator

from data.reading.files import limits
from data.reading.files.archive import part_names, sheet_parts, unpacked_size, with_parts
from data.reading.files.scan import SheetScan, WorkbookScan
from data.reading.files.source import SourceFile

_ROW, _DIMENSIONS, _SETTINGS, _SHEET, _MERGED = 0, 148, 153, 156, 176
_VALUES, _ERRORS = {*range(2, 12), 62}, (3, 11)
_NUMBER = struct.Struct("<I")  # the first field of a row or a cell: its row or column


def scan_xlsb(file: SourceFile, archive: zipfile.ZipFile) -> WorkbookScan:
    """Measure an XLSB file by its cells, since the size that a sheet declares may be wrong."""
    book = archive.read(part_names(archive)["xl/workbook.bin"])
    parts, sheets = sheet_parts(archive, "xl/_rels/workbook.bin.rels"), {}
    changed: dict[str, bytes] = {}
    from_1904 = False
    for kind, start, end in _records(book):
        if kind == _SETTINGS:
            from_1904 = bool(book[start] & 1)
        elif kind == _SHEET:
            link, name = _two_texts(book[start + 8 : end])
            if part := parts.get(link):
                content = bytearray(archive.read(part))
                sheets[name] = _scan_sheet(content, f"{file.name}, sheet {name}")
                changed |= {part: bytes(content)} if sheets[name].rows else {}
                limits.check_workbook(file.name, sum(sheet.cells for sheet in sheets.values()))
    return WorkbookScan(with_parts(file, changed), sheets, from_1904, unpacked_size(archive))


def _records(content: bytes | bytearray) -> Iterator[tuple[int, int, int]]:
    """Yield each record's type, and where its fields start and end. Type and length take seven bits a byte."""
    position = 0
    while position < len(content):
        kind = content[position]
        if kind > 0x7F:
            position += 1
            kind = kind & 0x7F | content[position] << 7
        length = content[position + 1]
        position, shift = position + 2, 7
        while length >> shift and shift < 28:  # the top bit says that another byte follows
            length = length ^ 1 << shift | content[position] << shift
            position, shift = position + 1, shift + 7
        yield kind, position, position + length
        position += length


def _two_texts(fields: bytes) -> tuple[str, str]:
    """Return two texts in UTF-16, each of which follows its length."""
    middle = 4 + 2 * max(int.from_bytes(fields[:4], "little", signed=True), 0)
    end = middle + 4 + 2 * int.from_bytes(fields[middle : middle + 4], "little")
    return fields[4:middle].decode("utf-16-le"), fields[middle + 4 : end].decode("utf-16-le")


def _scan_sheet(content: bytearray, place: str) -> SheetScan:
    """Measure a sheet, and take any wide gaps out of it in place."""
    scan, rows, columns, row = SheetScan(), set[int](), set[int](), 0
    for kind, start, _ in _records(content):
        if kind in _VALUES:
            (column,) = _NUMBER.unpack_from(content, start)
            rows.add(row)
            columns.add(column)
            if kind in _ERRORS:
                scan.errors.append((row, column))
        elif kind == _ROW:
            (row,) = _NUMBER.unpack_from(content, start)
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", content, start)
            scan.merged.append(((top, left), (bottom, right)))
    if scan.measure(sorted(rows), sorted(columns), place):
        row_of, column_of = scan.new_numbers()
        for kind, start, _ in _records(content):
            if kind == _ROW or kind in _VALUES:
                (old,) = _NUMBER.unpack_from(content, start)
                _NUMBER.pack_into(content, start, (row_of if kind == _ROW else column_of).get(old, 0))
            elif kind == _DIMENSIONS:
                struct.pack_into("<4I", content, start, 0, len(rows) - 1, 0, len(columns) - 1)
    return scan
