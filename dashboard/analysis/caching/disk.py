"""A stored fleet's results between runs, in a SQLite file of the user's own cache folder.

The file is never part of a fleet, and never has to be there: whatever goes wrong with it, the result is computed.
"""

import os
import sqlite3
import time
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any

import platformdirs

from dashboard.analysis.caching.fingerprints import code_version, fingerprint

_MOST_BYTES = 2**30  # of one fleet's file; a full one is emptied
_KEPT_SECONDS = 60 * 86_400  # after its last use, a file or a lasting result is deleted
_BUSY_SECONDS = 0.2  # waiting longer for another process would cost more than most results
_PAGE_BYTES = 16_384
_SETUP = f"""
PRAGMA page_size = {_PAGE_BYTES}; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;
PRAGMA max_page_count = {_MOST_BYTES // _PAGE_BYTES};
CREATE TABLE IF NOT EXISTS results (key BLOB PRIMARY KEY, records BLOB, used REAL, checksum BLOB, value BLOB);
"""


def cache_file(fleet_file: Path) -> Path | None:
    """Return where a stored fleet's results are kept; None if keeping is off, or the folder is not private.

    Results are pickled, so whoever can write to the folder could run code as this user.
    """
    named = os.environ.get("FLEETLIFE_CACHE_DIR")
    if named == "off":
        return None
    try:
        folder = Path(named or platformdirs.user_cache_dir("fleetlife", appauthor=False)).expanduser().resolve()
        folder.mkdir(0o700, parents=True, exist_ok=True)
        status = folder.stat()
        if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
            return None
        for old in folder.glob("*.results*"):
            with suppress(OSError):
                if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()
        return folder / f"{fingerprint(str(fleet_file.resolve())).hex()[:24]}.results"
    except (OSError, RuntimeError):  # a read-only disk, or no home folder
        return None


class DiskCache:
    """Bytes by key, for one version of the code and one fingerprint of a fleet's `records`.

    What other records left is deleted on opening, unless it was saved as `lasting`: its key then names all its inputs.
    """

    def __init__(self, path: Path, records: bytes) -> None:
        self.path, self._records, self._lock = path, fingerprint(code_version(), records), Lock()
        self._arguments, self._db = (path, records), self._connect()
        if not self._db and not path.exists():  # it was damaged, and has been deleted
            self._db = self._connect()
        self._run("DELETE FROM results WHERE records != ? OR used < ?", self._records, time.time() - _KEPT_SECONDS)

    def __reduce__(self) -> tuple[Any, ...]:
        return DiskCache, self._arguments

    def __del__(self) -> None:
        if db := getattr(self, "_db", None):
            db.close()

    def load(self, key: bytes, lasting: bool = False) -> bytes | None:
        """Return what was saved under `key`; None if nothing was, or it has been damaged since."""
        key = self._full(key, lasting)
        checksum, value = self._run("SELECT checksum, value FROM results WHERE key = ?", key) or (None, None)
        if not isinstance(value, bytes) or checksum != fingerprint(key, value):
            return None
        if lasting:
            self._run("UPDATE results SET used = ? WHERE key = ?", time.time(), key)
        return value

    def save(self, key: bytes, value: bytes, lasting: bool = False) -> None:
        """Keep `value`, if the disk allows."""
        key = self._full(key, lasting)
        row = key, None if lasting else self._records, time.time(), fingerprint(key, value), value
        self._run("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?)", *row)

    def _full(self, key: bytes, lasting: bool) -> bytes:
        return fingerprint(code_version() if lasting else self._records, key)

    def _connect(self) -> sqlite3.Connection | None:
        db = None
        try:
            db = sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)
            db.executescript(_SETUP)
            os.utime(self.path)
        except (sqlite3.Error, OSError, UnicodeError) as error:
            self._recover(db, error)
            return None
        return db

    def _run(self, statement: str, *values: Any) -> Any:
        """Return the statement's first row, or None if it has none or fails."""
        with self._lock:
            try:
                return self._db and self._db.execute(statement, values).fetchone()
            except (sqlite3.Error, UnicodeError, MemoryError) as error:  # a damaged page can give any of these
                if not _is_busy(error):
                    self._recover(self._db, error)
                    self._db = self._connect()
                return None

    def _recover(self, db: sqlite3.Connection | None, error: Exception) -> None:
        """Close the file, and delete it unless it was only in use."""
        if db:
            db.close()
        for ending in () if _is_busy(error) else ("", "-wal", "-shm"):
            with suppress(OSError):
                Path(f"{self.path}{ending}").unlink()


def _is_busy(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
