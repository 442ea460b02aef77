"""One fleet's SQLite file: opening, checking, upgrading and transactions."""

import os
import sqlite3
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from data.model.notes import InputError
from data.model.paths import require_file_name
from data.store.database import backups, checksums, schema
from data.store.database.connections import NOT_A_FLEET, UNREADABLE, Damaged, connect, plain_errors
from data.store.database.file_names import key_of, tidy_name

_TRUSTED_SECONDS = 60  # after a check, while the file is untouched. A page reads it dozens of times
_CLOCK_TICK_SECONDS = 0.02  # two changes within one tick may leave a file with the same time
_CHANGES = (sqlite3.SQLITE_INSERT, sqlite3.SQLITE_UPDATE, sqlite3.SQLITE_DELETE)
_last_check: dict[Path, tuple[tuple[int, ...], float]] = {}  # the state of each file when found sound, and when


class Conflict(InputError):
    """Someone else changed the same thing first. Nothing was saved."""


class FleetFile:
    """The file of a fleet, and the base of the classes that make up `Store`.

    It holds no connection, so any thread may use it, and the file can be copied whenever no one writes.
    """

    def __init__(self, path: str | Path, *, create: bool = False, name: str | None = None) -> None:
        require_file_name(path)
        self.path = Path(path).absolute()
        self._upgraded_copy: Path | None = None  # read in place of an older file that cannot be written
        if create:
            self._create(name or self.path.stem)
        with self._connect(*UNREADABLE) as db:
            db.execute("BEGIN")
            self._check_format(db)
            self._check(db)
            is_old = schema.version(db) < len(schema.STEPS)
        if is_old and os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK):
            self._upgrade()
        elif is_old:
            with plain_errors(self.path, *UNREADABLE):
                folder = _upgraded_copy(self._run_upgrade, self.path, self.path.stat().st_mtime_ns)
            self._upgraded_copy = Path(folder.name, "copy")
        if is_old:
            self.check()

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

    def check(self) -> None:
        """Compare everything in the file with its checksum. Raises `Damaged` if any of it differs."""
        with self._reading(afresh=True):
            pass

    def backups(self) -> list[backups.Backup]:
        """Return the automatic backups, latest first."""
        return backups.latest_first(self.path)

    def export(self) -> bytes:
        """Return a consistent copy of the whole file, even while an import runs."""
        self.check()
        with tempfile.TemporaryDirectory() as folder, self._connect() as db:
            copy = Path(folder, "copy")
            db.execute("VACUUM INTO ?", (str(copy),))
            return copy.read_bytes()

    def make_independent(self, name: str) -> None:
        """Give a copied file its own name and revision."""
        with self._writing() as db:
            db.execute("UPDATE fleet SET name = ?", (name,))
            renew_revision(db)

    def _create(self, name: str) -> None:
        with suppress(OSError):  # connecting then says what is wrong
            if self.path.exists() and self.backups():
                return  # even if it is empty, which is then damage
            self.path.parent.mkdir(parents=True, exist_ok=True)
        with plain_errors(self.path, *UNREADABLE), connect(self.path, "mode=rwc") as db:
            if not schema.is_blank(db) or self.path.stat().st_size:
                return
            db.execute("BEGIN IMMEDIATE")
            if schema.is_blank(db):  # still, now that no one else can be creating it
                schema.upgrade(db)
                db.execute("INSERT INTO fleet VALUES (?, ?)", (name, uuid.uuid4().hex))
                checksums.update(db)
            db.execute("COMMIT")

    def _upgrade(self) -> None:
        """Bring the file to the current format, having kept a copy that the earlier fleetlife can open."""
        with self._connect(*UNREADABLE) as db:
            db.execute("PRAGMA cache_spill = OFF")  # so the file stays as it is, and readable, until the commit
            db.execute("BEGIN IMMEDIATE")
            if (version := schema.version(db)) < len(schema.STEPS):  # still, now that no one else can write
                self._run_upgrade(db, self.path)
                try:
                    backups.before_upgrade(self.path, version)
                except OSError as error:
                    raise InputError(
                        f"{self.path.name} was not upgraded, since no copy could be kept in "
                        f"{backups.folder_of(self.path)}: {error.strerror}. Check that folder."
                    ) from error
            db.execute("COMMIT")
        backups.after_change(self.path, has_imported=True)

    @classmethod
    def _run_upgrade(cls, db: sqlite3.Connection, path: Path) -> None:
        """Upgrade the fleet of `path`, inside the caller's transaction."""
        schema.upgrade(db)
        checksums.update(db)

    def _check_format(self, db: sqlite3.Connection) -> None:
        try:
            is_fleet = schema.is_fleet(db)
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_NOTADB:
                raise
            is_fleet = False
        if not is_fleet:  # unless its backups show that it was one
            raise Damaged(self.path) if self.backups() else InputError(NOT_A_FLEET.format(file=self.path.name))
        if schema.version(db) > len(schema.STEPS):
            raise InputError(
                f"{self.path.name} was saved by a newer fleetlife (format {schema.version(db)}; "
                f"this one reads up to {len(schema.STEPS)}). Upgrade fleetlife to open it."
            )

    def _check(self, db: sqlite3.Connection, afresh: bool = False) -> None:
        """Raise `Damaged` unless the file is as it was saved. A recent check of the untouched file stands."""
        with plain_errors(self.path, *UNREADABLE):
            version = schema.version(db)  # takes the lock, so the file now stays as it is
            path, started = self._upgraded_copy or self.path, time.time()
            stat = path.stat()
            state = stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
            known, checked = _last_check.get(path, ((), 0.0))
            if not afresh and state == known and 0 <= started - checked < _TRUSTED_SECONDS:
                return
            _last_check.pop(path, None)
            if version < 1 or checksums.is_kept(db) != (version >= schema.FIRST_WITH_CHECKSUMS):
                raise Damaged(self.path)
            tables = checksums.damaged_tables(db) if checksums.is_kept(db) else []
            if tables or db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise Damaged(self.path, tables)
            if abs(started - stat.st_mtime) > _CLOCK_TICK_SECONDS:
                _last_check[path] = state, started

    @contextmanager
    def _reading(self, afresh: bool = False) -> Iterator[sqlite3.Connection]:
        with self._connect() as db:
            db.execute("BEGIN")
            self._check(db, afresh)
            yield db

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        """Yield a transaction on the checked file, then renew the checksums of what it changed, and the backup."""
        changed: set[str] = set()

        def note(action: int, table: str | None, *_: str | None) -> int:
            if action in _CHANGES and table:
                changed.add(table)
            return sqlite3.SQLITE_OK

        with self._connect() as db:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE")
            self._check(db, afresh=True)
            db.set_authorizer(note)  # which is also told of cascading deletions
            yield db
            if not db.total_changes:
                return
            checksums.update(db, changed)
            db.execute("COMMIT")  # closing without it rolls back
        backups.after_change(self.path, has_imported="imports" in changed)

    @contextmanager
    def _connect(self, *damage: type[Exception]) -> Iterator[sqlite3.Connection]:
        place = (self._upgraded_copy, "mode=ro") if self._upgraded_copy else (self.path, "mode=rw")
        with plain_errors(self.path, *damage), connect(*place) as db:
            yield db


@cache
def _upgraded_copy(
    upgrade: Callable[[sqlite3.Connection, Path], None], path: Path, modified: int
) -> tempfile.TemporaryDirectory:
    """Return a folder with an upgraded copy of the file. It is kept until the file is `modified` again."""
    folder = tempfile.TemporaryDirectory()
    backups.copy(path, Path(folder.name, "copy"))
    with connect(Path(folder.name, "copy")) as db:
        db.execute("BEGIN")
        upgrade(db, path)
        db.execute("COMMIT")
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
