"""The size of each XLS sheet, its formulas' errors, and the workbook's date system. Records are as in [MS-XLS]."""

import io
import struct
from collections.abc import Iterator

import olefile

from data.reading.files import limits
from data.reading.files.scan import SheetScan, WorkbookScan
from data.reading.files.source import SourceFile

_BEGIN, _END, _PASSWORD, _DATE_SYSTEM, _SHEET, _DIMENSIONS = 0x809, 0x0A, 0x2F, 0x22, 0x85, 0x200
_FORMULA, _BOOLEAN_OR_ERROR, _SEVERAL_NUMBERS = 0x06, 0x205, 0xBD
_VALUES = {_FORMULA, _BOOLEAN_OR_ERROR, _SEVERAL_NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x27E}  # the rest: text, numbers
_HEADER = struct.Struct("<30xH12xI16xI4xI")  # of [MS-CFB]: the size of a sector, and the lengths of its three tables
_PAIR = struct.Struct("<HH")  # a record's type and length, or a cell's row and column


def scan_xls(file: SourceFile) -> WorkbookScan:
    """Measure an XLS file by its cells, since the size that a sheet declares may be wrong."""
    container, name = _open(content := io.BytesIO(file.content))
    stream = bytearray(as_saved := container.openstream(name).read())
    settings = [(kind, stream[start:end]) for kind, start, end in _records(stream, 0)]
    if any(kind == _PASSWORD for kind, _ in settings):
        raise ValueError("The workbook is encrypted.")
    starts = [int.from_bytes(fields[:4], "little") for kind, fields in settings if kind == _SHEET]
    sheets: dict[int, SheetScan] = {}
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(stream)], strict=False))
    for number, start in enumerate(starts):  # no byte is read twice, whatever places a damaged file gives
        sheets[number] = _scan_sheet(stream, start, ends.pop(start), f"A sheet of {file.name}")
    limits.check_workbook(file.name, sum(sheet.cells for sheet in sheets.values()))
    if stream != as_saved:
        container.write_stream(name, bytes(stream))
    from_1904 = any(kind == _DATE_SYSTEM and fields[:1] == b"\x01" for kind, fields in settings)
    return WorkbookScan(content.getvalue(), sheets, from_1904, len(stream))


def _open(content: io.BytesIO) -> tuple[olefile.OleFileIO, str]:
    """Return the compound file and the name of its workbook. No size that it declares may pass the file's own."""
    size = len(content.getvalue())
    sector_bits, *table_sectors = _HEADER.unpack_from(content.getvalue())
    if sector_bits not in (9, 12) or max(table_sectors) << sector_bits > size:
        raise ValueError("The header is damaged.")
    container = olefile.OleFileIO(content, write_mode=True)
    name = "Workbook" if container.exists("Workbook") else "Book"
    if max(container.get_size(name), container.root.size) > size:
        raise ValueError("The file is cut short.")
    return container, name


def _records(stream: bytearray, position: int, end: int | None = None) -> Iterator[tuple[int, int, int]]:
    """Yield the type of each record of one sheet or of the settings, and where its fields start and end."""
    depth, end = 0, len(stream) if end is None else end  # a chart begins and ends inside its sheet
    while position + _PAIR.size <= end:
        kind, length = _PAIR.unpack_from(stream, position)
        start, position = position + _PAIR.size, position + _PAIR.size + length
        yield kind, start, position
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
    raise ValueError("The sheet is cut short.")


def _scan_sheet(stream: bytearray, begin: int, end: int, place: str) -> SheetScan:
    """Measure a sheet, and take any wide gaps out of it in place."""
    scan, rows, columns = SheetScan(), set[int](), set[int]()
    for kind, start, stop in _records(stream, begin, end):
        if kind in _VALUES:
            row, column = _PAIR.unpack_from(stream, start)
            rows.add(row)
            columns.add(column)
            if kind == _SEVERAL_NUMBERS:
                columns.update(range(column, column + (stop - start - 6) // 6))
            elif kind in (_FORMULA, _BOOLEAN_OR_ERROR) and _is_error(kind, stream[start + 6 : start + 14]):
                scan.errors.append((row, column))
        elif kind == _DIMENSIONS:  # the loader sets memory aside for all that it declares
            top, foot, left, right = struct.unpack_from("<IIHH" if stop - start > 10 else "<4H", stream, start)
            if foot < top or right < left or (foot - top) * (right - left) > end - begin:
                stream[start:stop] = bytes(len(stream[start:stop]))
    if scan.measure(sorted(rows), sorted(columns), place):
        row_of, column_of = scan.new_numbers()
        for kind, start, stop in _records(stream, begin, end):
            if kind in _VALUES:
                row, column = _PAIR.unpack_from(stream, start)
                _PAIR.pack_into(stream, start, row_of[row], column_of[column])
                if kind == _SEVERAL_NUMBERS:  # which ends with its last column
                    struct.pack_into("<H", stream, stop - 2, column_of[column + (stop - start - 6) // 6 - 1])
    return scan


def _is_error(kind: int, value: bytearray) -> bool:
    return value[:1] == b"\x02" and value[6:] == b"\xff\xff" if kind == _FORMULA else value[1:2] == b"\x01"
