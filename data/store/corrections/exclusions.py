"""Records that the user has excluded, each with a reason. They stay in the file."""

import sqlite3
from collections.abc import Iterable

import pandas as pd

from data.model.notes import InputError
from data.model.tables import Kind
from data.store.corrections import merged_names, record_edits
from data.store.database import stored_tables
from data.store.database.fleet_file import Conflict, FleetFile, now, renew_revision


class Exclusions(FleetFile):
    """The methods of `Store` for listing, excluding and restoring records."""

    def records(self, kind: Kind = Kind.LOG) -> pd.DataFrame:
        """Return every record, as edited, by its number. The column `excluded` holds the reason, or ""."""
        with self._reading() as db:
            rows = merged_names.applied(db, record_edits.applied(db, stored_tables.load(db, kind))).rows
            return rows.assign(excluded=reasons(db, kind).reindex(rows.index, fill_value=""))

    def exclude(self, numbers: Iterable[int], reason: str, kind: Kind = Kind.LOG) -> None:
        """Leave these records out of the fleet, all or none."""
        chosen = pd.Index(numbers, dtype="int64").unique()
        if not reason.strip():
            raise InputError("Give a reason, so that others can see why these records do not count.")
        with self._writing() as db:
            if not chosen.isin(stored_tables.load(db, kind).rows.index).all():
                raise Conflict("The import of one of these records was undone just now. Nothing was excluded.")
            if chosen.isin(reasons(db, kind).index).any():
                raise Conflict("Someone else excluded one of these records just now. Nothing was changed.")
            rows = [(kind, number, reason.strip(), now()) for number in chosen.tolist()]
            if db.executemany("INSERT INTO exclusions VALUES (?, ?, ?, ?)", rows).rowcount:
                renew_revision(db)

    def restore(self, numbers: Iterable[int], kind: Kind = Kind.LOG) -> None:
        """Let these excluded records count again."""
        with self._writing() as db:
            rows = [(kind, int(number)) for number in numbers]
            if db.executemany("DELETE FROM exclusions WHERE kind = ? AND record = ?", rows).rowcount:
                renew_revision(db)


def reasons(db: sqlite3.Connection, kind: Kind) -> pd.Series:
    """Return the reason for each excluded record, by its number."""
    return pd.Series(dict(db.execute("SELECT record, reason FROM exclusions WHERE kind = ?", (kind,))), dtype="str")
