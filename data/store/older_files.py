"""Checks on a file from before format 3, which has no checksums, so that an upgrade does not vouch for damage."""

import json
import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict
from datetime import datetime
from typing import Any

import pandas as pd

from data.merging import records
from data.model.notes import InputError, Note
from data.model.tables import Kind, Layout, conform
from data.reading import Answers
from data.store.database import checksums, originals, schema, stored_tables
from data.store.database.connections import UNREADABLE
from data.store.importing import import_notes, rereading

_TYPES = {"TEXT": str, "INTEGER": int, "REAL": float, "BLOB": bytes}
_SUMMARY = {"record": "int64", "import_id": "int64", "whole": "uint64", "is_new": bool, "fits": bool}
_TIMES = ("at", "closed_at", "created_at", "finished_at", "as_of", "due", "done_on")
_PARSERS: dict[str, Callable[[Any], object]] = {  # by column
    **dict.fromkeys(_TIMES, datetime.fromisoformat),
    **dict.fromkeys(("value", "frozen", "tables"), json.loads),
    **dict.fromkeys(("records", "rows", "rejected_rows"), stored_tables.unpack),
    "notes": lambda text: [import_notes.from_json(note) for note in json.loads(text)],
    "answers": Answers.from_json,
    "layout": Layout,
}


def columns(version: int) -> dict[str, dict[str, str]]:
    """Return the type of each column of each table, in a sound file of this format."""
    with closing(sqlite3.connect(":memory:")) as blank:
        schema.upgrade(blank, version)
        return _columns(blank)


def _columns(db: sqlite3.Connection) -> dict[str, dict[str, str]]:
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'sqlite_sequence' ORDER BY rowid"
    about = "SELECT name, type FROM pragma_table_info(?)"
    return {table: dict(db.execute(about, (table,))) for (table,) in db.execute(query).fetchall()}


def bad_cells(table: str, types: dict[str, str], row: dict[str, Any]) -> list[str]:
    """Return the columns of a row whose values fleetlife cannot have written."""
    bad = [name for name, value in row.items() if value is not None and not _is_valid(table, name, types[name], value)]
    if table == "originals" and not originals.is_whole(row["content"], row["sha256"]):
        bad.append("content")
    return bad


def _is_valid(table: str, column: str, declared: str, value: Any) -> bool:
    parse = Kind if column == "kind" and table != "actions" else _PARSERS.get(column, bool)
    try:
        parse(value)
    except (*UNREADABLE, InputError):
        return False
    return isinstance(value, _TYPES[declared])


def malformed_tables(db: sqlite3.Connection) -> list[str]:
    """Return the tables that hold a value which fleetlife cannot have written."""
    expected = columns(schema.version(db))
    if _columns(db) != expected or db.execute("PRAGMA foreign_key_check").fetchone():
        return [checksums.SCHEMA]
    return [table for table, types in expected.items() if not _is_well_formed(db, table, types)]


def _is_well_formed(db: sqlite3.Connection, table: str, types: dict[str, str]) -> bool:
    try:
        rows = [dict(zip(types, row, strict=True)) for row in checksums.rows(db, table)]
    except UNREADABLE:
        return False
    return not any(bad_cells(table, types, row) for row in rows) and (table != "fleet" or len(rows) == 1)


def records_are_sound(db: sqlite3.Connection) -> bool:
    """Return whether the records of a file that has just been upgraded are those that were imported.

    A new record's number is a hash of its content. Anything else, such as an update or a row number, must be as the
    original files give it. Where it is not, the reader may have changed since, so its import only gets a warning.
    """
    try:
        stored = _stored_rows(db)
    except UNREADABLE:
        return False
    db.execute("SAVEPOINT trial")
    try:
        rereading.rebuild(db)
        again = _stored_rows(db)
    except InputError:  # files that no longer read leave only the numbers to go by
        again = stored[stored["fits"] | ~stored["is_new"]]
    db.execute("ROLLBACK TO trial")
    differing = stored[~stored["whole"].isin(again["whole"])]
    misplaced = differing["record"].isin(again.loc[again["is_new"], "record"])
    for import_id, count in differing.loc[misplaced | ~differing["is_new"], "import_id"].value_counts().items():
        _warn(db, import_id, count)
    return not (differing["is_new"] & ~differing["fits"]).any()


def _stored_rows(db: sqlite3.Connection) -> pd.DataFrame:
    """Return for each stored row a hash of the `whole`, whether it begins a record, and whether its number `fits`."""
    found = [pd.DataFrame(columns=list(_SUMMARY)).astype(_SUMMARY)]
    for kind in Kind:
        seen = pd.Index([], dtype="int64")
        query = "SELECT import, records FROM changes WHERE kind = ? ORDER BY import"
        for import_id, blob in db.execute(query, (kind,)).fetchall():
            rows = stored_tables.unpack(blob)
            summary = rows[["record"]].assign(import_id=import_id, fits=False)
            summary["whole"] = pd.util.hash_pandas_object(conform(kind, rows).join(rows[["record", "dropped"]]), False)
            summary["is_new"] = is_new = ~rows["record"].duplicated() & ~rows["record"].isin(seen)
            summary.loc[is_new, "fits"] = records.fits_number(rows[is_new]) & ~rows.loc[is_new, "dropped"]
            found.append(summary.astype(_SUMMARY))
            seen = seen.append(pd.Index(rows["record"]))
    return pd.concat(found, ignore_index=True)


def _warn(db: sqlite3.Connection, import_id: object, count: int) -> None:
    message = (
        f"Records that differ from what their stored file gives today: {count:,}. The fleet's file "
        "may have been damaged before it had checksums. Check that import's records, or import its file again."
    )
    (notes,) = db.execute("SELECT notes FROM imports WHERE id = ?", (import_id,)).fetchone()
    notes = [*json.loads(notes), asdict(Note("warning", message, "records_unconfirmed"))]
    db.execute("UPDATE imports SET notes = ? WHERE id = ?", (json.dumps(notes), import_id))
