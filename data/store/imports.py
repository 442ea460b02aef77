"""Importing files into a fleet, the history of imports, and undo."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

import pandas as pd

from data.notes import InputError, Note
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile
from data.store import edits, records, spellings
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


@dataclass(frozen=True)
class Import(Outcome):
    id: int
    at: datetime
    files: tuple[str, ...]


def preview_new(readings: Sequence[Reading]) -> Outcome:
    """What these readings would make of a fleet that does not exist yet."""
    return _outcome(readings, _merged(Merge({kind: records.empty(kind) for kind in Kind}, {}), readings))


class Imports(FleetFile):
    def preview(self, readings: Sequence[Reading]) -> Outcome:
        """What `merge` would do, without doing it."""
        with self._reading() as db:
            merge, standing = _start(db), edits.standing(db)
        before = dict(merge.tables)
        merge = _merged(merge, readings)
        return _outcome(readings, merge, edits.overruled(standing, before, merge))

    def merge(
        self, files: Sequence[SourceFile], readings: Sequence[Reading], answers: Answers = NO_ANSWERS
    ) -> Outcome:
        """Merge the files in one transaction. A repeat that adds nothing leaves no trace."""
        originals = [
            (f.name, hashlib.sha256(f.content).hexdigest(), zlib.compress(f.content, 1)) for f in files
        ]
        with self._writing() as db:
            merge, remembered = _start(db), _answers(db)
            before = dict(merge.tables)
            merge = _merged(merge, readings)
            overruled = edits.overruled(edits.standing(db), before, merge)
            outcome = _outcome(readings, merge, overruled)
            kept = {digest for (digest,) in db.execute("SELECT sha256 FROM originals")}
            is_repeat = all(digest in kept for _, digest, _ in originals)
            if is_repeat and not merge.changes and remembered | answers == remembered:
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
                raise Conflict(
                    "The imports changed just now, so nothing was undone. Check the list and try again."
                )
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
        return (
            records.unpack(found[0])
            if found and found[0]
            else pd.DataFrame(columns=["file", "row", "reason"])
        )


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
            notes=tuple(Note(**note) for note in json.loads(notes)),
            id=import_id,
            at=datetime.fromisoformat(at),
            files=tuple(files.get(import_id, ())),
        )
        for import_id, at, added, updated, unchanged, rejected, notes in db.execute(query)
    ]


def _start(db: sqlite3.Connection) -> Merge:
    return Merge({kind: records.load(db, kind) for kind in Kind}, spellings.merged(db))


def _merged(merge: Merge, readings: Sequence[Reading]) -> Merge:
    for reading in readings:
        if reading.questions:
            question = reading.questions[0]
            raise InputError(f"{question.message} Answer with {question.flag}.")
    merge.add_all([(reading.file, reading.table) for reading in readings if reading.table])
    return merge


def _outcome(readings: Sequence[Reading], merge: Merge, overruled: Sequence[edits.Edit] = ()) -> Outcome:
    notes = [note for reading in readings for note in reading.notes] + merge.notes
    notes += [Note("info", f"The file's {e.field} of {e.name} replaces the one typed in.") for e in overruled]
    rejected = sum(len(reading.rejected) for reading in readings)
    return Outcome(merge.added, merge.updated, merge.unchanged, rejected, tuple(dict.fromkeys(notes)))


def _answers(db: sqlite3.Connection) -> Answers:
    latest = db.execute("SELECT answers FROM imports ORDER BY id DESC LIMIT 1").fetchone()
    return Answers.from_json(latest[0]) if latest else NO_ANSWERS


def _record(db: sqlite3.Connection, outcome: Outcome, answers: Answers, readings: Sequence[Reading]) -> int:
    rejected = [reading.rejected for reading in readings if len(reading.rejected)]
    values = asdict(outcome) | {
        "at": now(),
        "notes": json.dumps([asdict(note) for note in outcome.notes]),
        "answers": answers.to_json(),
        "rejected_rows": records.pack(pd.concat(rejected).convert_dtypes()) if rejected else None,
    }
    query = f"INSERT INTO imports ({', '.join(values)}) VALUES (:{', :'.join(values)})"
    return db.execute(query, values).lastrowid or 0


def _renew_revision_for(db: sqlite3.Connection, import_id: int) -> None:
    if db.execute(
        "SELECT 1 FROM changes WHERE import = ? AND kind != ?", (import_id, Kind.COMPONENTS)
    ).fetchone():
        renew_revision(db)
