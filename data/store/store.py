"""A stored fleet."""

import json
import sqlite3
from dataclasses import replace
from typing import Any

from data.merging.row_accounting import outside_log
from data.model.fleet import Fleet, assemble
from data.model.notes import Note, Remedy
from data.model.tables import Kind, Table, fold
from data.reading.questions.answers import RULES
from data.store import reviews
from data.store.corrections import exclusions, merged_names, record_edits, table_edits
from data.store.database import originals, stored_tables
from data.store.database.fleet_file import require_unchanged
from data.store.importing import import_notes, imports, outcomes

_FIRST_RULES_NOTE = Note(
    "info",
    "This fleet reads its exports by the rules that it was started with: every line counts on its own, and preventive "
    "work renews the part. The present rules join the lines of a job and count such work as service.",
    "first_rules",
    Remedy(RULES, ""),
)


class Store(
    imports.Imports,
    table_edits.TableEdits,
    record_edits.RecordEdits,
    exclusions.Exclusions,
    merged_names.MergedNames,
    reviews.Reviews,
):
    """Every method is one transaction. An edit names the value that was seen, and may raise `Conflict`."""

    @property
    def is_empty(self) -> bool:
        """Whether there is no log yet."""
        with self._reading() as db:
            return not db.execute("SELECT 1 FROM changes WHERE kind = ?", (Kind.LOG,)).fetchone()

    def fleet(self) -> Fleet:
        """All imports with the user's edits applied."""
        with self._reading() as db:
            (log, excluded), (usage, excluded_usage) = _counted(db, Kind.LOG), _counted(db, Kind.USAGE)
            assets, components = (Table(kind, table_edits.edited(db, kind)) for kind in (Kind.ASSETS, Kind.COMPONENTS))
            known = stored_tables.load_details(db, "attributes")
            tables = [replace(t, attributes=known.attributes_of(t.kind)) for t in (log, usage, assets, components)]
            tables = [table for table in tables if len(table.rows) or table.kind is Kind.LOG]
            history, past = outcomes.history(db), originals.past_imports(db)
            first_rules = originals.has_first_rules(originals.answers_in_force(db))
            notes = _import_notes(db, history, past, len(log.rows)) + [_FIRST_RULES_NOTE] * first_rules
            notes += (
                _exclusion_notes({Kind.LOG: excluded, Kind.USAGE: excluded_usage}) + stored_tables.components(db)[1]
            )
            merged = merged_names.merged(db, Kind.ASSETS)
        names = merged_names.names_in(tables, Kind.ASSETS) if merged else {}
        same = [(names[wrong], right) for wrong, right in merged.items() if wrong in names and fold(right) in names]
        read, removed = (
            [(t.records, t.outside) for one in past for t in one.tables],
            sum(one.removed for one in history),
        )
        outside = outside_log(read, len(log.rows) + excluded, removed, excluded)
        return replace(assemble(tables, notes, outside, same, join_spellings=not first_rules), first_rules=first_rules)

    def settings(self) -> dict[str, Any]:
        with self._reading() as db:
            return _settings(db)

    def save_setting(self, key: str, value: Any, seen: Any) -> None:
        """`None` stands for a setting that is absent."""
        text = json.dumps(value, allow_nan=False)
        with self._writing() as db:
            what = f"The setting “{key.replace('_', ' ')}”"
            require_unchanged(what, _settings(db).get(key), json.loads(json.dumps(seen)), json.loads(text))
            db.execute("DELETE FROM settings WHERE key = ?", (key,))
            if value is not None:
                db.execute("INSERT INTO settings VALUES (?, ?)", (key, text))


def _settings(db: sqlite3.Connection) -> dict[str, Any]:
    return {key: json.loads(value) for key, value in db.execute("SELECT key, value FROM settings")}


def _counted(db: sqlite3.Connection, kind: Kind) -> tuple[Table, int]:
    """The table as edited and without its excluded records, and how many those are."""
    table = merged_names.applied(db, record_edits.applied(db, stored_tables.load(db, kind)), [Kind.COMPONENTS])
    excluded = table.rows.index.isin(exclusions.reasons(db, kind).index)
    return replace(table, rows=table.rows[~excluded].reset_index(drop=True)), int(excluded.sum())


def _exclusion_notes(counts: dict[Kind, int]) -> list[Note]:
    message = "Records excluded from the {}: {:,}. The Data page lists them with the reasons."
    return [Note("info", message.format(kind, count), "records_excluded") for kind, count in counts.items() if count]


def _import_notes(
    db: sqlite3.Connection, history: list[outcomes.Import], past: list[originals.PastImport], total: int
) -> list[Note]:
    """The notes of the imports that changed anything."""
    sizes = {one.id: sum(table.records for table in one.tables) for one in past}
    changing = [one for one in history if one.added or one.updated or one.removed]
    doubts = set(import_notes.uncorrected(db, [note for one in changing for note in one.notes]))
    shares = {number: min(size / max(total, 1), 1.0) or None for number, size in sizes.items()}
    return import_notes.standing([([n for n in one.notes if n in doubts], shares[one.id]) for one in changing])
