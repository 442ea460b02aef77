"""Answers that differ from those that the stored files were read with: finding them, and applying them."""

import sqlite3
from collections.abc import Sequence

from data.model.notes import Note, Remedy
from data.model.tables import fold
from data.reading import Answers, Reading, SourceFile, survey
from data.reading.questions.answers import EVERY_TABLE, OTHER_CODES, RULES, SKIP
from data.store.database import originals
from data.store.database.originals import PastImport, TableRead

_ABOUT_ONE_TABLE = (f"event {OTHER_CODES}", "table")  # tables with the same headers may well differ in these
_MEANINGS = ("column ", "event ", "where ", "components-from")  # topics that hold for all exports alike


def to_reread(db: sqlite3.Connection, files: Sequence[SourceFile], readings: Sequence[Reading]) -> Answers:
    """Return the changed answers about files that the fleet has already, and any change of rules."""
    imports = {past.id: past for past in originals.past_imports(db)}
    changes = Answers()
    for file in files if imports else ():
        kept = db.execute("SELECT import, name FROM originals WHERE sha256 = ?", (originals.digest(file),))
        stored = [table for number, name in kept for table in imports[number].tables if table.file == name]
        for reading in (reading for reading in readings if reading.file == file.name and reading.table):
            for table in (table for table in stored if table.sheet == reading.sheet):
                kind = {"table": reading.understood["table"]} if file.kind and "table" in reading.understood else {}
                if differing := _differing(table, kind | dict(reading.learned)):
                    changes |= Answers({table.place: differing})
    in_force = originals.answers_in_force(db)
    for reading in readings:
        before = in_force.within(reading.signature).get(RULES, "")
        if before and (rules := reading.learned.get(RULES, before)) != before:
            changes |= Answers({reading.signature: {RULES: rules}})
    return changes


def unlike_earlier(db: sqlite3.Connection, readings: Sequence[Reading]) -> list[Note]:
    """Return a warning for each answer that reads a column, code or filter otherwise than in the stored files."""
    latest = {table.signature: table for past in originals.past_imports(db) for table in past.tables}
    notes = {}
    for reading in (reading for reading in readings if reading.signature in latest):
        table = latest[reading.signature]
        for topic, answer in _differing(table, dict(reading.learned)).items():
            is_new_code = topic.startswith("event ") and (topic.endswith(OTHER_CODES) or topic not in table.understood)
            if topic.startswith(_MEANINGS) and not is_new_code and (answer or topic in table.learned):
                message = (
                    f"{reading.place} is read with “{topic}: {answer or 'none'}”, but {table.place} was not. "
                    "Read the stored files again with this answer, so that all count alike."
                )
                notes[topic] = Note("warning", message, "answer_differs", Remedy(topic, answer, table.place))
    return list(notes.values())


def _differing(table: TableRead, answers: dict[str, str]) -> dict[str, str]:
    before = {**table.understood, **table.learned}
    return {topic: answer for topic, answer in answers.items() if answer != before.get(topic, "")}


def widened(changes: Answers, imports: Sequence[PastImport]) -> Answers:
    """Return `changes` with each answer about one file applied to all with its headers, unless they differ in it."""
    tables = [table for past in imports for table in past.tables]
    scopes: dict[str, dict[str, str]] = {table.signature: {} for table in tables}
    for table in tables:
        scopes[table.signature] |= changes.within(EVERY_TABLE, table.signature)
    for table in tables:
        for topic, answer in changes.within(table.file, table.sheet or table.file, table.place).items():
            twins = [other for other in tables if other.signature == table.signature]
            is_own = topic in _ABOUT_ONE_TABLE or _disagree(twins, topic)
            scopes.setdefault(table.place if is_own else table.signature, {})[topic] = answer
    others = {scope: given for scope, given in changes.scopes.items() if "table" in given and scope not in scopes}
    return Answers({scope: given for scope, given in (others | scopes).items() if given and scope != EVERY_TABLE})


def overlaid(answers: Answers, changes: Answers) -> Answers:
    """Return `answers` updated with `changes`. Topics that differ only in case or spacing are one topic."""
    replaced = {scope: {fold(topic) for topic in given} for scope, given in changes.scopes.items()}
    kept = {
        scope: {topic: answer for topic, answer in given.items() if fold(topic) not in replaced.get(scope, ())}
        for scope, given in answers.scopes.items()
    }
    return Answers(kept) | changes


def read_again(db: sqlite3.Connection, past: PastImport, changes: Answers) -> list[Reading]:
    """Read the tables of a past import with the `widened` changes. The readings may have open questions."""
    files, scopes = (
        originals.files_of(db, past.id),
        {scope: dict(given) for scope, given in past.answers.scopes.items()},
    )
    for table in past.tables:
        twins = [other for other in past.tables if other.signature == table.signature]
        changed = {fold(topic) for topic in changes.within(table.signature)}
        shared, own = scopes.setdefault(table.signature, {}), scopes.setdefault(table.place, {})
        for topic, answer in table.learned.items():
            if not _disagree(twins, topic):
                shared[topic] = answer
            elif fold(topic) not in changed:
                shared.pop(topic, None)
                own[topic] = answer
    places = {table.place for table in past.tables}
    places |= {scope for scope, given in changes.scopes.items() if given.get("table", SKIP) != SKIP}
    for file in files:
        prefix = f"{file.name}, sheet "
        sheets = {f"sheet {place.removeprefix(prefix)}": "read" for place in places if place.startswith(prefix)}
        scopes[file.name] = scopes.get(file.name, {}) | dict(sorted(sheets.items()))
    readings = survey(files, overlaid(Answers(scopes), changes))
    return [r for r in readings if r.place in places or r.problem or not past.tables]


def _disagree(twins: Sequence[TableRead], topic: str) -> bool:
    """Return whether tables with the same headers were given different answers. A missing code does not count."""
    given = {table.learned.get(topic) for table in twins}
    return len(given if topic in _ABOUT_ONE_TABLE or topic.startswith("where ") else given - {None}) > 1
