"""Small exports for the reader's tests."""

import csv
import io
import struct
import zipfile

import xlsxwriter

from data.reading import Answers, SourceFile, read


def text_file(text, name="export.csv", encoding="utf-8", kind=None):
    return SourceFile(name, text.encode(encoding), kind)


def csv_file(rows, name="export.csv", separator=",", ending="\n", encoding="utf-8", before=""):
    stream = io.StringIO(before)
    stream.seek(len(before))
    csv.writer(stream, delimiter=separator, lineterminator=ending).writerows(rows)
    return text_file(stream.getvalue(), name, encoding)


def workbook(sheets, name="export.xlsx", kind=None, finish=lambda book: None):
    stream = io.BytesIO()
    options = {"default_date_format": "yyyy-mm-dd hh:mm", "strings_to_formulas": False, "in_memory": True}
    with xlsxwriter.Workbook(stream, options) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return SourceFile(name, stream.getvalue(), kind)


def answering(**given):
    """`column_date="When"` answers the topic "column date", and `date_order="dmy"` the topic "date-order"."""
    topics = {
        name.replace("_", " ", 1) if name.startswith(("column", "event", "sheet")) else name.replace("_", "-"): answer
        for name, answer in given.items()
    }
    return Answers({"": topics})


def reading(file, **given):
    (only,) = read([text_file(file) if isinstance(file, str) else file], answering(**given))
    return only


def rows(file, **given):
    found = reading(file, **given)
    assert not found.questions
    return found.table.rows


def said(found):
    return " ".join(note.message for note in found.notes)


def topics(found):
    return [question.topic for question in found.questions]


def xlsb(cells, merged=()):
    """The least XLSB workbook of [MS-XLSB] with these texts by (row, column), and merged (top, foot, left, right)."""

    def seven_bits(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bits(number >> 7)

    def record(kind, fields=b""):
        return seven_bits(kind) + seven_bits(len(fields)) + fields

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    body = b"".join(
        record(0, struct.pack("<I21x", row)) + record(6, struct.pack("<I4x", column) + text(value))
        for (row, column), value in sorted(cells.items())
    )
    sheet = record(129) + record(148, bytes(16)) + record(145) + body + record(146)
    sheet += b"".join(record(176, struct.pack("<4I", *corners)) for corners in merged) + record(130)
    book = record(131) + record(143) + record(156, bytes(8) + text("rId1") + text("Log")) + record(144) + record(132)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.bin", book)
        archive.writestr("xl/worksheets/sheet1.bin", sheet)
        link = '<Relationship Id="rId1" Type="{}" Target="{}"/>'
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
        for part, kind, target in (
            ("_rels/.rels", "officeDocument", "xl/workbook.bin"),
            ("xl/_rels/workbook.bin.rels", "worksheet", "worksheets/sheet1.bin"),
        ):
            archive.writestr(part, f"<Relationships>{link.format(kinds + kind, target)}</Relationships>")
    return SourceFile("log.xlsb", stream.getvalue())
