"""A stored fleet, and how its imports and corrections become a `Fleet`."""

import sqlite3
from dataclasses import replace
from pathlib import Path

from data.merging.row_accounting import outside_log
from data.model.fleet import Fleet, assemble
from data.model.notes import Note, Remedy
from data.model.tables import Kind, Table
from data.reading.questions.answers import RULES
from data.store import older_files, reviews, settings
from data.store.corrections import exclusions, merged_names, record_edits, table_edits
from data.store.database import checksums, originals, schema, stored_tables
from data.store.database.connections import Damaged
from data.store.importing import history, import_notes, imports
from data.store.importing.outcomes import Import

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
    settings.Settings,
):
    """One fleet in one SQLite file.

    Every method is one transaction. A method that changes a value also takes the value that the user saw, and
    raises `Conflict` if someone else has changed it since.

    Parameters
    ----------
    path
        The fleet's file. One in an older format is upgraded, after a copy has been kept.
    create
        Whether to create the file if there is none.
    name
        The name of a new fleet; by default that of the file.

    Examples
    --------
    >>> import tempfile
    >>> from data.reading import SourceFile, read
    >>> files = [SourceFile("log.csv", b"date,asset,component\\n2025-01-15,A,Pump")]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     store = Store(f"{folder}/depot.fleet", create=True)
    ...     [store.merge(files, read(files)).added for _ in range(2)], len(store.fleet().log)
    ([1, 0], 1)
    """

    @property
    def is_empty(self) -> bool:
        """Whether the fleet has no log yet."""
        with self._reading() as db:
            return not db.execute("SELECT 1 FROM changes WHERE kind = ?", (Kind.LOG,)).fetchone()

    def fleet(self) -> Fleet:
        """Return the fleet that all imports make, with the user's corrections applied."""
        with self._reading(afresh=True) as db:
            (log, excluded), (usage, excluded_usage) = _corrected(db, Kind.LOG), _corrected(db, Kind.USAGE)
            assets, components = (Table(kind, table_edits.edited(db, kind)) for kind in (Kind.ASSETS, Kind.COMPONENTS))
            details = stored_tables.load_details(db, "attributes")
            tables = [replace(t, attributes=details.attributes_of(t.kind)) for t in (log, usage, assets, components)]
            tables = [table for table in tables if len(table.rows) or table.kind is Kind.LOG]
            results, past = history.latest_first(db), originals.past_imports(db)
            first_rules = originals.has_first_rules(originals.answers_in_force(db))
            notes = _import_notes(db, results, past, len(log.rows))
            if first_rules:
                notes.append(_FIRST_RULES_NOTE)
            notes += _exclusion_notes({Kind.LOG: excluded, Kind.USAGE: excluded_usage})
            notes += stored_tables.components(db)[1]
            same = merged_names.asset_pairs(db, tables)
        logs = [(table.records, table.outside) for one in past for table in one.tables]
        outside = outside_log(logs, len(log.rows) + excluded, sum(one.removed for one in results), excluded)
        return replace(assemble(tables, notes, outside, same, join_spellings=not first_rules), first_rules=first_rules)

    @classmethod
    def _run_upgrade(cls, db: sqlite3.Connection, path: Path) -> None:
        """Upgrade a file, unless it has no checksums and shows damage, which new ones would hide."""
        if checksums.is_kept(db):
            return super()._run_upgrade(db, path)
        if tables := older_files.malformed_tables(db):
            raise Damaged(path, tables)
        schema.upgrade(db)
        if not older_files.records_are_sound(db):
            raise Damaged(path, ["changes"])
        return super()._run_upgrade(db, path)


def _corrected(db: sqlite3.Connection, kind: Kind) -> tuple[Table, int]:
    """Return the table as edited and without its excluded records, and the number of those."""
    table = merged_names.applied(db, record_edits.applied(db, stored_tables.load(db, kind)), [Kind.COMPONENTS])
    excluded = table.rows.index.isin(exclusions.reasons(db, kind).index)
    return replace(table, rows=table.rows[~excluded].reset_index(drop=True)), int(excluded.sum())


def _exclusion_notes(counts: dict[Kind, int]) -> list[Note]:
    message = "Records excluded from the {}: {:,}. The Data page lists them with the reasons."
    return [Note("info", message.format(kind, count), "records_excluded") for kind, count in counts.items() if count]


def _import_notes(
    db: sqlite3.Connection, results: list[Import], past: list[originals.PastImport], log_size: int
) -> list[Note]:
    """Return the notes that still apply, of the imports that changed anything."""
    sizes = {one.id: sum(table.records for table in one.tables) for one in past}
    changing = [one for one in results if one.added or one.updated or one.removed]
    applying = set(import_notes.uncorrected(db, [note for one in changing for note in one.notes]))
    shares = {number: min(size / max(log_size, 1), 1.0) or None for number, size in sizes.items()}
    return import_notes.condensed([([n for n in one.notes if n in applying], shares[one.id]) for one in changing])
