"""Small exports for the reader's tests."""

import csv
import io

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
