"""The upgrade from format version 1, which did not record how each file was read: its files are read again."""

import json
import sqlite3
from dataclasses import replace

import pandas as pd

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import Answers, Reading, SourceFile, survey
from data.reading.questions.answers import EVERY_TABLE, FIRST_RULES, RULES
from data.store.database import originals, stored_tables

_AS_RELEASED = Answers({EVERY_TABLE: {RULES: FIRST_RULES}})


def keep_first_reading(db: sqlite3.Connection) -> None:
    """Record how each original was given and read, and have later exports with its headers read the same way."""
    pinned: dict[str, dict[str, str]] = {}
    kinds: dict[str, Kind] = {}  # by signature, of the files that the user must have said the kind of
    for past in originals.past_imports(db):
        readings: list[Reading] = []
        try:
            readings = _read(db, past, kinds)
        except InputError:  # its original is lost, so its headers are unknown
            pinned |= {EVERY_TABLE: {RULES: FIRST_RULES}}
        pinned |= {reading.signature: {RULES: FIRST_RULES} for reading in readings if reading.signature}
        tables = originals.tables_json(readings if all(reading.table for reading in readings) else [])
        values = (past.answers | Answers(pinned)).to_json(), tables, past.id
        db.execute("UPDATE imports SET answers = ?, tables = ? WHERE id = ?", values)
    if pinned and not db.execute("SELECT 1 FROM settings WHERE key = 'complete_from_service'").fetchone():
        db.execute("INSERT OR IGNORE INTO settings VALUES ('late_log', ?)", (json.dumps("warn"),))


def _read(db: sqlite3.Connection, past: originals.PastImport, kinds: dict[str, Kind]) -> list[Reading]:
    """Return the readings of the tables that this import used."""
    files, answers = originals.files_of(db, past.id), past.answers | _AS_RELEASED
    first = survey(files, answers)
    stored = _kinds_stored(db, past.id)
    given = [_as_given(file, [r for r in first if r.file == file.name], stored, kinds, answers) for file in files]
    db.executemany(
        "UPDATE originals SET kind = ? WHERE import = ? AND name = ?", [(f.kind, past.id, f.name) for f in given]
    )
    (notes,) = db.execute("SELECT notes FROM imports WHERE id = ?", (past.id,)).fetchone()
    unread = [note["message"] for note in json.loads(notes) if "was not read" in note["message"]]
    taken = {r.place: r for r in first if not any(message.startswith(f"{r.place}: ") for message in unread)}
    if given != files or any(reading.skipped for reading in taken.values()):
        for reading in (reading for reading in taken.values() if reading.place != reading.file):
            answers |= Answers({reading.file: {f"sheet {reading.sheet}": "read"}})
        first = survey(given, answers)
    return [reading for reading in first if reading.place in taken and not reading.skipped]


def _kinds_stored(db: sqlite3.Connection, import_id: int) -> dict[str, Kind]:
    """Return the kind of table that each file or sheet was stored as, if it changed a record."""
    found = db.execute("SELECT kind, records FROM changes WHERE import = ?", (import_id,))
    return {place: Kind(kind) for kind, blob in found for place in pd.unique(stored_tables.unpack(blob)["file"])}


def _as_given(
    file: SourceFile, readings: list[Reading], stored: dict[str, Kind], kinds: dict[str, Kind], answers: Answers
) -> SourceFile:
    """Return the file, with its kind if it needs that to read as it was stored. Version 1 did not keep kinds."""
    found = {stored.get(r.place) or kinds.get(r.signature) for r in readings} - {None}
    if len(found) != 1 or not (kind := found.pop()) or kind is Kind.LOG:
        return file
    reads_so = all(r.table and r.table.kind is kind for r in readings if not r.skipped)
    if reads_so and not any(f"{r.signature} of {kind}" in answers.scopes for r in readings):
        return file
    kinds |= {reading.signature: kind for reading in readings}
    return replace(file, kind=kind)
