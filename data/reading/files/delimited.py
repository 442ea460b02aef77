"""Delimited text to cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from data.model.notes import InputError
from data.reading.files import limits
from data.reading.files.sheet import Sheet
from data.reading.questions.context import ReadContext, name_rows

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_ONE_COLUMN = "\x1f"
_DECLARED = re.compile(r'"?sep=([,;\t|])"?[,;\t|]*\n', re.IGNORECASE)
_HEAD = 100_000  # characters: enough to find the header in, and within the csv module's limit for a cell

CountHeaders = Callable[[Sequence[str]], int]  # how many known headers a row has
FindHeader = Callable[[Sequence[Sequence[str]], ReadContext], int]  # the header's position among the first rows


def first_rows(text: str, context: ReadContext, known_headers: CountHeaders) -> tuple[str, list[list[str]]]:
    """Return the separator, and the rows among which the header must be."""
    head = text[:_HEAD]
    declared = _DECLARED.match(head)
    if declared:
        head = head[declared.end() - 1 :]
    guess = next((name for name, mark in SEPARATORS.items() if declared and mark == declared[1]), None)
    name = context.settle("separator", guess or max(SEPARATORS, key=lambda name: _merit(head, name, known_headers)))
    return SEPARATORS[name], _split(head, SEPARATORS[name])


def read_delimited(text: str, context: ReadContext, known_headers: CountHeaders, find_header: FindHeader) -> Sheet:
    lines = text.count("\n") - 1
    limits.check_shape(context.place, lines, 0)
    separator, rows = first_rows(text, context, known_headers)
    header = find_header(rows, context)
    width = len(rows[header])
    limits.check_cells(context.place, lines, width, written=len(text))
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    if width == 1:  # so that a decimal comma stays inside its number
        separator = _ONE_COLUMN
        del context.understood["separator"]
    sheet = _parse(_regular(text, separator), separator, width, context.place)
    if '"' in text and width > 1:
        _warn_of_swallowed_rows(sheet.cells, separator, context)
    return sheet


def _split(head: str, separator: str) -> list[list[str]]:
    lines = _regular(head, separator)[:_HEAD].split("\n")
    records = csv.reader((line + "\n" for line in lines), delimiter=separator)
    return [[cell.strip() for cell in record] for record in islice(records, limits.HEADER_ROWS)]


def _merit(head: str, name: str, known_headers: CountHeaders) -> tuple[int, int]:
    """Score a separator: first by the known headers that it yields, then by rows of one width."""
    rows = [row for row in _split(head, SEPARATORS[name]) if row]
    widths = Counter(len(row) for row in rows if not row[0].startswith("#"))
    if not widths or (name == "space" and len(widths) > 1):
        return 0, 0
    width, alike = widths.most_common(1)[0]
    known = max(known_headers(row) for row in rows)
    if name == "space":  # any title splits into words, so spaces must win on headers alone
        return known, -1
    return known, alike if width > 1 and len(rows[0]) + known > 2 else 0


def _regular(text: str, separator: str) -> str:
    """Return the same table as a strict parser needs it."""
    if separator == " ":
        text = re.sub(r"(?m)^ | $", "", re.sub(r"[ \t]+", " ", text))
    if '"' not in text:
        return text
    return _escape_stray_quotes(text.replace(f'{separator} "', f'{separator}"'), re.escape(separator))


def _escape_stray_quotes(text: str, separator: str) -> str:
    """Escape quotes that open a cell and never close it, which would join the rows that follow."""
    quoted_cell = rf'"[^"]*+(?:""[^"]*+)*+" *+(?![^{separator}\n])'
    sound = re.compile(rf'[^"]*+(?:(?:(?<=[^{separator}\n])"|{quoted_cell})[^"]*+){{0,1000}}')
    cell = re.compile(rf'(?!{quoted_cell})(?<![^{separator}\n])"[^{separator}\n]*')
    pieces, position = [], 0
    while position < len(text):
        if match := cell.match(text, position):
            pieces.append('"' + match[0].replace('"', '""') + '"')
        else:
            match = sound.match(text, position)
            assert match
            pieces.append(match[0])
        position = match.end()
    return "".join(pieces)


def _parse(text: str, separator: str, width: int, place: str) -> Sheet:
    """Arrow parses the rows of the header's width, and the few others are put back in their places."""
    ragged: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        ragged[row.number] = row.text
        return "skip"

    names = [str(column) for column in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer((text + "\n").encode(errors="replace")),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
        split = dict(zip(ragged, csv.reader(ragged.values(), delimiter=separator), strict=True))
    except (pa.ArrowInvalid, csv.Error) as error:
        raise InputError(f"{place} has a line too long to be a record. Export it again as CSV.") from error
    numbers = np.delete(np.arange(1, len(table) + len(split) + 1), np.fromiter(split, int) - 1)
    cells = table.to_pandas().set_axis(numbers).set_axis(range(width), axis="columns")
    if split:
        mended = pd.DataFrame([(row + [""] * width)[:width] for row in split.values()], list(split), dtype="str")
        cells = pd.concat([cells, mended]).sort_index()
    return Sheet(
        None,
        cells.apply(lambda column: column.str.strip()),
        short_rows=[number for number, row in split.items() if len(row) < width],
        overflow={n: separator.join(row[width:]) for n, row in split.items() if "".join(row[width:]).strip()},
    )


def _warn_of_swallowed_rows(cells: pd.DataFrame, separator: str, context: ReadContext) -> None:
    """Warn where two stray quotes, such as ditto marks, make one cell of the rows between them."""
    for _, column in cells.items():
        long = column[column.str.contains("\n", regex=False)]
        whole_rows = long.str.count(re.escape(separator)) >= long.str.count("\n") * (cells.shape[1] - 1)
        if whole_rows.any():
            context.warn(
                f"In {name_rows(long.index[whole_rows])}, a quoted cell runs over several lines that look "
                'like records of their own. If they are, remove the stray quotation marks (").',
                "swallowed_rows",
                effect=long[whole_rows].str.count("\n").sum() / (len(cells) + long.str.count("\n").sum()),
            )
