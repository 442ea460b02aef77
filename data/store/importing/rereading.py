"""Reading a fleet's original files again under changed answers."""

import sqlite3
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from data.merging import differences, records
from data.merging.merge import Merge
from data.model.notes import InputError, Note, Remedy
from data.model.tables import Event, Kind, Table
from data.reading import Answers, Reading, learned
from data.reading.parsing.words import squash
from data.reading.questions.answers import OpenQuestions
from data.reading.questions.context import listed
from data.store.corrections import source_rows
from data.store.database import originals, stored_tables
from data.store.database.fleet_file import renew_revision
from data.store.database.originals import PastImport
from data.store.importing import changed_answers, history, import_notes, outcomes
from data.store.importing.outcomes import Outcome

_MUST_APPLY = ("column", "event", "where", "components-from")  # topics that name something in a file


def reread(db: sqlite3.Connection, answers: Answers) -> Outcome:
    """Replace what every import gave by what its files give with these answers, and return the difference."""
    imports = originals.past_imports(db)
    changes = _by_signature(answers, imports)
    before = {kind: stored_tables.load(db, kind) for kind in Kind}
    sources = {kind: source_rows.sources(db, kind) for kind in Kind}
    merge, placed, notes = _replay(db, imports, changes)
    if before[Kind.LOG].layout and merge.tables[Kind.LOG].rows.empty:
        raise InputError("With these answers no record of the log would be left, so nothing was changed.")
    outcome = Outcome(0, 0, 0, 0, (_summary(before[Kind.LOG], merge.tables[Kind.LOG]),), reread=True)
    for kind in Kind:
        old, new = before[kind].rows, merge.tables[kind].rows
        successors = source_rows.successors(sources[kind], placed[placed["kind"].eq(kind)], new.index)
        outcome += _difference(kind, old, new, successors)
        notes += source_rows.move_corrections(db, kind, successors, sources[kind], old.index)
    renew_revision(db)
    return replace(outcome, notes=tuple(dict.fromkeys([*outcome.notes, *import_notes.uncorrected(db, notes)])))


def rebuild(db: sqlite3.Connection) -> None:
    """Replace what every import gave by what its files give, without looking at the stored records."""
    if imports := originals.past_imports(db):
        _replay(db, imports, Answers())


def current_readings(db: sqlite3.Connection, answers: Answers) -> list[Reading]:
    """Return the tables of the largest import of each set of headers, read with these answers."""
    imports = originals.past_imports(db)
    changes, found, shown = changed_answers.widened(answers, imports), [], set()
    for past in sorted(imports, key=lambda past: -sum(table.records for table in past.tables)):
        if not past.tables or any(table.signature not in shown for table in past.tables):
            found += [r for r in changed_answers.read_again(db, past, changes) if r.signature not in shown]
            shown = {reading.signature for reading in found}
    return found


def _by_signature(answers: Answers, imports: Sequence[PastImport]) -> Answers:
    """Return the answers widened to all files with the same headers. Raises if one is about no stored file."""
    changes = changed_answers.widened(answers, imports)
    if not imports:
        raise InputError("This fleet has no files yet, so there is nothing to read again.")
    for scope, given in answers.scopes.items():
        if given and not changed_answers.widened(Answers({scope: given}), imports).scopes:
            files = dict.fromkeys(table.place for past in imports for table in past.tables)
            raise InputError(f"This fleet has no file {scope}, so nothing was changed. Its files are {listed(files)}.")
    return changes


def _replay(
    db: sqlite3.Connection, imports: Sequence[PastImport], changes: Answers
) -> tuple[Merge, pd.DataFrame, list[Note]]:
    """Import all files anew. Returns the last merge, the record of every row, and the warnings that are new."""
    known = {note.message for past in history.latest_first(db) for note in past.notes}
    shared = Answers({t.signature: changes.within(t.signature) for past in imports for t in past.tables})
    merge = history.empty_merge(db, changed_answers.overlaid(imports[-1].answers, shared))
    placed, questions, applied, proven = [source_rows.NO_ROWS], [], set(), Answers()
    notes: dict[str, Note] = {}
    for past in imports:
        readings = changed_answers.read_again(db, past, changes)
        questions += [question for reading in readings for question in reading.questions]
        applied |= {_statement(*answer) for reading in readings for answer in reading.understood.items()}
        if questions:
            continue
        merge = merge.continued()
        outcome = outcomes.merge_in(merge, readings)
        proven |= learned(readings)
        answers = changed_answers.overlaid(proven | past.answers | learned(readings), shared)
        history.save(db, past.id, merge, outcome, readings, answers)
        placed += [rows.assign(import_id=past.id) for rows in merge.source_rows]
        notes = {n.code: n for n in outcome.notes if n.level == "warning" and n.message not in known} | notes
    _require_applied(changes, applied)
    if questions:
        raise OpenQuestions({(q.topic, tuple(q.options)): q for q in reversed(questions)}.values())
    return merge, pd.concat(placed, ignore_index=True), list(notes.values())


def _statement(topic: str, answer: str) -> tuple[str, str]:
    return squash(topic), squash(answer)


def _require_applied(changes: Answers, applied: set[tuple[str, str]]) -> None:
    """Raise if an answer names a column, code or value that no file has."""
    for given in changes.scopes.values():
        for topic, answer in given.items():
            if answer and topic.startswith(_MUST_APPLY) and _statement(topic, answer) not in applied:
                message = f"The answer “{topic}: {answer}” fits none of this fleet's files, so nothing was changed."
                raise InputError(f"{message} Check its spelling.", Remedy(topic))


def _difference(kind: Kind, old: pd.DataFrame, new: pd.DataFrame, successors: pd.Series) -> Outcome:
    """Return the outcome of replacing the `old` records by the `new`."""
    successors = successors[successors.index.isin(old.index)].drop_duplicates()
    kept, after = old.loc[successors.index], new.loc[successors.to_numpy()].set_axis(successors.index)
    differs = differences.differs(kept[records.fields(kind)], after[records.fields(kind)])
    gone = old.drop(successors.index)
    changed = differences.updated_rows(kind, kept[differs], after[differs]) + differences.removed_rows(kind, gone)
    updated = int(differs.sum())
    return Outcome(len(new) - len(kept), updated, len(kept) - updated, 0, (), removed=len(gone), changed=tuple(changed))


def _summary(old: Table, new: Table) -> Note:
    before, after = (int(table.rows["event"].eq(Event.FAILURE).sum()) for table in (old, new))
    message = f"Read with the changed answers, the stored files hold {after:,} failures, against {before:,} before."
    return Note("info", message, "read_again")
