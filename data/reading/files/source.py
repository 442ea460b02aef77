"""A file as the user gave it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from data.model.notes import InputError
from data.model.paths import require_file_name
from data.model.tables import Kind
from data.reading.files import limits


@dataclass(frozen=True)
class SourceFile:
    """`kind` says which table the file holds, where the user said so."""

    name: str
    content: bytes = field(repr=False)
    kind: Kind | None = None

    @classmethod
    def from_path(cls, path: str | Path, kind: Kind | None = None) -> Self:
        path = Path(path)
        require_file_name(path)
        try:
            limits.check_size(path.name, path.stat().st_size)
            with path.open("rb") as stream:
                return cls(path.name, stream.read(limits.MAX_FILE_BYTES + 1), kind)  # a pipe states no size
        except OSError as error:
            raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from error
