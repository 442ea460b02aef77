"""One fleet's SQLite file: opening, upgrading, transactions, and errors in plain words."""

import os
import sqlite3
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from data.model.notes import InputError
from data.store.database import schema
from data.store.database.file_names import SUFFIX, key_of, tidy_name

BACKUPS = "before upgrade"  # the folder, beside a fleet, for its copy in the older format
BUSY_TIMEOUT_SECONDS = 120  # to wait for another writer: longer than the largest import takes

_PRIMARY_CODE = 0xFF  # the low byte of an extended SQLite result code
_FAILURES = {
    sqlite3.SQLITE_BUSY: "{file} is busy with another import. Nothing was changed. Try again in a minute.",
    sqlite3.SQLITE_FULL: "The disk that holds {file} is full. Nothing was changed. Free some space.",
    sqlite3.SQLITE_IOERR: "The disk refused {file}, and may be full. Nothing was changed. Check the disk.",
    sqlite3.SQLITE_READONLY: "{file} is read-only. Nothing was changed. Check who may write to its folder.",
    sqlite3.SQLITE_CANTOPEN: "Cannot open the fleet {path}. Check the path and who may use it.",
    sqlite3.SQLITE_NOTADB: "{file} is not a fleetlife fleet. Choose a file that fleetlife made.",
    sqlite3.SQLITE_CORRUPT: "{file} is damaged. Bring back an exported copy or a backup.",
}


class Conflict(InputError):
    """Someone else changed the same thing first. Nothing was saved."""


class FleetFile:
    """The file of a fleet, and the base of the classes that make up `Store`.

    It holds no connection, so any thread may use it, and the file can be copied whenever no one writes.
    """

    def __init__(self, path: str | Path, *, create: bool = False, name: str | None = None) -> None:
        self.path = Path(path).absolute()
        self._upgraded_copy: Path | None = None  # read in place of an older file that cannot be written
        if create:
            self._create(name or self.path.stem)
        with self._connect() as db:
            self._check_format(db)
            is_old = schema.version(db) < len(schema.STEPS)
        if is_old and os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK):
            self._upgrade()
        elif is_old:
            with self._failures():
                self._upgraded_copy = Path(_upgraded_copy(self.path, self.path.stat().st_mtime_ns).name, "copy")

    @property
    def key(self) -> str:
        return key_of(self.path)

    @property
    def name(self) -> str:
        with self._reading() as db:
            return db.execute("SELECT name FROM fleet").fetchone()[0]

    def rename(self, name: str, seen: str) -> None:
        """Rename the fleet, whose name the user saw as `seen`."""
        name = tidy_name(name)
        with self._writing() as db:
            require_unchanged("The fleet's name", db.execute("SELECT name FROM fleet").fetchone()[0], seen, name)
            db.execute("UPDATE fleet SET name = ?", (name,))

    def revision(self) -> str:
        """Return a token that changes with the log, usage, assets and their corrections, and never repeats."""
        with self._reading() as db:
            return _revision(db)

    def export(self) -> bytes:
        """Return a consistent copy of the whole file, even while an import runs."""
        with tempfile.TemporaryDirectory() as folder, self._connect() as db:
            copy = Path(folder, "copy")
            db.execute("VACUUM INTO ?", (str(copy),))
            return copy.read_bytes()

    def make_independent(self, name: str) -> None:
        """Check a copied file for damage, and give it its own name and revision."""
        with self._writing() as db:
            if db.execute("PRAGMA quick_check").fetchone()[0] != "ok":
                raise InputError(_FAILURES[sqlite3.SQLITE_CORRUPT].format(file=self.path.name))
            db.execute("UPDATE fleet SET name = ?", (name,))
            renew_revision(db)

    def _create(self, name: str) -> None:
        with suppress(OSError):  # connecting then says what is wrong
            self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._connect("rwc") as db:
            if not schema.is_blank(db) or self.path.stat().st_size:
                return
        with self._writing() as db:
            if schema.is_blank(db):  # still, now that no one else can be creating it
                schema.upgrade(db)
                db.execute("INSERT INTO fleet VALUES (?, ?)", (name, uuid.uuid4().hex))

    def _upgrade(self) -> None:
        """Bring the file to the current format, having kept a copy that the earlier fleetlife can open."""
        with self._writing() as db:
            if (version := schema.version(db)) < len(schema.STEPS):  # still, now that no one else can write
                copy = self.path.parent / BACKUPS / f"{self.path.stem} format {version} {_revision(db)[:8]}{SUFFIX}"
                with suppress(OSError):  # copying then says what is wrong
                    copy.parent.mkdir(exist_ok=True)
                _copy(self.path, copy)
                schema.upgrade(db)

    def _check_format(self, db: sqlite3.Connection) -> None:
        if not schema.is_fleet(db):
            raise InputError(_FAILURES[sqlite3.SQLITE_NOTADB].format(file=self.path.name))
        if schema.version(db) > len(schema.STEPS):
            raise InputError(
                f"{self.path.name} was saved by a newer fleetlife (format {schema.version(db)}; "
                f"this one reads up to {len(schema.STEPS)}). Upgrade fleetlife to open it."
            )

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        with self._connect() as db:
            db.execute("BEGIN")
            yield db

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with self._connect() as db:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE")
            yield db
            db.execute("COMMIT")  # closing without it rolls back

    @contextmanager
    def _connect(self, mode: str = "rw") -> Iterator[sqlite3.Connection]:
        address = (
            f"{self._upgraded_copy.as_uri()}?mode=ro" if self._upgraded_copy else f"{self.path.as_uri()}?mode={mode}"
        )
        with (
            self._failures(),
            closing(sqlite3.connect(address, BUSY_TIMEOUT_SECONDS, uri=True, isolation_level=None)) as db,
        ):
            yield db

    @contextmanager
    def _failures(self) -> Iterator[None]:
        """Turn SQLite's errors into plain words."""
        try:
            yield
        except sqlite3.Error as error:
            message = _FAILURES.get(getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE)
            if message is None:
                raise
            raise InputError(message.format(file=self.path.name, path=self.path)) from error


@contextmanager
def copy_in_memory(db: sqlite3.Connection) -> Iterator[sqlite3.Connection]:
    """Yield a copy of the fleet on which to try a change."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
        db.backup(copy)
        yield copy


def _copy(path: Path, target: Path) -> None:
    with (
        closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", BUSY_TIMEOUT_SECONDS, uri=True)) as source,
        closing(sqlite3.connect(target)) as copy,
    ):
        source.backup(copy)


@cache
def _upgraded_copy(path: Path, modified: int) -> tempfile.TemporaryDirectory:
    """Return a folder with an upgraded copy of the file. It is kept until the file is `modified` again."""
    folder = tempfile.TemporaryDirectory()
    _copy(path, Path(folder.name, "copy"))
    with closing(sqlite3.connect(Path(folder.name, "copy"), isolation_level=None)) as db:
        schema.upgrade(db)
    return folder


def _revision(db: sqlite3.Connection) -> str:
    return db.execute("SELECT revision FROM fleet").fetchone()[0]


def renew_revision(db: sqlite3.Connection) -> None:
    """Draw a new revision, so that cached analyses of this fleet are not used again."""
    db.execute("UPDATE fleet SET revision = ?", (uuid.uuid4().hex,))


def require_unchanged(what: str, current: object, seen: object, wanted: object) -> None:
    """Raise `Conflict` unless the `current` value is the one that the user has `seen`, or the one `wanted`."""
    if current not in (seen, wanted):
        change = "cleared" if current is None else f"changed to {str(current).removesuffix('.0')}"
        raise Conflict(f"{what} was {change} by someone else just now. Your change was not saved.")


def now() -> str:
    """Return the time in UTC, as it is stored."""
    return datetime.now(UTC).isoformat(timespec="seconds")
