"""Automatic copies of a fleet file: one for each of the last days on which it changed, and one before an upgrade."""

import sqlite3
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from data.model.notes import InputError
from data.store.database.connections import connect
from data.store.database.file_names import SUFFIX

DAYS_KEPT = 5  # with an import and a review each week, more than a fortnight
_LARGE_BYTES = 20 * 2**20  # copying a larger file at every click would be felt
_LARGE_PAUSE_SECONDS = 600  # between two copies of a large file, unless it has grown by an import
_DAILY = f"????-??-??{SUFFIX}"


@dataclass(frozen=True)
class Backup:
    """A copy of a fleet as it stood `at` a local time."""

    path: Path
    at: datetime

    def read(self) -> bytes:
        """Return the copy's content, for `Library.restore`."""
        try:
            return self.path.read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read the backup {self.path}: {error.strerror}. Choose another.") from error


def folder_of(path: Path) -> Path:
    """Return the folder for the backups of a fleet file."""
    return path.parent / "backups" / path.name


def latest_first(path: Path) -> list[Backup]:
    """Return the backups of a fleet file."""
    found = []
    for copy in folder_of(path).glob(f"*{SUFFIX}"):
        with suppress(OSError):  # another process has just pruned it
            found.append(Backup(copy, datetime.fromtimestamp(copy.stat().st_mtime)))
    return sorted(found, key=lambda backup: backup.at, reverse=True)


def after_change(path: Path, has_imported: bool) -> None:
    """Bring today's backup up to date. A failure is not raised, since the change itself has been saved."""
    today = folder_of(path) / f"{date.today()}{SUFFIX}"
    with suppress(OSError, sqlite3.Error):
        is_recent = today.exists() and time.time() - today.stat().st_mtime < _LARGE_PAUSE_SECONDS
        if has_imported or not is_recent or path.stat().st_size < _LARGE_BYTES:
            copy(path, today)
        for old in sorted(today.parent.glob(_DAILY))[:-DAYS_KEPT]:
            if old != today:  # which sorts first if the clock was wrong before
                old.unlink()


def before_upgrade(path: Path, version: int) -> None:
    """Keep a copy that the earlier fleetlife can open, named for the fleet's last change. It is never pruned."""
    changed = datetime.fromtimestamp(path.stat().st_mtime)
    copy(path, folder_of(path) / f"format {version} of {changed:%Y-%m-%d %H.%M.%S}{SUFFIX}")


def copy(path: Path, target: Path) -> None:
    """Copy a fleet file. The target is replaced whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f"{uuid.uuid4().hex}.partial")
    try:
        with connect(path, "mode=ro") as source, connect(partial, "mode=rwc") as db:
            source.execute("BEGIN")
            source.execute("PRAGMA user_version")  # takes the lock, for which `backup` would wait without end
            db.execute("PRAGMA journal_mode = OFF")
            source.backup(db)
        partial.chmod(path.stat().st_mode | 0o600)  # no more readable than the fleet
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
