"""A stored fleet."""

import json
import sqlite3
from dataclasses import replace
from typing import Any

from data.fleet import Fleet, assemble
from data.notes import Note
from data.store import clock, edits, exclusions, imports, records, reviews, spellings
from data.store.file import require_unchanged
from data.tables import Kind, Table


class Store(imports.Imports, edits.Edits, exclusions.Exclusions, spellings.Spellings, reviews.Reviews):
    """Every method is one transaction. An edit names the value that was seen, and may raise `Conflict`."""

    @property
    def is_empty(self) -> bool:
        """Whether there is no log yet."""
        with self._reading() as db:
            return not db.execute("SELECT 1 FROM changes WHERE kind = ?", (Kind.LOG,)).fetchone()

    def fleet(self) -> Fleet:
        """All imports with the user's edits applied."""
        with self._reading() as db:
            (log, log_notes), (usage, usage_notes) = _counted(db, Kind.LOG), _counted(db, Kind.USAGE)
            named = [Table(kind, edits.edited(db, kind)) for kind in (Kind.ASSETS, Kind.COMPONENTS)]
            notes = _import_notes(imports.history(db)) + log_notes + usage_notes + clock.components(db)[1]
        return assemble([log, *(table for table in (usage, *named) if len(table.rows))], notes)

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


def _counted(db: sqlite3.Connection, kind: Kind) -> tuple[Table, list[Note]]:
    """The table without its excluded records, and a note if there are any."""
    table = spellings.applied(db, records.load(db, kind))
    excluded = table.rows.index.isin(exclusions.reasons(db, kind).index)
    message = f"Records excluded from the {kind}: {excluded.sum():,}. The Data page lists them with the reasons."
    notes = [Note("info", message)] if excluded.any() else []
    return replace(table, rows=table.rows[~excluded].reset_index(drop=True)), notes


def _import_notes(history: list[imports.Import]) -> list[Note]:
    """Every warning, but only the latest import's remarks: a year of those would bury the rest."""
    changing = [past for past in history if past.added or past.updated]
    notes = [n for past in changing for n in past.notes if n.level == "warning" or past is changing[0]]
    return list(dict.fromkeys(notes))
