"""What merging new tables into stored ones would change. Nothing here touches a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from data.notes import InputError, Note
from data.store import clock, differences, matching, records
from data.tables import Kind, Table, fold
from data.units import UNNAMED


@dataclass
class Merge:
    """`tables` are the stored ones with all that was added so far; `changes` the rows to write for that."""

    tables: dict[Kind, Table]
    merged_spellings: Mapping[str, str]
    changes: dict[Kind, Table] = field(default_factory=dict)
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    changed: list[differences.ChangedRow] = field(default_factory=list)
    has_new_clock: bool = False
    notes: list[Note] = field(default_factory=list)

    def add_all(self, tables: Sequence[tuple[str, Table]]) -> None:
        """Merge in each table, which comes with the name of its file."""
        known = [table.rows for table in self.tables.values()]
        given = [table.rows for _, table in tables]
        spellings = {name: _spellings(given, name) | _spellings(known, name) for name in ("asset", "component")}
        clock_before = self.clock
        for file, table in tables:
            self._check(file, table)
            names = {n: records.respelled(table.rows[n], spellings[n]) for n in spellings if n in table.rows}
            table = replace(table, rows=table.rows.assign(**names))
            self._add(file, self._one_row_each(file, table) if table.kind in records.NAME else table)
        if clock_before not in (self.clock, None, *UNNAMED):
            self.has_new_clock = True
            message = f"The fleet now counts in {self.clock}, not {clock_before}. Check any limit that was set."
            self.notes.append(Note("info", message))

    @property
    def clock(self) -> str | None:
        return clock.unit_of(self.tables[Kind.LOG], self.tables[Kind.USAGE])

    def _check(self, file: str, table: Table) -> None:
        stored = self.tables[table.kind]
        if stored.layout and table.layout and table.layout != stored.layout:
            given, kept = (layout.replace("_", " ") for layout in (table.layout, stored.layout))
            raise InputError(
                f"{file} has the layout “{given}”, but this fleet has “{kept}”. "
                "Export it in the same form, or import it as a new fleet."
            )
        if len({stored.unit, table.unit} - {None, *UNNAMED}) > 1:
            raise InputError(
                f"{file} counts in {table.unit}, but the stored {table.kind} table counts in {stored.unit}. "
                f"Export it in {stored.unit}, or import it as a new fleet."
            )

    def _one_row_each(self, file: str, table: Table) -> Table:
        """Of an asset's or a component's several rows in one file, the last."""
        name, *_ = columns = records.fields(table.kind)
        rows = table.rows.drop_duplicates(name, keep="last")
        distinct = table.rows.drop_duplicates(columns)[name]
        if len(twice := distinct[distinct.duplicated()]):
            message = f"{file} has differing rows for {', '.join(twice.unique()[:5])}. The last of each was used."
            self.notes.append(Note("warning", message))
        self.unchanged += len(table.rows) - len(rows)
        return replace(table, rows=rows)

    def _add(self, file: str, table: Table) -> None:
        stored = self.tables[table.kind]
        near = matching.candidates(stored, table)
        old, new = (matching.comparable(t, self.merged_spellings) for t in (near, table))
        if table.layout and matching.ids_are_row_numbers(old, new, table.layout):
            message = f"The ids in {file} name other records than they did before, so they were ignored."
            self.notes.append(Note("warning", message))
            table, new = replace(table, rows=table.rows.assign(id="")), new.assign(id="")
        found = matching.match(table.kind, table.layout, old, new)
        self.notes += [Note(note.level, f"{file}: {note.message}") for note in found.notes]

        paired = (found.partner >= 0) & ~found.outdated
        places = found.partner[paired]
        differs = _differs(table.kind, old.iloc[places], new[paired])
        updated = _overlaid(table.kind, near.rows.iloc[places[differs]], table.rows[paired][differs])
        added = records.numbered(table.kind, table.rows[(found.partner < 0) & ~found.outdated], stored.rows.index)
        dropped = near.rows.iloc[list(found.dropped)]

        self.added += len(added)
        self.updated += len(updated)
        self.removed += len(dropped)
        self.changed += differences.updated_rows(table.kind, near.rows.loc[updated.index], updated)
        self.changed += differences.removed_rows(table.kind, dropped)
        self.unchanged += len(new) - len(added) - len(updated)
        changes = pd.concat([pd.concat([updated, added]).assign(dropped=False), dropped.assign(dropped=True)])
        if len(changes):
            unit = stored.unit if stored.unit and table.unit in (None, *UNNAMED) else table.unit
            self._apply(replace(table, rows=changes, unit=unit))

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
        closed = records.is_open(old) & ~records.is_open(new)
        old = old.assign(meter=old["meter"].mask(closed))
        # A bare day erases no time, and a removal on the day of fitting does not come before it.
        new = new.assign(**{n: new[n].mask(new[n] == old[n].dt.normalize(), old[n]) for n in matching.DATES})
        new["removed"] = new["removed"].mask(new["removed"] == new["installed"].dt.normalize(), new["installed"])
    return pd.DataFrame({name: new[name].mask(records.is_blank(new[name]), old[name]) for name in new})


def _differs(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> np.ndarray:
    return differences.differs(old, _overlaid(kind, old, new)).to_numpy()
