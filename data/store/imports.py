"""Importing files into a fleet, the history of imports, and undo."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from typing import Any

import pandas as pd

from data.notes import InputError, Note, Remedy
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, rejected_rows, usable
from data.reading.reader import require_answers
from data.store import edits, records, spellings
from data.store.differences import MOST_LISTED, ChangedRow
from data.store.file import Conflict, FleetFile, now, renew_revision
from data.store.merging import Merge
from data.tables import Kind


@dataclass(frozen=True)
class Outcome:
    """Counts of the rows in the files, of every kind of table."""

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


@dataclass(frozen=True)
class Import(Outcome):
    id: int
    at: datetime
    files: tuple[str, ...]


def preview_new(readings: Sequence[Reading]) -> Outcome:
    """What these readings would make of a fleet that does not exist yet."""
    return _merge_in(Merge({kind: records.empty(kind) for kind in Kind}, {}), readings)


class Imports(FleetFile):
    def preview(self, readings: Sequence[Reading], files: Sequence[SourceFile] = ()) -> Outcome:
        """What `merge` would do, without doing it."""
        with self._reading() as db:
            merge, standing, earlier = _start(db), edits.standing(db), _earlier_import(db, files)
        return _plan(merge, readings, standing, earlier)[0]

    def merge(self, files: Sequence[SourceFile], readings: Sequence[Reading], answers: Answers = NO_ANSWERS) -> Outcome:
        """Merge the files in one transaction. A repeat that adds nothing leaves no trace."""
        originals = [(file.name, _digest(file), zlib.compress(file.content, 1)) for file in files]
        with self._writing() as db:
            merge, remembered, earlier = _start(db), _answers(db), _earlier_import(db, files)
            outcome, overruled = _plan(merge, readings, edits.standing(db), earlier)
            if earlier and not merge.changes and remembered | answers == remembered:
                return outcome
            import_id = _record(db, outcome, remembered | answers, readings)
            db.executemany("INSERT INTO originals VALUES (?, ?, ?, ?)", [(import_id, *o) for o in originals])
            for changes in merge.changes.values():
                records.save(db, import_id, changes)
            edits.overrule(db, overruled, import_id)
            _renew_revision_for(db, import_id)
        return outcome

    def undo(self, seen: int | None = None) -> None:
        """Take back the latest import. `seen` is its id, as the user saw it."""
        with self._writing() as db:
            (latest,) = db.execute("SELECT max(id) FROM imports").fetchone()
            if seen not in (None, latest):
                raise Conflict("The imports changed just now, so nothing was undone. Check the list and try again.")
            if latest is None:
                raise InputError("There is no import to undo.")
            _renew_revision_for(db, latest)
            db.execute("DELETE FROM imports WHERE id = ?", (latest,))

    def imports(self) -> list[Import]:
        """Latest first."""
        with self._reading() as db:
            return history(db)

    def answers(self) -> Answers:
        """What the user has answered about this fleet's files."""
        with self._reading() as db:
            return _answers(db)

    def originals(self, import_id: int) -> list[SourceFile]:
        with self._reading() as db:
            query = "SELECT name, content FROM originals WHERE import = ? ORDER BY rowid"
            found = db.execute(query, (import_id,)).fetchall()
        return [SourceFile(name, zlib.decompress(content)) for name, content in found]

    def rejected(self, import_id: int) -> pd.DataFrame:
        with self._reading() as db:
            found = db.execute("SELECT rejected_rows FROM imports WHERE id = ?", (import_id,)).fetchone()
        return records.unpack(found[0]) if found and found[0] else rejected_rows([])


def history(db: sqlite3.Connection) -> list[Import]:
    files: dict[int, list[str]] = {}
    for import_id, name in db.execute("SELECT import, name FROM originals ORDER BY rowid"):
        files.setdefault(import_id, []).append(name)
    query = "SELECT id, at, added, updated, unchanged, rejected, notes FROM imports ORDER BY id DESC"
    return [
        Import(
            added,
            updated,
            unchanged,
            rejected,
            notes=tuple(_note(note) for note in json.loads(notes)),
            id=import_id,
            at=datetime.fromisoformat(at),
            files=tuple(files.get(import_id, ())),
        )
        for import_id, at, added, updated, unchanged, rejected, notes in db.execute(query)
    ]


def _note(stored: dict[str, Any]) -> Note:
    remedy = stored.get("remedy")
    return Note(**stored | {"remedy": remedy and Remedy(**remedy)})


def _start(db: sqlite3.Connection) -> Merge:
    return Merge({kind: records.load(db, kind) for kind in Kind}, spellings.merged(db))


def _merge_in(merge: Merge, readings: Sequence[Reading]) -> Outcome:
    require_answers([question for reading in readings for question in reading.questions])
    merge.add_all([(reading.place, reading.table) for reading in usable(readings) if reading.table])
    notes = [note for reading in readings for note in reading.notes] + merge.notes
    rejected = sum(len(reading.rejected) for reading in readings)
    counts = merge.added, merge.updated, merge.unchanged, rejected
    changed = tuple(merge.changed[:MOST_LISTED])
    return Outcome(*counts, tuple(dict.fromkeys(notes)), removed=merge.removed, changed=changed)


def _plan(
    merge: Merge, readings: Sequence[Reading], standing: Sequence[edits.Edit], earlier: Import | None
) -> tuple[Outcome, list[edits.Edit]]:
    """The outcome, with what it means for typed values and for an earlier import of the same files."""
    before = dict(merge.tables)
    outcome = _merge_in(merge, readings)
    overruled = edits.overruled(standing, before, merge)
    notes = [Note("info", f"The {edit.field} typed in for {edit.name} no longer applies.") for edit in overruled]
    if earlier and outcome.added > earlier.rejected:
        message = (
            f"{', '.join(earlier.files)} was imported before, and now reads as {outcome.added:,} new rows, "
            "which may count twice. If the earlier reading was wrong, undo that import first."
        )
        notes.append(Note("warning", message))
    return replace(outcome, notes=(*outcome.notes, *notes)), overruled


def _earlier_import(db: sqlite3.Connection, files: Sequence[SourceFile]) -> Import | None:
    """The latest import of any of these files, if every one of them is kept already."""
    kept = dict(db.execute("SELECT sha256, max(import) FROM originals GROUP BY sha256"))
    found = [kept.get(_digest(file), 0) for file in files]
    return next(past for past in history(db) if past.id == max(found)) if found and all(found) else None


def _digest(file: SourceFile) -> str:
    return hashlib.sha256(file.content).hexdigest()


def _answers(db: sqlite3.Connection) -> Answers:
    latest = db.execute("SELECT answers FROM imports ORDER BY id DESC LIMIT 1").fetchone()
    return Answers.from_json(latest[0]) if latest else NO_ANSWERS


def _record(db: sqlite3.Connection, outcome: Outcome, answers: Answers, readings: Sequence[Reading]) -> int:
    values = {name: getattr(outcome, name) for name in ("added", "updated", "unchanged", "rejected")} | {
        "at": now(),
        "notes": json.dumps([asdict(note) for note in outcome.notes]),
        "answers": answers.to_json(),
        "rejected_rows": records.pack(rejected_rows(readings).astype("str")) if outcome.rejected else None,
    }
    query = f"INSERT INTO imports ({', '.join(values)}) VALUES (:{', :'.join(values)})"
    return db.execute(query, values).lastrowid or 0


def _renew_revision_for(db: sqlite3.Connection, import_id: int) -> None:
    if db.execute("SELECT 1 FROM changes WHERE import = ? AND kind != ?", (import_id, Kind.COMPONENTS)).fetchone():
        renew_revision(db)
