"""The format of a fleet file. A released version never changes: a new one is one more step in `STEPS`."""

import sqlite3
from collections.abc import Callable

from data.store.database.upgrade_to_2 import keep_first_reading

APPLICATION_ID = int.from_bytes(b"FLIF")
FIRST_WITH_CHECKSUMS = 3

_VERSION_1 = """
CREATE TABLE fleet (
    name TEXT NOT NULL,
    revision TEXT NOT NULL          -- random, drawn again whenever the data changes
);
CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at TEXT NOT NULL,
    added INTEGER NOT NULL,
    updated INTEGER NOT NULL,
    unchanged INTEGER NOT NULL,
    rejected INTEGER NOT NULL,
    notes TEXT NOT NULL,            -- JSON
    answers TEXT NOT NULL,          -- JSON: all answers in force after this import
    rejected_rows BLOB              -- Parquet
);
CREATE TABLE originals (
    import INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    content BLOB NOT NULL           -- zlib
);
CREATE TABLE changes (              -- a table is its changes in order: the last row of each record stands
    import INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
    kind TEXT NOT NULL,
    layout TEXT,
    unit TEXT,
    records BLOB NOT NULL,          -- Parquet: the tidy columns, `record` and `dropped`
    PRIMARY KEY (kind, import)
);
CREATE TABLE exclusions (
    kind TEXT NOT NULL,
    record INTEGER NOT NULL,
    reason TEXT NOT NULL,
    at TEXT NOT NULL,
    PRIMARY KEY (kind, record)
);
CREATE TABLE spellings (
    folded TEXT PRIMARY KEY,
    spelling TEXT NOT NULL,
    component TEXT NOT NULL
);
CREATE TABLE edits (
    kind TEXT NOT NULL,
    folded TEXT NOT NULL,
    name TEXT NOT NULL,
    field TEXT NOT NULL,
    value TEXT NOT NULL,            -- JSON
    overruled_by INTEGER REFERENCES imports ON DELETE SET NULL,
    PRIMARY KEY (kind, folded, field)
);
CREATE TABLE settings (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL             -- JSON
);
CREATE TABLE reviews (
    as_of TEXT PRIMARY KEY,
    closed_at TEXT NOT NULL,
    frozen TEXT NOT NULL            -- JSON
);
CREATE TABLE actions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    topic TEXT NOT NULL,
    component TEXT,
    asset TEXT,
    text TEXT NOT NULL,
    owner TEXT NOT NULL,
    due TEXT,
    as_of TEXT NOT NULL,
    created_at TEXT NOT NULL,
    finished_at TEXT
);
"""

_VERSION_2 = """
ALTER TABLE imports ADD COLUMN removed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE imports ADD COLUMN tables TEXT NOT NULL DEFAULT '[]';   -- JSON: how each table was read, and its row count
ALTER TABLE originals ADD COLUMN kind TEXT;                         -- the table that the user said it holds
ALTER TABLE actions ADD COLUMN done_on TEXT;                        -- the day from which the work was in place
CREATE TABLE details (
    import INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
    name TEXT NOT NULL,             -- attributes, lines or withdrawn
    rows BLOB NOT NULL,             -- Parquet
    PRIMARY KEY (name, import)
);
CREATE TABLE asset_spellings (
    folded TEXT PRIMARY KEY,
    spelling TEXT NOT NULL,
    asset TEXT NOT NULL
);
CREATE TABLE record_edits (
    kind TEXT NOT NULL,
    record INTEGER NOT NULL,
    field TEXT NOT NULL,
    value TEXT NOT NULL,            -- JSON
    at TEXT NOT NULL,
    PRIMARY KEY (kind, record, field)
);
CREATE TABLE waiting_corrections (  -- the rows of excluded or edited records that the present reading leaves out
    kind TEXT NOT NULL,
    record INTEGER NOT NULL,
    import INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
    file TEXT NOT NULL,
    row REAL,
    day TEXT NOT NULL
);
"""

_VERSION_3 = """
CREATE TABLE checksums (
    name TEXT PRIMARY KEY,          -- of a table
    of_rows BLOB NOT NULL,          -- one for each of its rows, in order
    total BLOB NOT NULL             -- of the name and those
);
"""


def _run(db: sqlite3.Connection, script: str) -> None:
    for statement in script.split(";"):  # executescript would commit the caller's transaction
        db.execute(statement)


def _create(db: sqlite3.Connection) -> None:
    _run(db, _VERSION_1)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def _add_readings_and_corrections(db: sqlite3.Connection) -> None:
    _run(db, _VERSION_2)
    keep_first_reading(db)


def _add_checksums(db: sqlite3.Connection) -> None:
    _run(db, _VERSION_3)


# Step n takes version n to n + 1.
STEPS: list[Callable[[sqlite3.Connection], None]] = [_create, _add_readings_and_corrections, _add_checksums]


def version(db: sqlite3.Connection) -> int:
    """Return the file's format version; 0 for a new file."""
    return db.execute("PRAGMA user_version").fetchone()[0]


def is_fleet(db: sqlite3.Connection) -> bool:
    """Return whether fleetlife made this database."""
    return db.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID


def is_blank(db: sqlite3.Connection) -> bool:
    """Return whether the database has no tables yet."""
    return db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0


def upgrade(db: sqlite3.Connection, target: int | None = None) -> None:
    """Bring the file to a version, by default the current one, inside the caller's transaction."""
    for done, step in enumerate(STEPS[version(db) : target], start=version(db) + 1):
        step(db)
        db.execute(f"PRAGMA user_version = {done}")
