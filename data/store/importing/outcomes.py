"""What an import did or would do, and how that is written to a fleet."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime

from data.merging.differences import MOST_LISTED, ChangedRow
from data.merging.merge import Merge
from data.model.notes import Note
from data.model.tables import Kind
from data.reading import Answers, Reading, rejected_rows, usable
from data.reading.reader import require_answers
from data.store.corrections import merged_names
from data.store.database import originals, stored_tables
from data.store.importing import import_notes


@dataclass(frozen=True)
class Outcome:
    """Counts of the rows in the files, of every kind of table.

    `removed` counts stored records that the files cancel or replace. `changed` lists the first of the records that
    are updated or removed. With `reread`, an answer changed, and the counts compare the two readings of the fleet.
    """

    added: int
    updated: int
    unchanged: int
    rejected: int
    notes: tuple[Note, ...]
    removed: int = field(default=0, kw_only=True)
    changed: tuple[ChangedRow, ...] = field(default=(), kw_only=True)
    reread: bool = field(default=False, kw_only=True)

    @property
    def has_effect(self) -> bool:
        return bool(self.added or self.updated or self.removed or self.rejected or self.reread)

    def __add__(self, later: "Outcome") -> "Outcome":
        return Outcome(
            self.added + later.added,
            self.updated + later.updated,
            self.unchanged + later.unchanged,
            self.rejected + later.rejected,
            notes=tuple(dict.fromkeys(self.notes + later.notes)),
            removed=self.removed + later.removed,
            changed=(self.changed + later.changed)[:MOST_LISTED],
            reread=self.reread or later.reread,
        )


@dataclass(frozen=True)
class Import(Outcome):
    id: int
    at: datetime
    files: tuple[str, ...]


def preview_new(readings: Sequence[Reading]) -> Outcome:
    """What these readings would make of a fleet that does not exist yet."""
    return merge_in(Merge(), readings)


def start_merge(db: sqlite3.Connection) -> Merge:
    """A merge into the stored tables."""
    tables = {kind: stored_tables.load(db, kind) for kind in Kind}
    return replace(
        empty_merge(db, originals.answers_in_force(db)), tables=tables, details=stored_tables.load_details(db)
    )


def empty_merge(db: sqlite3.Connection, answers: Answers) -> Merge:
    """A merge into empty tables, under the fleet's merged names."""
    return Merge(
        merged_spellings=merged_names.merged(db),
        merged_assets=merged_names.merged(db, Kind.ASSETS),
        first_rules=originals.has_first_rules(answers),
    )


def merge_in(merge: Merge, readings: Sequence[Reading]) -> Outcome:
    require_answers([question for reading in readings for question in reading.questions])
    merge.add_all([(reading.place, reading.table) for reading in usable(readings) if reading.table])
    notes = [note for reading in readings for note in reading.notes] + merge.notes
    counts = merge.added, merge.updated, merge.unchanged, sum(len(reading.rejected) for reading in readings)
    changed = tuple(merge.changed[:MOST_LISTED])
    return Outcome(*counts, tuple(dict.fromkeys(notes)), removed=merge.removed, changed=changed)


def save(
    db: sqlite3.Connection,
    import_id: int,
    merge: Merge,
    outcome: Outcome,
    readings: Sequence[Reading],
    answers: Answers,
) -> None:
    """Write all that follows from reading an import's files, in place of anything written for it before."""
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


def history(db: sqlite3.Connection) -> list[Import]:
    """Latest first."""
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
