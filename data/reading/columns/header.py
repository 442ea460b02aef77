"""Which row holds the names of the columns."""

import hashlib
import re
from collections.abc import Sequence

from data.model.notes import InputError, Remedy
from data.reading.columns.vocabulary import meanings
from data.reading.files.limits import HEADER_ROWS
from data.reading.parsing.dates import is_date
from data.reading.parsing.words import squash
from data.reading.questions.context import ReadContext

SEARCHED_ROWS = HEADER_ROWS
SIGNATURE_PREFIX = "headers "
_NUMBER = re.compile(r"[-+]?\d[\d.,:' ]*")


def known_headers(row: Sequence[str]) -> int:
    """Return how many roles the row names, or none if it has the values of a record."""
    if _has_values(row):
        return 0
    return len({role for cell in row for role in list(meanings(cell))[:1]})


def find_header(rows: Sequence[Sequence[str]], context: ReadContext) -> int:
    """Return the position of the header among the first rows."""
    if not any(any(row) for row in rows):
        raise InputError(f"{context.place} is empty.")
    guess = _likely_header(rows)
    number = int(context.settle("header-row", "0" if guess is None else str(guess + 1)))
    if not (0 < number <= len(rows) and any(rows[number - 1])):
        raise InputError(
            f"{context.place} has no header row where one was looked for. Add a first row that names the "
            "columns, such as date, asset and component, or say which row it is.",
            Remedy("header-row"),
        )
    return number - 1


def signature(rows: Sequence[Sequence[str]]) -> str:
    """Return a key for the table's headers, which next week's export of it will share."""
    header = _likely_header(rows)
    names = [] if header is None else [squash(cell) for cell in rows[header] if not is_date(cell)]
    return SIGNATURE_PREFIX + hashlib.sha256(",".join(sorted(filter(None, names))).encode()).hexdigest()[:16]


def _likely_header(rows: Sequence[Sequence[str]]) -> int | None:
    """Of the rows about as full as a record and without values, the one that names the most roles."""
    filled = [sum(map(bool, row)) for row in rows]
    widths = sorted(count for count, row in zip(filled, rows, strict=True) if count and _has_values(row))
    usual = widths[len(widths) // 2] if widths else 0
    candidates = [
        n for n, row in enumerate(rows) if known_headers(row) or (filled[n] > usual / 2 and not _has_values(row))
    ]

    def merit(n: int) -> tuple[int, ...]:
        known, is_remark = known_headers(rows[n]), rows[n][0].startswith("#")
        return filled[n] > usual / 2, known > 1, filled[n] >= usual, known, not is_remark, -n

    return max(candidates, key=merit, default=None)


def _has_values(row: Sequence[str]) -> bool:
    """Return whether a row holds values. Dates after an asset's header are the names of monthly columns."""
    values = [cell for cell in row if _NUMBER.fullmatch(cell) or is_date(cell)]
    first = next(filter(None, row), "")
    return bool(values) and not ("asset" in meanings(first) and all(map(is_date, values)))
