"""Tables and notes on a terminal."""

import textwrap
from collections.abc import Iterable

import pandas as pd

from dashboard.commands.remedies import with_flags
from dashboard.output import text
from dashboard.output.notes import ranked
from data.model.notes import Note


def print_table(table: pd.DataFrame) -> None:
    """Numbers to the right, text to the left, and long headings over several lines."""
    columns = []
    for title, column in table.items():
        cells = [_shown(cell) for cell in column]
        width = max([9, *map(len, cells), *map(len, str(title).split())])
        heading = textwrap.wrap(str(title), width)
        align = str.rjust if pd.api.types.is_numeric_dtype(column) else str.ljust
        columns.append([align(line, width) for line in [*heading, "-" * width, *cells]])
    height = max(map(len, columns))
    for line in zip(*([" " * len(lines[0])] * (height - len(lines)) + lines for lines in columns), strict=True):
        print("  ".join(line).rstrip())


def print_notes(notes: Iterable[Note], several_files: bool, grouped: bool = True) -> None:
    """The notes, the weightiest first. If `grouped`, the worst of each code stands for the others."""
    for group in ranked(with_flags(notes, several_files)):
        others = f" ({group.others}, which --json lists.)" if grouped and group.others else ""
        for note in group.notes[: 1 if grouped else None]:
            print(f"\n{'Warning' if note.level == 'warning' else 'Note'}: {printable(note.message)}{others}", end="")
    print()


def _shown(cell: object) -> str:
    if pd.isna(cell):
        return "-"
    if isinstance(cell, int | float):
        return text.number(cell, 9)
    return printable(str(cell))


def printable(words: str) -> str:
    """Text from a file, without the characters that would steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in words)
