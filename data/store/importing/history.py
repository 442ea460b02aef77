"""The history of imports: saving each one's result, listing them, and continuing from the last."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime

from data.merging.merge import Merge
from data.model.tables import Kind
from data.reading import Answers, Reading, rejected_rows
from data.store.corrections import merged_names
from data.store.database import originals, stored_tables
from data.store.importing import import_notes
from data.store.importing.outcomes import Import, Outcome


def start_merge(db: sqlite3.Connection) -> Merge:
    """Return a merge that starts from the stored tables."""
    tables = {kind: stored_tables.load(db, kind) for kind in Kind}
    return replace(
        empty_merge(db, originals.answers_in_force(db)), tables=tables, details=stored_tables.load_details(db)
    )


def empty_merge(db: sqlite3.Connection, answers: Answers) -> Merge:
    """Return a merge that starts from empty tables, with the fleet's merged names."""
    return Merge(
        merged_spellings=merged_names.merged(db),
        merged_assets=merged_names.merged(db, Kind.ASSETS),
        first_rules=originals.has_first_rules(answers),
    )


def save(
    db: sqlite3.Connection,
    import_id: int,
    merge: Merge,
    outcome: Outcome,
    readings: Sequence[Reading],
    answers: Answers,
) -> None:
    """Store the result of reading an import's files, in place of any stored for it before."""
    values = {name: getattr(outcome, name) for name in ("added", "updated", "unchanged", "rejected", "removed")} | {
        "notes": json.dumps([asdict(note) for note in outcome.notes]),
        "answers": answers.to_json(),
        "tables": originals.tables_json(readings),
        "rejected_rows": stored_tables.pack(rejected_rows(readings).astype("str")) if outcome.rejected else None,
    }
    columns = ", ".join(f"{name} = :{name}" for name in values)
    db.execute(f"UPDATE imports SET {columns} WHERE id = :id", values | {"id": import_id})
    for table in ("changes", "details"):
        db.execute(f"DELETE FROM {table} WHERE import = ?", (import_id,))
    for changes in merge.changes.values():
        stored_tables.save(db, import_id, changes)
    stored_tables.save_details(db, import_id, merge.new_details)


def latest_first(db: sqlite3.Connection) -> list[Import]:
    """Return the past imports, latest first."""
    files: dict[int, list[str]] = {}
    for import_id, name in db.execute("SELECT import, name FROM originals ORDER BY rowid"):
        files.setdefault(import_id, []).append(name)
    query = "SELECT id, at, removed, notes, added, updated, unchanged, rejected FROM imports ORDER BY id DESC"
    return [
        Import(
            added,
            updated,
            unchanged,
            rejected,
            notes=tuple(import_notes.from_json(note) for note in json.loads(notes)),
            removed=removed,
            id=import_id,
            at=datetime.fromisoformat(at),
            files=tuple(files.get(import_id, ())),
        )
        for import_id, at, removed, notes, added, updated, unchanged, rejected in db.execute(query)
    ]
