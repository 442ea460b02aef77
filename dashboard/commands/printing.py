"""Tables, notes and progress on a terminal."""

import sys
import textwrap
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from dashboard.api.remedies import with_flags
from dashboard.output import text
from dashboard.output.notes import ranked
from data.model.notes import Note

_NUMBER_WIDTH = 9  # digits shown of a number, and so the least width of a column
_QUIET_SECONDS = 1  # shorter work needs no sign of progress


def print_table(table: pd.DataFrame) -> None:
    """Print a table with numbers to the right, text to the left, and long headings over several lines."""
    columns = []
    for title, column in table.items():
        cells = [_shown(cell) for cell in column]
        width = max([_NUMBER_WIDTH, *map(len, cells), *map(len, str(title).split())])
        heading = textwrap.wrap(str(title), width)
        align = str.rjust if pd.api.types.is_numeric_dtype(column) else str.ljust
        columns.append([align(line, width) for line in [*heading, "-" * width, *cells]])
    height = max(map(len, columns))
    for line in zip(*([" " * len(lines[0])] * (height - len(lines)) + lines for lines in columns), strict=True):
        print("  ".join(line).rstrip())


def print_notes(notes: Iterable[Note], several_files: bool, grouped: bool = True) -> None:
    """Print the notes, the most important first. If `grouped`, print only the first of each code."""
    for group in ranked(with_flags(notes, several_files)):
        others = f" ({group.others}, which --json lists.)" if grouped and group.others else ""
        for note in group.notes[: 1 if grouped else None]:
            print(f"\n{'Warning' if note.level == 'warning' else 'Note'}: {printable(note.message)}{others}", end="")
    print()


def show_progress(items: Sequence[Any], label: str) -> Iterator[Any]:
    """Yield the items, counting them on standard error if that is a terminal and the work is slow."""
    began, shown = time.monotonic(), False
    for done, item in enumerate(items):
        if sys.stderr.isatty() and time.monotonic() - began > _QUIET_SECONDS:
            print(f"\r{label}: {done} of {len(items)}", end="", file=sys.stderr, flush=True)
            shown = True
        yield item
    if shown:
        print("\r\033[K", end="", file=sys.stderr)


def _shown(cell: object) -> str:
    if pd.isna(cell):
        return "-"
    if isinstance(cell, int | float):
        return text.number(cell, _NUMBER_WIDTH)
    return printable(str(cell))


def printable(words: str) -> str:
    """Return text from a file with a space for each control character."""
    return "".join(letter if letter.isprintable() else " " for letter in words)
