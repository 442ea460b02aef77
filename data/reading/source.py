"""A file as the user gave it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from data.notes import InputError
from data.tables import Kind


@dataclass(frozen=True)
class SourceFile:
    """`kind` says which table the file is, where the user said so."""

    name: str
    content: bytes = field(repr=False)
    kind: Kind | None = None

    @classmethod
    def from_path(cls, path: str | Path, kind: Kind | None = None) -> Self:
        path = Path(path)
        try:
            return cls(path.name, path.read_bytes(), kind)
        except OSError as error:
            raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from error
