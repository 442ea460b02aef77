"""How the answers that come with an import differ from those that the stored files were read with."""

import sqlite3
from collections.abc import Sequence

from data.model.notes import Note, Remedy
from data.reading import Answers, Reading, SourceFile
from data.reading.questions.answers import OTHER_CODES, RULES
from data.store.database import originals
from data.store.database.originals import TableRead

_MEANINGS = ("column ", "event ", "where ", "components-from")  # topics that hold for all exports alike


def to_reread(db: sqlite3.Connection, files: Sequence[SourceFile], readings: Sequence[Reading]) -> Answers:
    """The changed answers about files that the fleet has already, and any change of rules, by stored place."""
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
    """A warning for each answer that gives a column, code or filter another meaning than in the stored exports."""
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
