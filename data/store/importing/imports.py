"""Importing files into a fleet, changing how they are read, the history of imports, and undo."""

import sqlite3
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from data.merging.merge import Merge
from data.model.notes import InputError, Note
from data.model.tables import Kind
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, rejected_rows
from data.store.corrections import record_edits, table_edits
from data.store.database import originals, stored_tables
from data.store.database.connections import copy_in_memory
from data.store.database.fleet_file import Conflict, FleetFile, now, renew_revision
from data.store.importing import changed_answers, history, outcomes, rereading
from data.store.importing.outcomes import Import, Outcome


class Imports(FleetFile):
    """The methods of `Store` for importing files."""

    def preview(self, readings: Sequence[Reading], files: Sequence[SourceFile] = ()) -> Outcome:
        """Return what `merge` would do, without doing it."""
        with self._reading() as db:
            if changed_answers.to_reread(db, files, readings).scopes:
                with copy_in_memory(db) as copy:
                    return _import(copy, files, readings, NO_ANSWERS)
            return _plan(db, files, readings)[1]

    def merge(self, files: Sequence[SourceFile], readings: Sequence[Reading], answers: Answers = NO_ANSWERS) -> Outcome:
        """Merge the files in one transaction. A repeat that adds nothing leaves no trace.

        If a file that the fleet has already comes with a changed answer, the stored files are read again with it.
        """
        with self._writing() as db:
            return _import(db, files, readings, answers)

    def reread(self, answers: Answers) -> Outcome:
        """Read all stored files again with these changed answers, in one transaction.

        An answer about one file holds for all files with its headers, and for later exports. Raises
        `OpenQuestions` or `InputError`, with nothing changed, if the files cannot be read so.
        """
        with self._writing() as db:
            return rereading.reread(db, answers)

    def preview_reread(self, answers: Answers) -> Outcome:
        """Return what `reread` would do, without doing it."""
        with self._reading() as db, copy_in_memory(db) as copy:
            return rereading.reread(copy, answers)

    def current_readings(self, answers: Answers = NO_ANSWERS) -> list[Reading]:
        """Return how the stored files read with any changed `answers`: the largest import of each set of headers."""
        with self._reading() as db:
            return rereading.current_readings(db, answers)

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
        """Return the past imports, latest first."""
        with self._reading() as db:
            return history.latest_first(db)

    def answers(self) -> Answers:
        """Return what the user has answered about this fleet's files."""
        with self._reading() as db:
            return originals.answers_in_force(db)

    def originals(self, import_id: int) -> list[SourceFile]:
        """Return the files of an import, as they were uploaded."""
        with self._reading() as db:
            return originals.files_of(db, import_id)

    def rejected(self, import_id: int) -> pd.DataFrame:
        """Return the rows that an import left out, each with its reason."""
        with self._reading() as db:
            found = db.execute("SELECT rejected_rows FROM imports WHERE id = ?", (import_id,)).fetchone()
        return stored_tables.unpack(found[0]) if found and found[0] else rejected_rows([])


def _import(
    db: sqlite3.Connection, files: Sequence[SourceFile], readings: Sequence[Reading], answers: Answers
) -> Outcome:
    """Add the new files, after reading the stored ones again if an answer about them has changed."""
    originals.restore_lost(db, files)
    changes = changed_answers.to_reread(db, files, readings)
    if not changes.scopes:
        return _add(db, files, readings, answers)
    new = [file for file in files if not _earlier_import(db, [file])]
    outcome = rereading.reread(db, changes)
    names = {file.name for file in new}
    return outcome + _add(db, new, [r for r in readings if r.file in names], answers) if new else outcome


def _add(db: sqlite3.Connection, files: Sequence[SourceFile], readings: Sequence[Reading], answers: Answers) -> Outcome:
    """Merge the readings and store the import, unless it repeats an earlier one and changes nothing."""
    remembered = originals.answers_in_force(db)
    merge, outcome, overruled = _plan(db, files, readings)
    if _earlier_import(db, files) and not (merge.changes or merge.updated) and remembered | answers == remembered:
        return outcome
    query = (
        "INSERT INTO imports (at, added, updated, unchanged, rejected, notes, answers) VALUES (?, 0, 0, 0, 0, '', '')"
    )
    import_id = db.execute(query, (now(),)).lastrowid or 0
    kept = [(import_id, f.name, originals.digest(f), originals.packed(f), f.kind) for f in files]
    db.executemany("INSERT INTO originals VALUES (?, ?, ?, ?, ?)", kept)
    history.save(db, import_id, merge, outcome, readings, remembered | answers)
    table_edits.overrule(db, overruled, import_id)
    _renew_revision_for(db, import_id)
    return outcome


def _plan(
    db: sqlite3.Connection, files: Sequence[SourceFile], readings: Sequence[Reading]
) -> tuple[Merge, Outcome, list[table_edits.Edit]]:
    """Return the merge, its outcome, and the typed values that it overrules. Nothing is written."""
    merge, earlier = history.start_merge(db), _earlier_import(db, files)
    before = dict(merge.tables)
    outcome = outcomes.merge_in(merge, readings)
    overruled = table_edits.overruled(table_edits.in_force(db), before, merge)
    notes = [
        Note("info", f"The {edit.field} typed in for {edit.name} no longer applies.", "typed_value_replaced")
        for edit in overruled
    ]
    notes += record_edits.notes_on_edited(db, before[Kind.LOG].rows, merge.tables[Kind.LOG].rows)
    notes += changed_answers.unlike_earlier(db, readings)
    if earlier and outcome.added > earlier.rejected:
        message = (
            f"{', '.join(earlier.files)} was imported before, and now reads as {outcome.added:,} new rows, "
            "which may count twice. If the earlier reading was wrong, undo that import first."
        )
        notes.append(Note("warning", message, "file_read_otherwise"))
    return merge, replace(outcome, notes=(*outcome.notes, *notes)), overruled


def _earlier_import(db: sqlite3.Connection, files: Sequence[SourceFile]) -> Import | None:
    """Return the latest import of any of these files, if every one of them is stored already."""
    kept = dict(db.execute("SELECT sha256, max(import) FROM originals GROUP BY sha256"))
    found = [kept.get(originals.digest(file), 0) for file in files]
    return next(past for past in history.latest_first(db) if past.id == max(found)) if found and all(found) else None


def _renew_revision_for(db: sqlite3.Connection, import_id: int) -> None:
    """Renew the revision, unless the import holds only components: analyses are cached by their settings."""
    (past,) = (past for past in originals.past_imports(db) if past.id == import_id)
    kinds = {table.understood.get("table") for table in past.tables}
    kinds |= {kind for (kind,) in db.execute("SELECT kind FROM changes WHERE import = ?", (import_id,))}
    if kinds - {None} != {Kind.COMPONENTS}:
        renew_revision(db)
