"""The size that each sheet of an XLS or XLSB workbook declares, and the workbook's date system."""

import re
import struct
import zipfile

from data.reading.files import limits
from data.reading.files.scan import WorkbookScan
from data.reading.files.source import SourceFile

# Records of [MS-XLS] and [MS-XLSB]: a type, a length, and the fields.
_XLS_START = b"\x09\x08\x10\x00\x00\x06\x05\x00"  # BOF of the workbook's settings
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00"
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.S)
_XLSB_DIMENSIONS = re.compile(rb"\x94\x01\x10(.{16})", re.S)
_XLSB_SETTINGS = re.compile(rb"\x99\x01.(.)", re.S)  # the lowest bit is the date system
_HEAD_BYTES = 4096  # within which these records stand


def scan_xls(file: SourceFile) -> WorkbookScan:
    loaded = 0
    for record in _XLS_DIMENSIONS.findall(file.content):
        top, bottom, left, right = struct.unpack("<IIHH", record)
        rows, columns = max(0, bottom - top), max(0, right - left)
        limits.check_cells(f"A sheet of {file.name}", rows, columns, loaded)
        loaded += rows * columns
    settings = file.content.partition(_XLS_START)[2][:_HEAD_BYTES]
    return WorkbookScan(file.content, from_1904=_XLS_1904 in settings)


def scan_xlsb(file: SourceFile, archive: zipfile.ZipFile) -> WorkbookScan:
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.bin").fullmatch, archive.namelist()):
        with archive.open(name) as part:
            if record := _XLSB_DIMENSIONS.search(part.read(_HEAD_BYTES)):
                top, bottom, left, right = struct.unpack("<4I", record[1])
                limits.check_cells(f"A sheet of {file.name}", bottom - top + 1, right - left + 1)
    settings = _XLSB_SETTINGS.search(archive.read("xl/workbook.bin")[:_HEAD_BYTES])
    return WorkbookScan(file.content, from_1904=bool(settings and settings[1][0] & 1))
