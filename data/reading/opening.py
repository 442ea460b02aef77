"""A file to its sheets, each with the answers that are about it."""

from dataclasses import dataclass

from data.notes import InputError, Note
from data.reading import limits
from data.reading.answers import EVERY_TABLE, Answers
from data.reading.delimited import first_rows, read_delimited
from data.reading.encoding import decode
from data.reading.grid import top_rows
from data.reading.header import signature
from data.reading.interview import Interview, listed
from data.reading.shape import is_named_usage
from data.reading.sheet import Sheet
from data.reading.source import SourceFile
from data.reading.workbook import is_workbook, read_workbook
from data.tables import Kind

_PEEK_BYTES = 2**16


@dataclass(frozen=True, eq=False)
class Opened:
    """`sheet` is None for a text file that could not be split into cells, and `problem` then says why."""

    file: SourceFile
    signature: str
    interview: Interview
    sheet: Sheet | None
    problem: str | None = None
    alone: bool = True  # in its file

    @property
    def name(self) -> str:
        """What may hint at the table's kind."""
        sheet = (self.sheet and self.sheet.name) or ""
        return f"{self.file.name} {sheet}" if self.alone else sheet


def open_file(file: SourceFile, answers: Answers) -> list[Opened]:
    try:
        limits.check_size(file.name, len(file.content))
        return _open_workbook(file, answers) if is_workbook(file) else [_open_text(file, answers)]
    except InputError as error:
        return [Opened(file, "", Interview(file.name, {}), None, str(error))]


def _open_workbook(file: SourceFile, answers: Answers) -> list[Opened]:
    sheets, errors = read_workbook(file)
    if not sheets:
        raise InputError(f"{file.name} is empty.")
    opened = []
    for sheet in sheets:
        alone = len(sheets) == 1
        place = file.name if alone else f"{file.name}, sheet {sheet.name}"
        key = _key(top_rows(sheet), file.name if alone else str(sheet.name), file.kind)
        interview = Interview(place, answers.within(key, EVERY_TABLE, file.name, str(sheet.name), place))
        if errors:
            message = f"{file.name}: A formula's error was read as an empty cell in {listed(errors)}."
            interview.notes.append(Note("warning", message))
        opened.append(Opened(file, key, interview, sheet, alone=alone))
    return opened


def _open_text(file: SourceFile, answers: Answers) -> Opened:
    """The signature comes from an unaided look, since the answers that it finds may change the reading."""
    unaided = Interview(file.name, {})
    head = file.content[:_PEEK_BYTES]
    key = _key(first_rows(decode(head, unaided), unaided)[1], file.name, file.kind)
    interview = Interview(file.name, answers.within(key, EVERY_TABLE, file.name))
    try:
        return Opened(file, key, interview, read_delimited(decode(file.content, interview), interview))
    except InputError as error:
        return Opened(file, key, interview, None, str(error))


def _key(rows: list[list[str]], name: str, kind: Kind | None) -> str:
    """A log and a usage table may have the very same headers."""
    return signature(rows) + " of usage" * (kind is Kind.USAGE or is_named_usage(name))
