"""Values typed into records of the log. They apply whatever later imports say, until they are undone."""

import json
import math
import sqlite3
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import pandas as pd

from data.merging import records
from data.merging.differences import Value, label, plain
from data.model.notes import InputError, Note
from data.model.tables import COLUMNS, DATE, NUMBER, Event, Kind, Layout, Table
from data.store.database import stored_tables
from data.store.database.fleet_file import Conflict, FleetFile, now, renew_revision, require_unchanged

_TYPES = COLUMNS[Kind.LOG]
_DATES = {Layout.DATED: ["date"], Layout.INSTALLATIONS: ["installed", "removed"]}
_EARLIEST = pd.Timestamp("1900-01-02")  # anything before is a spreadsheet's placeholder or a slip
_OPTIONAL = ("cost", "downtime", "removed")


@dataclass(frozen=True)
class RecordEdit:
    """One edited field of a record, with its imported value."""

    record: int
    label: str  # the record's id, asset, component and day, as imported
    field: str
    imported: Value
    value: Value
    at: datetime


def editable_fields(log: Table) -> list[str]:
    """Return the fields that can be edited in this log's records."""
    dates = _DATES.get(log.layout or Layout.LIFE_TABLE, [])
    meter = ["meter"] if log.unit else []
    return [*dates, "asset", "component", "event", *meter, "cost", "downtime"]


def events_of(layout: Layout | None) -> list[Event]:
    """Return the kinds of event that a row of this layout can be."""
    is_a_life = layout in (Layout.INSTALLATIONS, Layout.LIFE_TABLE)
    others = [Event.RUNNING] if is_a_life else [Event.SERVICE, Event.END]
    return [Event.FAILURE, Event.SCHEDULED, Event.NO_FAULT_FOUND, *others]


class RecordEdits(FleetFile):
    """The methods of `Store` for editing records of the log."""

    def log_outline(self) -> Table:
        """Return the log's layout and unit, without its rows."""
        with self._reading() as db:
            return stored_tables.outline(db, Kind.LOG)

    def edit_record(self, number: int, values: Mapping[str, Any], seen: Mapping[str, Any] | None = None) -> None:
        """Save all of these values of one record, or none. `seen` holds those that the user saw."""
        with self._writing() as db:
            log = stored_tables.load(db, Kind.LOG)
            if number not in log.rows.index:
                raise Conflict("This record was removed or read again just now. Your change was not saved.")
            log = replace(log, rows=log.rows.loc[[number]])
            imported, current = _values(log.rows.iloc[0]), _values(applied(db, log).rows.iloc[0])
            typed = {field: _checked(log, field, value) for field, value in values.items()}
            typed = {field: value for field, value in typed.items() if value != current[field]}
            _check_record(log, current | typed, typed)
            for field, value in typed.items():
                if seen and field in seen and field not in records.NAME.values():  # names are seen as merged
                    require_unchanged(f"The {field} of this record", current[field], plain(seen[field]), value)
                _forget(db, number, field)
                if value != imported[field]:
                    row = Kind.LOG, int(number), field, json.dumps(value), now()
                    db.execute("INSERT INTO record_edits VALUES (?, ?, ?, ?, ?)", row)
                renew_revision(db)

    def undo_edits(self, cells: Sequence[tuple[int, str]]) -> None:
        """Give each of these (record, field) its imported value again, or none if that leaves a record impossible."""
        with self._writing() as db:
            for number, field in cells:
                _forget(db, number, field)
            log = stored_tables.load(db, Kind.LOG)
            log = applied(db, replace(log, rows=log.rows[log.rows.index.isin([number for number, _ in cells])]))
            for number, field in cells:
                if number in log.rows.index:
                    _check_installation(log, _values(log.rows.loc[number]), {field})
            renew_revision(db)

    def record_edits(self) -> list[RecordEdit]:
        """Return the edits in force, latest first."""
        with self._reading() as db:
            stored = _stored(db)
            rows = stored_tables.load(db, Kind.LOG).rows if stored else pd.DataFrame()
        imported = {number: _values(rows.loc[number]) for number, *_ in stored if number in rows.index}
        return [
            RecordEdit(number, label(imported[number]), field, imported[number][field], value, at)
            for number, field, value, at in reversed(stored)
            if number in imported
        ]


def applied(db: sqlite3.Connection, table: Table) -> Table:
    """Return the table with the edits of its records in place."""
    typed: dict[str, dict[int, Value]] = {}
    for number, field, value, _ in _stored(db) if table.layout else ():
        if field in editable_fields(table):
            typed.setdefault(field, {})[number] = "" if value is None and _TYPES[field] == "str" else value
    rows = table.rows
    for field, values in typed.items():
        rows = rows.assign(**{field: records.with_values(rows[field], values, _TYPES[field])})
    return replace(table, rows=rows)


def notes_on_edited(db: sqlite3.Connection, old: pd.DataFrame, new: pd.DataFrame) -> list[Note]:
    """Return a note for each edited value that an import changes to something else."""
    notes = []
    for number, field, value, _ in _stored(db):
        if number in old.index and number in new.index:
            before, after = _values(old.loc[number]), _values(new.loc[number])
            if after[field] not in (before[field], value):
                message = (
                    f"The file changes the {field} of {label(before)}, which you edited. "
                    "Your value stands until you undo that edit."
                )
                notes.append(Note("info", message, "edit_stands"))
    return notes


def _stored(db: sqlite3.Connection) -> list[tuple[int, str, Value, datetime]]:
    found = db.execute("SELECT record, field, value, at FROM record_edits ORDER BY rowid")
    return [(number, field, json.loads(value), datetime.fromisoformat(at)) for number, field, value, at in found]


def _forget(db: sqlite3.Connection, number: int, field: str) -> None:
    db.execute("DELETE FROM record_edits WHERE record = ? AND field = ?", (int(number), field))


def _values(row: Any) -> dict[str, Value]:
    return {name: plain(value) for name, value in row.items()}


def _checked(log: Table, field: str, value: Any) -> Value:
    """Return the value as it is stored. Raises if the field cannot have it."""
    if field not in editable_fields(log):
        raise InputError(f"A record has no {field} to edit. Choose one of {', '.join(editable_fields(log))}.")
    if pd.isna(value) or not str(value).strip():
        return None
    if _TYPES[field] == DATE:
        day = pd.to_datetime(value, errors="coerce", format="ISO8601")
        if pd.isna(day) or day.tzinfo or not _EARLIEST <= day < pd.Timestamp.now() + pd.Timedelta(days=1):
            raise InputError(f"The {field} must be a day that has passed, such as 2024-03-01, not {value}.")
        return plain(day)
    if _TYPES[field] == NUMBER:
        number = float(pd.to_numeric(value, errors="coerce"))
        if not 0 <= number < math.inf:
            raise InputError(f"The {field} must be a number, 0 or more, not {value}.")
        return plain(number)
    if field == "event" and value not in (*events_of(log.layout), *log.rows["event"]):
        raise InputError(f"The event must be one of {', '.join(events_of(log.layout))}, not {value}.")
    return " ".join(str(value).split())


def _check_record(log: Table, row: Mapping[str, Any], typed: Mapping[str, Value]) -> None:
    """Raise unless the edited record is one that a file could have given."""
    optional = set(_OPTIONAL)
    if log.layout and log.layout.has_dates:
        optional.add("meter")
    if row["event"] in (Event.RUNNING, Event.END):
        optional.add("component")
    for field in [*typed, "component"]:
        if row[field] is None and field not in optional:
            raise InputError(f"The {field} of a record cannot be empty. To leave the record out, exclude it.")
    if log.layout is Layout.LIFE_TABLE and "meter" in typed and row["meter"] <= (row["entry"] or 0):
        raise InputError(f"The life must be longer than {row['entry'] or 0:,g}.")
    _check_installation(log, row, typed.keys())


def _check_installation(log: Table, row: Mapping[str, Any], changed: Set[str]) -> None:
    """Raise if an installation's dates and event contradict each other."""
    if log.layout is not Layout.INSTALLATIONS:
        return
    if (row["event"] == Event.RUNNING) != (row["removed"] is None) and changed & {"event", "removed"}:
        raise InputError("A part has a removal date exactly when it is not still running. Change both together.")
    if row["removed"] and row["installed"] and row["removed"] < row["installed"]:
        raise InputError("The part would be removed before it was installed. Check the two dates.")
