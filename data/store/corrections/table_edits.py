"""Values typed into the assets and components tables. Each applies until an import changes that same value."""

import json
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd

from data.merging import records
from data.merging.differences import Value, plain
from data.merging.merge import Merge
from data.merging.records import NAME
from data.model.allowed import ALLOWED
from data.model.notes import InputError
from data.model.tables import COLUMNS, DATE, LAWS, METERED, NUMBER, Kind, Table, conform, fold
from data.store.corrections import merged_names
from data.store.database import stored_tables
from data.store.database.fleet_file import FleetFile, renew_revision, require_unchanged


@dataclass(frozen=True)
class Edit:
    """A value typed for one field of an asset or a component."""

    kind: Kind
    name: str
    field: str
    value: Value


class TableEdits(FleetFile):
    """The methods of `Store` for editing the assets and components tables."""

    def components(self) -> pd.DataFrame:
        """Return the components table as in `fleet()`, without reading the log."""
        with self._reading() as db:
            return edited(db, Kind.COMPONENTS)

    def edit_component(self, name: str, field: str, value: Any, seen: Any) -> None:
        """Save one value of a component, as `edit` does."""
        self.edit(Kind.COMPONENTS, [(name, field, value, seen)])

    def edit(self, kind: Kind, cells: Sequence[tuple[str, str, Any, Any]]) -> None:
        """Save all of these (name, field, value, value seen), or none. None, NaN and "" all mean blank."""
        with self._writing() as db:
            before, known = edited(db, kind), merged_names.merged(db) if kind is Kind.COMPONENTS else {}
            has_changed = False
            for name, field, value, seen in cells:
                edit = _checked(kind, known.get(fold(name), name), field, value)
                current = _cell(before, edit)
                require_unchanged(f"The {field} of {name}", current, _plain(kind, field, seen), edit.value)
                if edit.value != current:
                    row = (kind, fold(edit.name), edit.name, field, json.dumps(edit.value))
                    db.execute("INSERT OR REPLACE INTO edits VALUES (?, ?, ?, ?, ?, NULL)", row)
                    has_changed = True
            if has_changed and kind is Kind.ASSETS:
                _check_service_dates(edited(db, kind), [name for name, *_ in cells])
                renew_revision(db)


def in_force(db: sqlite3.Connection) -> list[Edit]:
    """Return the edits that no import has overruled, oldest first, so that the latest wins among merged names."""
    query = "SELECT kind, name, field, value FROM edits WHERE overruled_by IS NULL ORDER BY rowid"
    return [Edit(Kind(kind), name, field, json.loads(value)) for kind, name, field, value in db.execute(query)]


def edited(db: sqlite3.Connection, kind: Kind) -> pd.DataFrame:
    """Return the assets or components table with the typed values in place."""
    known = merged_names.merged(db) if kind is Kind.COMPONENTS else {}
    rows = _by_name(stored_tables.components(db)[0] if kind is Kind.COMPONENTS else stored_tables.load(db, kind), known)
    names = {fold(name): name for name in rows.index}
    typed: dict[str, dict[str, Value]] = {}
    for edit in in_force(db):
        if edit.kind is kind:
            name = known.get(fold(edit.name), edit.name)
            typed.setdefault(edit.field, {})[names.setdefault(fold(name), name)] = edit.value
    given = [name for values in typed.values() for name, value in values.items() if value is not None]
    rows = rows.reindex(rows.index.append(pd.Index(given, dtype="str")).unique())
    for field, values in typed.items():
        rows[field] = records.with_values(rows[field], values, COLUMNS[kind][field])
    return conform(kind, rows.reset_index(names=NAME[kind]))


def overruled(edits: Sequence[Edit], before: Mapping[Kind, Table], merge: Merge) -> list[Edit]:
    """Return the edits of values that this merge changes: last week's stock count must not hide this week's."""
    found = [edit for edit in edits if merge.has_new_clock and edit.field in METERED]
    for kind in NAME.keys() & merge.changes.keys():
        known = merge.merged_spellings if kind is Kind.COMPONENTS else {}
        old, new = (_by_name(t[kind], known).reset_index(names=NAME[kind]) for t in (before, merge.tables))
        for edit in edits:
            meant = Edit(kind, known.get(fold(edit.name), edit.name), edit.field, edit.value)
            if edit.kind is kind and _cell(new, meant) not in (_cell(old, meant), edit.value):
                found.append(edit)
    return found


def overrule(db: sqlite3.Connection, edits: Sequence[Edit], import_id: int) -> None:
    """Mark edits as overruled by an import. Undoing the import brings them back."""
    db.executemany(
        "UPDATE edits SET overruled_by = ? WHERE kind = ? AND folded = ? AND field = ?",
        [(import_id, edit.kind, fold(edit.name), edit.field) for edit in edits],
    )


def _by_name(table: Table, merged: Mapping[str, str]) -> pd.DataFrame:
    """Return one row for each name. Later rows win over earlier ones, and its own over those merged into it."""
    names = records.respelled(table.rows[NAME[table.kind]], merged)
    own_last = names.eq(table.rows[NAME[table.kind]]).sort_values(kind="stable").index
    rows = table.rows.drop(columns=NAME[table.kind]).replace("", None).loc[own_last]
    return rows.groupby(names, sort=False).last().rename_axis(None)


def _cell(rows: pd.DataFrame, edit: Edit) -> Value:
    values = rows.loc[rows[NAME[edit.kind]].str.casefold().eq(edit.name.casefold()), edit.field]
    return _plain(edit.kind, edit.field, values.iloc[0]) if len(values) else None


def _plain(kind: Kind, field: str, value: Any) -> Value:
    if pd.isna(value) or value == "":
        return None
    if COLUMNS[kind][field] == DATE:
        return plain(pd.Timestamp(value))
    return float(value) if COLUMNS[kind][field] == NUMBER else str(value).strip() or None


def _checked(kind: Kind, name: str, field: str, value: Any) -> Edit:
    """Return the edit. Raises if the field does not exist or the value is not allowed."""
    if not name.strip() or field not in records.fields(kind)[1:]:
        raise InputError(f"Name the {NAME[kind]}, and one of {', '.join(records.fields(kind)[1:])}.")
    with suppress(ValueError):
        typed = _plain(kind, field, value)
        if typed is None or _is_allowed(field, typed):
            return Edit(kind, " ".join(name.split()), field, typed)
    other = f"one of {', '.join(LAWS)}" if field == "law" else "a date"
    wanted = ALLOWED[field].description if field in ALLOWED else other
    raise InputError(f"The {field} of {name} must be {wanted}, not {value}.")


def _is_allowed(field: str, value: Value) -> bool:
    return bool(ALLOWED[field].accepts(value)) if field in ALLOWED else field != "law" or value in LAWS


def _check_service_dates(assets: pd.DataFrame, names: Sequence[str]) -> None:
    backwards = assets.loc[assets["asset"].isin(names) & (assets["retired"] < assets["in_service"]), "asset"]
    if len(backwards):
        raise InputError(f"{backwards.iloc[0]} would retire before it entered service. Check the two dates.")
