"""The tables as a fleet file holds them: each import's changed records and details, in Parquet."""

import dataclasses
import io
import sqlite3
from dataclasses import replace

import pandas as pd

from data.merging.details import Details
from data.merging.merge import clock_of
from data.merging.records import empty, replay
from data.model.fleet import rows_in_unit
from data.model.notes import Note
from data.model.tables import Kind, Layout, Table, conform


def outline(db: sqlite3.Connection, kind: Kind) -> Table:
    """Return the table's layout and unit, without its rows."""
    query = "SELECT layout, unit FROM changes WHERE kind = ? ORDER BY import DESC"
    layout, unit = db.execute(query, (kind,)).fetchone() or (None, None)
    return replace(empty(kind), layout=layout and Layout(layout), unit=unit)


def load(db: sqlite3.Connection, kind: Kind) -> Table:
    """Return the table as imported, without corrections, indexed by record number."""
    found = db.execute("SELECT records FROM changes WHERE kind = ? ORDER BY import", (kind,))
    changes = [unpack(blob) for (blob,) in found]
    if not changes:
        return empty(kind)
    rows = replay(pd.concat(changes).set_index("record").rename_axis(None))
    return replace(outline(db, kind), rows=conform(kind, rows).set_axis(rows.index))


def save(db: sqlite3.Connection, import_id: int, changes: Table) -> None:
    """Store the records of one table that an import added, updated or dropped."""
    blob = pack(changes.rows.reset_index(names="record"))
    db.execute(
        "INSERT INTO changes VALUES (?, ?, ?, ?, ?)",
        (import_id, changes.kind, changes.layout, changes.unit, blob),
    )


def components(db: sqlite3.Connection) -> tuple[Table, list[Note]]:
    """Return the imported components with MTBF in the fleet's unit, and a warning if it cannot be converted."""
    table = load(db, Kind.COMPONENTS)
    unit = table.unit and clock_of(outline(db, Kind.LOG), outline(db, Kind.USAGE))
    if not table.unit or not unit:
        return table, []
    notes: list[Note] = []
    rows = rows_in_unit(table, unit, notes)
    return replace(table, rows=rows, unit=unit), [note for note in notes if note.level == "warning"]


def load_details(db: sqlite3.Connection, *names: str) -> Details:
    """Return the details of all imports. `names` chooses among the fields of `Details`; by default all."""
    found = {}
    for name in names or [f.name for f in dataclasses.fields(Details)]:
        blobs = db.execute("SELECT rows FROM details WHERE name = ? ORDER BY import", (name,))
        if parts := [unpack(blob) for (blob,) in blobs]:
            found[name] = pd.concat(parts, ignore_index=True)
    return Details(**found)


def save_details(db: sqlite3.Connection, import_id: int, details: Details) -> None:
    """Store the details that an import brought."""
    rows = [(import_id, name, pack(frame)) for name, frame in vars(details).items() if len(frame)]
    db.executemany("INSERT INTO details VALUES (?, ?, ?)", rows)


def pack(rows: pd.DataFrame) -> bytes:
    """Return the rows as Parquet."""
    return rows.to_parquet(index=False, compression="zstd")


def unpack(blob: bytes) -> pd.DataFrame:
    """Return the rows that `pack` stored."""
    return pd.read_parquet(io.BytesIO(blob))
