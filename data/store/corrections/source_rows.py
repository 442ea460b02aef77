"""The rows of the original files that each record came from.

Reading files again can renumber records, so exclusions and edits follow these rows to the new numbers.
"""

import sqlite3

import pandas as pd

from data.merging import records
from data.model.notes import Note
from data.model.tables import TEXT, Kind
from data.store.database import stored_tables

_ROW = ["import_id", "file", "row"]
_TYPES = {"record": "int64", "import_id": "int64", "file": TEXT, "row": "float64", "day": TEXT}
NO_ROWS = pd.DataFrame(columns=[*_TYPES, "kind"]).astype(_TYPES)


def sources(db: sqlite3.Connection, kind: Kind) -> pd.DataFrame:
    """Return the rows that gave or changed each record, and those that a waiting correction belongs to."""
    query = "SELECT record, import, file, row, day FROM waiting_corrections WHERE kind = ?"
    found = [pd.DataFrame(db.execute(query, (kind,)).fetchall(), columns=list(_TYPES))]
    for import_id, blob in db.execute("SELECT import, records FROM changes WHERE kind = ? ORDER BY import", (kind,)):
        rows = stored_tables.unpack(blob)
        found.append(records.source_rows(kind, rows[~rows["dropped"]].set_index("record")).assign(import_id=import_id))
    return pd.concat([rows[list(_TYPES)].astype(_TYPES) for rows in found], ignore_index=True)


def successors(old: pd.DataFrame, new: pd.DataFrame, standing: pd.Index) -> pd.Series:
    """Return for each old record the number of the one among `standing` that comes from the same row."""
    new = new[new["record"].isin(standing)].astype(_TYPES)
    shares_a_row = new.duplicated(_ROW, keep=False)  # as in usage with a column for each month
    pairs = pd.concat([old.merge(new[~shares_a_row], on=_ROW), old.merge(new[shares_a_row], on=[*_ROW, "day"])])
    return pairs.drop_duplicates("record_x").set_index("record_x")["record_y"].rename_axis(None)


def move_corrections(
    db: sqlite3.Connection, kind: Kind, successors: pd.Series, sources: pd.DataFrame, stood: pd.Index
) -> list[Note]:
    """Move exclusions and edits to the successors of their records.

    Those without a successor are kept until their row is read again. Returns a warning if that newly happens.
    """
    waiting = set()
    for table in ("exclusions", "record_edits"):
        rows = db.execute(f"SELECT * FROM {table} WHERE kind = ? ORDER BY rowid", (kind,)).fetchall()
        db.execute(f"DELETE FROM {table} WHERE kind = ?", (kind,))
        for _, number, *rest in sorted(rows, key=lambda row: row[1] not in successors.index):
            if number not in successors.index:
                waiting.add(number)
            values = kind, int(successors.get(number, number)), *rest
            db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(values))})", values)
    db.execute("DELETE FROM waiting_corrections WHERE kind = ?", (kind,))
    kept = sources[sources["record"].isin(waiting)].astype(object).itertuples(index=False)
    db.executemany("INSERT INTO waiting_corrections VALUES (?, ?, ?, ?, ?, ?)", [(kind, *row) for row in kept])
    count = stood.isin(waiting).sum()
    message = (
        f"Excluded or edited records whose rows are left out or joined to another in this reading: {count:,}. "
        "Those corrections are kept, and apply again if the rows return."
    )
    return [Note("warning", message, "corrections_waiting")] if count else []
