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
    """The table's layout and unit, without its rows."""
    query = "SELECT layout, unit FROM changes WHERE kind = ? ORDER BY import DESC"
    layout, unit = db.execute(query, (kind,)).fetchone() or (None, None)
    return replace(empty(kind), layout=layout and Layout(layout), unit=unit)


def load(db: sqlite3.Connection, kind: Kind) -> Table:
    """The table as imported, without edits, indexed by record number."""
    found = db.execute("SELECT records FROM changes WHERE kind = ? ORDER BY import", (kind,))
    changes = [unpack(blob) for (blob,) in found]
    if not changes:
        return empty(kind)
    rows = replay(pd.concat(changes).set_index("record").rename_axis(None))
    return replace(outline(db, kind), rows=conform(kind, rows).set_axis(rows.index))


def save(db: sqlite3.Connection, import_id: int, changes: Table) -> None:
    blob = pack(changes.rows.reset_index(names="record"))
    db.execute(
        "INSERT INTO changes VALUES (?, ?, ?, ?, ?)",
        (import_id, changes.kind, changes.layout, changes.unit, blob),
    )


def components(db: sqlite3.Connection) -> tuple[Table, list[Note]]:
    """The imported components, with MTBF in the clock's unit."""
    table = load(db, Kind.COMPONENTS)
    unit = table.unit and clock_of(outline(db, Kind.LOG), outline(db, Kind.USAGE))
    if not table.unit or not unit:
        return table, []
    notes: list[Note] = []
    rows = rows_in_unit(table, unit, notes)
    return replace(table, rows=rows, unit=unit), [note for note in notes if note.level == "warning"]


def load_details(db: sqlite3.Connection, *names: str) -> Details:
    """The details of all imports: those named, or else all."""
    found = {}
    for name in names or [f.name for f in dataclasses.fields(Details)]:
        blobs = db.execute("SELECT rows FROM details WHERE name = ? ORDER BY import", (name,))
        if parts := [unpack(blob) for (blob,) in blobs]:
            found[name] = pd.concat(parts, ignore_index=True)
    return Details(**found)


def save_details(db: sqlite3.Connection, import_id: int, details: Details) -> None:
    rows = [(import_id, name, pack(frame)) for name, frame in vars(details).items() if len(frame)]
    db.executemany("INSERT INTO details VALUES (?, ?, ?)", rows)


def pack(rows: pd.DataFrame) -> bytes:
    return rows.to_parquet(index=False, compression="zstd")


def unpack(blob: bytes) -> pd.DataFrame:
    return pd.read_parquet(io.BytesIO(blob))
