"""The original files of past imports, and how each was read."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Self

from data.merging.row_accounting import log_rows
from data.model.notes import InputError
from data.model.row_count import RowCount
from data.model.tables import Kind
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile
from data.reading.questions.answers import FIRST_RULES, RULES


@dataclass(frozen=True)
class TableRead:
    """How one file or sheet was read. `records` counts the rows that a log gave, and `outside` its other rows."""

    file: str
    sheet: str | None
    place: str
    signature: str
    learned: Mapping[str, str]
    understood: Mapping[str, str]
    records: int
    outside: RowCount

    @classmethod
    def of(cls, reading: Reading) -> Self:
        names = reading.file, reading.sheet, reading.place, reading.signature
        return cls(*names, dict(reading.learned), dict(reading.understood), *log_rows(reading))


@dataclass(frozen=True)
class PastImport:
    """How the files of one import were read.

    `answers` are those in force after it. It has no `tables` if its files could not be read on upgrading.
    """

    id: int
    answers: Answers
    tables: tuple[TableRead, ...]


def past_imports(db: sqlite3.Connection) -> list[PastImport]:
    """Return how each import was read, oldest first."""
    return [
        PastImport(
            import_id,
            Answers.from_json(answers),
            tuple(TableRead(**table | {"outside": RowCount(**table["outside"])}) for table in json.loads(tables)),
        )
        for import_id, answers, tables in db.execute("SELECT id, answers, tables FROM imports ORDER BY id")
    ]


def tables_json(readings: Sequence[Reading]) -> str:
    """Return the `TableRead` of each reading, as the JSON that is stored with an import."""
    return json.dumps([asdict(TableRead.of(reading)) for reading in readings if reading.table], default=int)


def answers_in_force(db: sqlite3.Connection) -> Answers:
    """Return the answers that are remembered for the next import."""
    latest = db.execute("SELECT answers FROM imports ORDER BY id DESC LIMIT 1").fetchone()
    return Answers.from_json(latest[0]) if latest else NO_ANSWERS


def has_first_rules(answers: Answers) -> bool:
    """Return whether any table is read by the rules of format version 1."""
    return any(given.get(RULES) == FIRST_RULES for given in answers.scopes.values())


def files_of(db: sqlite3.Connection, import_id: int) -> list[SourceFile]:
    """Return the original files of an import."""
    query = "SELECT name, content, kind FROM originals WHERE import = ? ORDER BY rowid"
    found = db.execute(query, (import_id,)).fetchall()
    if lost := [name for name, content, _ in found if not content]:
        raise InputError(f"This fleet's copy of {lost[0]} was lost to damage. Import that file again to restore it.")
    return [SourceFile(name, zlib.decompress(content), kind and Kind(kind)) for name, content, kind in found]


def restore_lost(db: sqlite3.Connection, files: Sequence[SourceFile]) -> None:
    """Store again those of these files whose copies were lost to damage."""
    lost = {sha256 for (sha256,) in db.execute("SELECT sha256 FROM originals WHERE length(content) = 0")}
    for file in (file for file in files if lost and digest(file) in lost):
        db.execute("UPDATE originals SET content = ? WHERE sha256 = ?", (packed(file), digest(file)))


def packed(file: SourceFile) -> bytes:
    """Return a file's content as it is stored."""
    return zlib.compress(file.content, 1)


def is_whole(content: bytes, sha256: str) -> bool:
    """Return whether stored content unpacks to the file with this digest."""
    try:
        return hashlib.sha256(zlib.decompress(content)).hexdigest() == sha256
    except (zlib.error, TypeError):
        return False


def digest(file: SourceFile) -> str:
    """Return the SHA-256 by which a file is recognised when it comes again."""
    return hashlib.sha256(file.content).hexdigest()
