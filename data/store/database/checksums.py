"""A checksum for every row of a fleet file. SQLite checks its own structure, and not the values that it holds."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Sequence

TABLE = "checksums"
SCHEMA = "sqlite_master"
_BYTES = 8  # of one checksum: two of a million rows share one in fewer than 1 in 30 million fleets


def is_kept(db: sqlite3.Connection) -> bool:
    """Return whether the file has checksums, as it does from format 3."""
    return TABLE in _tables(db)


def rows(db: sqlite3.Connection, table: str) -> Iterator[tuple]:
    """Return a table's rows in the order in which they were stored."""
    if table == SCHEMA:  # an exported copy has other page numbers, and another order
        return db.execute("SELECT type, name, tbl_name, sql FROM sqlite_master ORDER BY name")
    return db.execute(f'SELECT * FROM "{table}" ORDER BY rowid')


def of_row(row: Sequence[object]) -> bytes:
    """Return a row's checksum. Stored fleets depend on this formula."""
    values = [[len(value), zlib.crc32(value)] if isinstance(value, bytes) else value for value in row]
    return _digest(ascii(values).encode())


def update(db: sqlite3.Connection, tables: Iterable[str] | None = None) -> None:
    """Store the checksums of these tables, by default of all, inside the caller's transaction."""
    known = _tables(db)
    for table in sorted({*(known if tables is None else tables), "sqlite_sequence"} & known - {TABLE}):
        joined = b"".join(map(of_row, rows(db, table)))
        db.execute("INSERT OR REPLACE INTO checksums VALUES (?, ?, ?)", (table, joined, _total(table, joined)))


def wanted(db: sqlite3.Connection, table: str, found: Sequence[tuple]) -> list[bytes] | None:
    """Return the checksums that a table's rows should have, or None if damage has left that unknown.

    Where a stored checksum is itself damaged, the rows that were `found` prove themselves by the other.
    """
    own, stored = b"".join(map(of_row, found)), db.execute("SELECT name, of_rows, total FROM checksums").fetchall()
    sound = [joined for _, joined, total in stored if isinstance(joined, bytes) and total == _total(table, joined)]
    if any(total == _total(table, own) or (name, joined) == (table, own) for name, joined, total in stored):
        sound.append(own)
    return [sound[0][start : start + _BYTES] for start in range(0, len(sound[0]), _BYTES)] if sound else None


def damaged_tables(db: sqlite3.Connection) -> list[str]:
    """Return the tables that are not as they were saved."""
    if not _is_sound(db, SCHEMA):
        return [SCHEMA]
    return [table for table in sorted(_tables(db) - {TABLE, SCHEMA}) if not _is_sound(db, table)]


def _is_sound(db: sqlite3.Connection, table: str) -> bool:
    try:
        joined = b"".join(map(of_row, rows(db, table)))
    except (sqlite3.DatabaseError, UnicodeError, MemoryError) as error:
        if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_IOERR")):
            raise
        return False
    stored = db.execute("SELECT of_rows, total FROM checksums WHERE name = ?", (table,)).fetchone()
    return stored == (joined, _total(table, joined))


def _tables(db: sqlite3.Connection) -> set[str]:
    return {SCHEMA, *(name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'"))}


def _total(table: str, joined: bytes) -> bytes:
    return _digest(table.encode() + joined)


def _digest(content: bytes) -> bytes:
    return hashlib.blake2b(content, digest_size=_BYTES).digest()
