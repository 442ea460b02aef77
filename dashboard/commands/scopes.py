"""The file or sheet that a flag's value may begin with, as in `--date-order usage.csv:mdy`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from data.notes import InputError
from data.reading import NO_ANSWERS, Reading, SourceFile
from data.reading.columns.opening import open_file
from data.reading.files.workbook import is_workbook
from data.reading.questions.answers import EVERY_TABLE
from data.reading.questions.context import listed


@dataclass(frozen=True)
class Scopes:
    """The names that answers about these files can be tied to: a file, a sheet, or "FILE, sheet NAME"."""

    files: Sequence[SourceFile]

    def split(self, text: str, free: bool) -> tuple[str, str]:
        """The scope and the value. A `free` value may hold colons itself, so only a known name is its scope."""
        starts = [(Path(text[:end]).name, text[end + 1 :]) for end, letter in enumerate(text) if letter == ":"]
        for scope, value in starts:
            if any(f"{scope}, sheet ".startswith(f"{file.name}, sheet ") for file in self.files):
                return scope, value
        if free:
            return next((start for start in starts if start[0] in self._sheets), (EVERY_TABLE, text))
        before, equals, header = text.partition("=")
        scope, _, value = before.rpartition(":")
        return Path(scope).name, value + equals + header

    def require_known(self, scopes: Iterable[str], readings: Sequence[Reading]) -> None:
        """Raise for an answer about a misspelt file or sheet, which would otherwise leave the guess standing."""
        read = {EVERY_TABLE, *(file.name for file in self.files)}
        read |= {name for reading in readings for name in (reading.sheet, reading.place) if name}
        if unknown := [scope for scope in scopes if scope not in read and scope not in self._sheets]:
            places = "; ".join(reading.place for reading in readings)
            raise InputError(f"An answer is for {listed(unknown)}, but there is no such file or sheet. Read: {places}.")

    @cached_property
    def _sheets(self) -> set[str]:
        """Both names of every sheet, skipped or not. This opens each workbook once more, so it is asked last."""
        opened = [sheet for file in self.files if is_workbook(file) for sheet in open_file(file, NO_ANSWERS)]
        return {name for found in opened if found.sheet for name in (found.sheet.name, found.context.place) if name}
