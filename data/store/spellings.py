"""Spellings of one component that the user has merged."""

import difflib
import re
import sqlite3
from collections.abc import Sequence
from dataclasses import replace

from data.notes import InputError
from data.store import records
from data.store.file import Conflict, FleetFile, renew_revision
from data.tables import Table, fold

_MOST_COMPARED = 1000  # comparing is quadratic, and the rare names beyond matter least


class Spellings(FleetFile):
    def spellings(self) -> dict[str, str]:
        """Each merged spelling, with the component that it now counts as."""
        with self._reading() as db:
            return dict(db.execute("SELECT spelling, component FROM spellings ORDER BY folded"))

    def merge_spelling(self, spelling: str, into: str) -> None:
        if fold(spelling) == fold(into):
            raise InputError("Choose two different components to merge.")
        with self._writing() as db:
            known = merged(db)
            for name in (spelling, into):
                if fold(name) in known:
                    raise Conflict(f"{name} was merged into {known[fold(name)]} just now. Nothing was changed.")
            db.execute("UPDATE spellings SET component = ? WHERE component = ?", (into, spelling))
            db.execute("INSERT INTO spellings VALUES (?, ?, ?)", (fold(spelling), spelling, into))
            renew_revision(db)

    def separate_spelling(self, spelling: str) -> None:
        with self._writing() as db:
            if db.execute("DELETE FROM spellings WHERE folded = ?", (fold(spelling),)).rowcount:
                renew_revision(db)


def merged(db: sqlite3.Connection) -> dict[str, str]:
    return dict(db.execute("SELECT folded, component FROM spellings"))


def applied(db: sqlite3.Connection, table: Table) -> Table:
    if "component" not in table.rows:
        return table
    return replace(table, rows=table.rows.assign(component=records.respelled(table.rows["component"], merged(db))))


def near_matches(names: Sequence[str]) -> list[tuple[str, str]]:
    """(Likely misspelling, likely meaning), for `names` with the commonest first. Numbers must agree."""
    earlier: dict[tuple[str, ...], dict[str, str]] = {}
    pairs = []
    for name in names[:_MOST_COMPARED]:
        words = " ".join(sorted(re.findall(r"[^\W_]+", fold(name))))
        candidates = earlier.setdefault(tuple(re.findall(r"\d+", words)), {})
        as_long = [other for other in candidates if abs(len(other) - len(words)) <= 2]  # not a word more
        if close := difflib.get_close_matches(words, as_long, n=1, cutoff=0.85):
            pairs.append((name, candidates[close[0]]))
        else:
            candidates[words] = name
    return pairs
