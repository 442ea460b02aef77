"""The program that loads a workbook's cells, in a process of its own.

The loader is native code, which ends its process when a damaged file makes it ask for too much memory. This
program imports nothing of fleetlife, so that it starts within a few hundredths of a second.

It reads one pickle: (import path, workbook, most bytes of memory, most characters). For each worksheet it writes
one of (number, name, hidden, rows, first column, width, merged ranges), then one of (texts, has fractions) a column.
"""

import datetime as dt
import io
import pickle
import sys
from typing import BinaryIO

TOO_LARGE = 3  # the exit status


def _load(content: bytes, most_characters: int, out: BinaryIO) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for number, entry in enumerate(book.sheets_metadata):
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(entry.name)
        top, left = sheet.start or (0, 0)
        blank = [""] * sheet.width
        filled = {n: row for n, row in enumerate(sheet.to_python(), top) if row != blank}
        if not filled:
            continue
        hidden = entry.visible != SheetVisibleEnum.Visible
        pickle.dump((number, entry.name, hidden, list(filled), left, sheet.width, sheet.merged_cell_ranges or []), out)
        for n in range(sheet.width):
            values = [row[n] for row in filled.values()]
            texts = [value.strip() if type(value) is str else _text(value) for value in values]
            if (most_characters := most_characters - sum(map(len, texts))) < 0:
                raise MemoryError
            pickle.dump((texts, any(type(value) is float and value % 1 for value in values)), out)


def _text(value: object) -> str:
    match value:
        case float():
            return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
        case dt.timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case dt.datetime():  # a workbook's times are fractions of a day, often a hair short of the second
            return f"{value + dt.timedelta(seconds=0.5 * (value.year < 9999)):%Y-%m-%d %H:%M:%S}"
        case _:
            return str(value)


def _limit_memory(most_bytes: int) -> None:
    """Limit this process, where the system can. Elsewhere, running out of memory still ends only this process."""
    if sys.platform == "linux":
        import resource

        in_force = [limit for limit in resource.getrlimit(resource.RLIMIT_DATA) if limit != resource.RLIM_INFINITY]
        resource.setrlimit(resource.RLIMIT_DATA, (min([most_bytes, *in_force]),) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _main() -> None:
    sys.path[:], content, most_bytes, most_characters = pickle.load(sys.stdin.buffer)
    _limit_memory(most_bytes)
    try:
        _load(content, most_characters, sys.stdout.buffer)
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    _main()
