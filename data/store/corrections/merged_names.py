"""Spellings of one asset or component that the user has merged."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from data.merging import records
from data.merging.records import NAME
from data.model.notes import InputError
from data.model.respelling import merge_error
from data.model.tables import Kind, Table, fold
from data.store.corrections import record_edits
from data.store.database import stored_tables
from data.store.database.fleet_file import Conflict, FleetFile, renew_revision

_TABLE = {Kind.COMPONENTS: "spellings", Kind.ASSETS: "asset_spellings"}


class MergedNames(FleetFile):
    """The methods of `Store` for merging and separating names."""

    def spellings(self, kind: Kind = Kind.COMPONENTS) -> dict[str, str]:
        """Return each merged spelling, with the component or asset that it counts as."""
        with self._reading() as db:
            return dict(db.execute(f"SELECT spelling, {NAME[kind]} FROM {_TABLE[kind]} ORDER BY folded"))

    def merge_spelling(self, spelling: str, into: str, kind: Kind = Kind.COMPONENTS) -> None:
        """Let `spelling` count as `into`. Raises `Conflict` if either has been merged already."""
        with self._writing() as db:
            known = merged(db, kind)
            for name in (spelling, into):
                if fold(name) in known:
                    raise Conflict(f"{name} was merged into {known[fold(name)]} just now. Nothing was changed.")
            _merge(db, kind, spelling, into)

    def merge_names(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Merge all of these pairs (wrong name, right name) of assets or components, or none. A repeat is harmless."""
        pairs = list(pairs)
        if not pairs:
            return
        with self._writing() as db:
            tables = [record_edits.applied(db, stored_tables.load(db, kind)) for kind in Kind]
            names = {kind: names_in(tables, kind) for kind in NAME}
            for wrong, right in pairs:
                kind = _kind_of(names, wrong, right)
                known = merged(db, kind)
                spelling, into = (known.get(fold(name), names[kind][fold(name)]) for name in (wrong, right))
                if fold(spelling) != fold(into):
                    _merge(db, kind, spelling, into)

    def separate_spelling(self, spelling: str, kind: Kind = Kind.COMPONENTS) -> None:
        """Undo the merge of this spelling."""
        with self._writing() as db:
            if db.execute(f"DELETE FROM {_TABLE[kind]} WHERE folded = ?", (fold(spelling),)).rowcount:
                renew_revision(db)


def merged(db: sqlite3.Connection, kind: Kind = Kind.COMPONENTS) -> dict[str, str]:
    """Return the name that each merged spelling counts as, by its folded form."""
    return dict(db.execute(f"SELECT folded, {NAME[kind]} FROM {_TABLE[kind]}"))


def applied(db: sqlite3.Connection, table: Table, kinds: Iterable[Kind] = NAME) -> Table:
    """Return the table with the merged names of these kinds replaced."""
    names = {NAME[kind]: merged(db, kind) for kind in kinds if NAME[kind] in table.rows}
    columns = {name: records.respelled(table.rows[name], known) for name, known in names.items() if known}
    return replace(table, rows=table.rows.assign(**columns))


def asset_pairs(db: sqlite3.Connection, tables: Sequence[Table]) -> list[tuple[str, str]]:
    """Return (wrong name, right name) for each merge of two assets that are both in these tables."""
    known = merged(db, Kind.ASSETS)
    names = names_in(tables, Kind.ASSETS) if known else {}
    return [(names[wrong], right) for wrong, right in known.items() if wrong in names and fold(right) in names]


def names_in(tables: Sequence[Table], kind: Kind) -> dict[str, str]:
    """Return the assets or components that these tables name, by their folded form."""
    columns = [table.rows[NAME[kind]] for table in tables if NAME[kind] in table.rows]
    return {fold(name): name for column in columns for name in column.unique() if name}


def _kind_of(names: Mapping[Kind, Mapping[str, str]], wrong: str, right: str) -> Kind:
    for kind, known in names.items():
        if fold(wrong) in known and fold(right) in known:
            return kind
    unknown = [name for name in (wrong, right) if not any(fold(name) in known for known in names.values())]
    raise merge_error(wrong, right, unknown)


def _merge(db: sqlite3.Connection, kind: Kind, spelling: str, into: str) -> None:
    if fold(spelling) == fold(into):
        raise InputError(f"Choose two different {kind} to merge.")
    db.execute(f"UPDATE {_TABLE[kind]} SET {NAME[kind]} = ? WHERE {NAME[kind]} = ?", (into, spelling))
    db.execute(f"INSERT INTO {_TABLE[kind]} VALUES (?, ?, ?)", (fold(spelling), spelling, into))
    renew_revision(db)
