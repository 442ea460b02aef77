"""A file to its sheets, each with the answers that are about it."""

from dataclasses import dataclass

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading.columns.grid import top_rows
from data.reading.columns.header import find_header, known_headers, signature
from data.reading.columns.shape import is_named_usage
from data.reading.files import limits
from data.reading.files.delimited import first_rows, read_delimited
from data.reading.files.encoding import decode
from data.reading.files.repairs import repaired
from data.reading.files.sheet import Sheet
from data.reading.files.source import SourceFile
from data.reading.files.workbook import is_workbook, read_workbook
from data.reading.questions.answers import EVERY_TABLE, Answers
from data.reading.questions.context import ReadContext

_PEEK_BYTES = 2**16


@dataclass(frozen=True, eq=False)
class Opened:
    """`sheet` is None for a text file that could not be split into cells, and `problem` then says why."""

    file: SourceFile
    signature: str
    context: ReadContext
    sheet: Sheet | None
    problem: str | None = None
    alone: bool = True  # in its file

    @property
    def sheet_name(self) -> str:
        return (self.sheet and self.sheet.name) or ""

    @property
    def name(self) -> str:
        """What may hint at the table's kind."""
        return f"{self.file.name} {self.sheet_name}" if self.alone else self.sheet_name


def open_file(file: SourceFile, answers: Answers) -> list[Opened]:
    try:
        limits.check_size(file.name, len(file.content))
        return _open_workbook(file, answers) if is_workbook(file) else [_open_text(file, answers)]
    except InputError as error:
        return [Opened(file, "", ReadContext(file.name, {}), None, str(error))]


def _open_workbook(file: SourceFile, answers: Answers) -> list[Opened]:
    worksheets = read_workbook(file)
    if not worksheets:
        raise InputError(f"{file.name} is empty.")
    opened = []
    for worksheet in worksheets:
        sheet, alone = worksheet.sheet, len(worksheets) == 1
        place = file.name if alone else f"{file.name}, sheet {sheet.name}"
        key = _key(top_rows(sheet), file.name if alone else str(sheet.name), file.kind)
        context = ReadContext(place, answers.within(key, EVERY_TABLE, file.name, str(sheet.name), place))
        opened.append(Opened(file, key, context, repaired(worksheet, context), alone=alone))
    return opened


def _open_text(file: SourceFile, answers: Answers) -> Opened:
    """Open a text file. Its signature is taken without answers, since those may change the reading."""
    unaided = ReadContext(file.name, {})
    head = file.content[:_PEEK_BYTES]
    key = _key(first_rows(decode(head, unaided), unaided, known_headers)[1], file.name, file.kind)
    context = ReadContext(file.name, answers.within(key, EVERY_TABLE, file.name))
    try:
        sheet = read_delimited(decode(file.content, context), context, known_headers, find_header)
        return Opened(file, key, context, sheet)
    except InputError as error:
        return Opened(file, key, context, None, str(error))


def _key(rows: list[list[str]], name: str, kind: Kind | None) -> str:
    """Return the scope of a table's remembered answers. A log and a usage table may have the same headers."""
    return signature(rows) + " of usage" * (kind is Kind.USAGE or is_named_usage(name))
