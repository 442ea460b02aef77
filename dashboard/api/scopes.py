"""The file or sheet that an answer may begin with, as in `--date-order usage.csv:mdy`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from data.reading import NO_ANSWERS, SourceFile
from data.reading.columns.opening import open_file
from data.reading.files.workbook import is_workbook
from data.reading.questions.answers import EVERY_TABLE


@dataclass(frozen=True)
class Scopes:
    """The names that answers about these files can be tied to: a file, a sheet, or "FILE, sheet NAME"."""

    files: Sequence[SourceFile]

    def split(self, text: str, free: bool) -> tuple[str, str]:
        """Return the scope and the value. A `free` value may hold colons itself, so only a known name is its scope."""
        starts = [(Path(text[:end]).name, text[end + 1 :]) for end, letter in enumerate(text) if letter == ":"]
        for scope, value in starts:
            if any(f"{scope}, sheet ".startswith(f"{file.name}, sheet ") for file in self.files):
                return scope, value
        if free:
            return next((start for start in starts if start[0] in self._sheets), (EVERY_TABLE, text))
        before, equals, header = text.partition("=")
        scope, _, value = before.rpartition(":")
        return Path(scope).name, value + equals + header

    @cached_property
    def _sheets(self) -> set[str]:
        """The sheets' names. This opens each workbook once more, so it is asked last."""
        opened = [sheet for file in self.files if is_workbook(file) for sheet in open_file(file, NO_ANSWERS)]
        return {found.sheet.name for found in opened if found.sheet and found.sheet.name}
