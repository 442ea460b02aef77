"""The files of past imports, how each was read, and reading them again."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Self

from data.merging.row_accounting import log_rows
from data.model.notes import InputError
from data.model.row_count import RowCount
from data.model.tables import Kind, fold
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, survey
from data.reading.questions.answers import EVERY_TABLE, FIRST_RULES, OTHER_CODES, RULES, SKIP

_ABOUT_ONE_TABLE = (f"event {OTHER_CODES}", "table")  # tables with the same headers may well differ in these


@dataclass(frozen=True)
class TableRead:
    """How one file or sheet was read. `records` counts the rows that a log gave, and `outside` its other rows."""

    file: str
    sheet: str | None
    place: str
    signature: str
    learned: Mapping[str, str]
    understood: Mapping[str, str]
    records: int
    outside: RowCount

    @classmethod
    def of(cls, reading: Reading) -> Self:
        names = reading.file, reading.sheet, reading.place, reading.signature
        return cls(*names, dict(reading.learned), dict(reading.understood), *log_rows(reading))


@dataclass(frozen=True)
class PastImport:
    """`answers` are those in force after it. It has no `tables` if its files could not be read on upgrading."""

    id: int
    answers: Answers
    tables: tuple[TableRead, ...]


def past_imports(db: sqlite3.Connection) -> list[PastImport]:
    """Oldest first."""
    return [
        PastImport(
            import_id,
            Answers.from_json(answers),
            tuple(TableRead(**table | {"outside": RowCount(**table["outside"])}) for table in json.loads(tables)),
        )
        for import_id, answers, tables in db.execute("SELECT id, answers, tables FROM imports ORDER BY id")
    ]


def tables_json(readings: Sequence[Reading]) -> str:
    return json.dumps([asdict(TableRead.of(reading)) for reading in readings if reading.table], default=int)


def answers_in_force(db: sqlite3.Connection) -> Answers:
    latest = db.execute("SELECT answers FROM imports ORDER BY id DESC LIMIT 1").fetchone()
    return Answers.from_json(latest[0]) if latest else NO_ANSWERS


def has_first_rules(answers: Answers) -> bool:
    """Whether any table is read as format version 1 read it."""
    return any(given.get(RULES) == FIRST_RULES for given in answers.scopes.values())


def files_of(db: sqlite3.Connection, import_id: int) -> list[SourceFile]:
    found = db.execute("SELECT name, content, kind FROM originals WHERE import = ? ORDER BY rowid", (import_id,))
    try:
        return [SourceFile(name, zlib.decompress(content), kind and Kind(kind)) for name, content, kind in found]
    except zlib.error as error:
        raise InputError("A file kept in this fleet is damaged. Bring back an exported copy or a backup.") from error


def digest(file: SourceFile) -> str:
    return hashlib.sha256(file.content).hexdigest()


def widened(changes: Answers, imports: Sequence[PastImport]) -> Answers:
    """`changes` by signature: an answer about one file holds for all with its headers, unless they differ in it."""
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
    """`answers` under `changes`, which also replace the answers about a code that they spell otherwise."""
    replaced = {scope: {fold(topic) for topic in given} for scope, given in changes.scopes.items()}
    kept = {
        scope: {topic: answer for topic, answer in given.items() if fold(topic) not in replaced.get(scope, ())}
        for scope, given in answers.scopes.items()
    }
    return Answers(kept) | changes


def read_again(db: sqlite3.Connection, past: PastImport, changes: Answers) -> list[Reading]:
    """A reading of each table of this import, with the `widened` changes. Its questions may be open."""
    files, scopes = files_of(db, past.id), {scope: dict(given) for scope, given in past.answers.scopes.items()}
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
    """Whether tables with the same headers were given different answers. Lacking a code is no disagreement."""
    given = {table.learned.get(topic) for table in twins}
    return len(given if topic in _ABOUT_ONE_TABLE or topic.startswith("where ") else given - {None}) > 1
