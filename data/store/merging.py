"""What merging new tables into stored ones would change. Nothing here touches a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from data.notes import InputError, Note
from data.store import matching, records
from data.tables import Kind, Table, fold

LAYOUT_WORDS = {
    "dated_events": "dated events",
    "installations": "installations",
    "events_by_age": "events by age",
    "life_table": "a life table",
}


@dataclass
class Merge:
    """`tables` are the stored ones with all that was added so far; `changes` the rows to write for that."""

    tables: dict[Kind, Table]
    merged_spellings: Mapping[str, str]
    changes: dict[Kind, Table] = field(default_factory=dict)
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    notes: list[Note] = field(default_factory=list)

    def add_all(self, tables: Sequence[tuple[str, Table]]) -> None:
        """Merge in each table, which comes with the name of its file."""
        known = [table.rows for table in self.tables.values()]
        given = [table.rows for _, table in tables]
        spellings = {
            name: _spellings(given, name) | _spellings(known, name) for name in ("asset", "component")
        }
        for file, table in tables:
            self._check(file, table)
            names = {n: records.respelled(table.rows[n], spellings[n]) for n in spellings if n in table.rows}
            self._add(file, replace(table, rows=table.rows.assign(**names).reset_index(drop=True)))

    def _check(self, file: str, table: Table) -> None:
        layout = self.tables[table.kind].layout
        if layout and table.layout and table.layout != layout:
            raise InputError(
                f"{file} holds {LAYOUT_WORDS[table.layout]}, but this fleet holds {LAYOUT_WORDS[layout]}. "
                "Export it in the same form, or import it as a new fleet."
            )
        for stored in self.tables.values():
            if stored.unit and table.unit and table.unit != stored.unit:
                raise InputError(
                    f"{file} counts in {table.unit}, but this fleet counts in {stored.unit}. "
                    f"Export it in {stored.unit}, or import it as a new fleet."
                )

    def _add(self, file: str, table: Table) -> None:
        stored = self.tables[table.kind]
        old, new = (matching.comparable(t, self.merged_spellings) for t in (stored, table))
        if table.layout and matching.ids_are_row_numbers(old, new, table.layout):
            message = f"The ids in {file} name other records than they did before, so they were ignored."
            self.notes.append(Note("warning", message))
            table, new = replace(table, rows=table.rows.assign(id="")), new.assign(id="")
        found = matching.match(table.kind, table.layout, old, new)
        self.notes += [Note(note.level, f"{file}: {note.message}") for note in found.notes]

        paired = (found.partner >= 0) & ~found.outdated
        places = found.partner[paired]
        differs = _differs(table.kind, old.iloc[places], new[paired])
        updated = _overlaid(table.kind, stored.rows.iloc[places[differs]], table.rows[paired][differs])
        added = records.numbered(
            table.kind, table.rows[(found.partner < 0) & ~found.outdated], stored.rows.index
        )
        dropped = stored.rows.iloc[list(found.dropped)]

        self.added += len(added)
        self.updated += len(updated)
        self.unchanged += len(new) - len(added) - len(updated)
        changes = pd.concat([pd.concat([updated, added]).assign(dropped=False), dropped.assign(dropped=True)])
        if len(changes):
            self._apply(replace(table, rows=changes, unit=table.unit or stored.unit))

    def _apply(self, changes: Table) -> None:
        kind = changes.kind
        rows = records.replay(pd.concat([self.tables[kind].rows.assign(dropped=False), changes.rows]))
        self.tables[kind] = replace(changes, rows=rows)
        if kind in self.changes:
            changes = replace(changes, rows=pd.concat([self.changes[kind].rows, changes.rows]))
        self.changes[kind] = changes


def _spellings(tables: Sequence[pd.DataFrame], column: str) -> dict[str, str]:
    """The commonest spelling of each name."""
    names = [rows[column] for rows in tables if column in rows]
    by_use = pd.concat(names).value_counts().index if names else []
    return {fold(name): name for name in by_use[::-1]}


def _overlaid(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The new rows under the old rows' labels. A blank erases nothing."""
    new = new.set_axis(old.index)
    if kind is Kind.USAGE:  # `since` says what the meter means, so the two stay together
        return new
    if kind is Kind.LOG:  # how far a life had got says nothing of where it ended
        closed = matching.is_open(old) & ~matching.is_open(new)
        old = old.assign(meter=old["meter"].mask(closed))
    return pd.DataFrame({name: new[name].mask(records.is_blank(new[name]), old[name]) for name in new})


def _differs(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> np.ndarray:
    new = _overlaid(kind, old, new)
    return (old.ne(new) & ~(old.isna() & new.isna())).any(axis=1).to_numpy()
