"""Connections to a fleet file, and SQLite's errors in plain words."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from data.model.notes import InputError
from data.store.database.file_names import key_of

BUSY_TIMEOUT_SECONDS = 120  # to wait for another writer: longer than the largest import takes
NOT_A_FLEET = "{file} is not a fleetlife fleet. Choose a file that fleetlife made."
STRUCTURE = "the file's own structure"
# What SQLite, Parquet and JSON raise on damaged bytes.
UNREADABLE = (sqlite3.Error, ValueError, LookupError, TypeError, AttributeError, OSError, NotImplementedError)

_PRIMARY_CODE = 0xFF  # the low byte of an extended SQLite result code
_FAILURES = {
    sqlite3.SQLITE_BUSY: "{file} is busy with another import. Nothing was changed. Try again in a minute.",
    sqlite3.SQLITE_FULL: "The disk that holds {file} is full. Nothing was changed. Free some space.",
    sqlite3.SQLITE_IOERR: "The disk refused {file}, and may be full. Nothing was changed. Check the disk.",
    sqlite3.SQLITE_READONLY: "{file} is read-only. Nothing was changed. Check who may write to its folder.",
    sqlite3.SQLITE_CANTOPEN: "Cannot open the fleet {path}. Check the path and who may use it.",
    sqlite3.SQLITE_NOTADB: NOT_A_FLEET,
}
_CONTENTS = {  # what a table holds, in a user's words
    "fleet": "the fleet's name",
    "imports": "the list of imports",
    "originals": "the original files",
    "changes": "the records",
    "details": "the records",
    "exclusions": "the excluded records",
    "waiting_corrections": "the edits of records",
    "record_edits": "the edits of records",
    "spellings": "the merged names",
    "asset_spellings": "the merged names",
    "edits": "the values typed for assets and components",
    "settings": "the settings",
    "reviews": "the closed reviews",
    "actions": "the actions",
}


class Damaged(InputError):
    """A fleet file is not as it was saved. `parts` says in words where, and `data.store.repair` may put it right."""

    def __init__(self, path: Path, tables: Sequence[str] = ()) -> None:
        self.path, self.key = path, key_of(path)
        self.parts = " and ".join(dict.fromkeys(map(contents, tables))) or STRUCTURE
        super().__init__(f"{path.name} is damaged, in {self.parts}. It gives no figures until it is repaired.")


def contents(table: str) -> str:
    """Return what a table holds, in a user's words."""
    return _CONTENTS.get(table, STRUCTURE)


def address(path: PurePath) -> str:
    r"""Return the URI by which SQLite opens a file. It allows no host, so \\server\share goes into the path."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def connect(path: Path, options: str = "mode=rw") -> closing[sqlite3.Connection]:
    """Return a connection for use in `with`. It starts no transaction by itself."""
    uri = f"{address(path.absolute())}?{options}"
    return closing(sqlite3.connect(uri, BUSY_TIMEOUT_SECONDS, uri=True, isolation_level=None))


@contextmanager
def copy_in_memory(db: sqlite3.Connection) -> Iterator[sqlite3.Connection]:
    """Yield a copy of the fleet on which to try a change."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
        db.backup(copy)
        yield copy


@contextmanager
def plain_errors(path: Path, *damage: type[Exception]) -> Iterator[None]:
    """Turn SQLite's errors into plain words. Any other error of the types in `damage` is taken for damage."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        code = getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE
        if code in _FAILURES:
            raise InputError(_FAILURES[code].format(file=path.name, path=path)) from error
        if code == sqlite3.SQLITE_CORRUPT or isinstance(error, damage):
            raise Damaged(path) from error
        raise
