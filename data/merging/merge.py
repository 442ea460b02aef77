"""Merge new tables into those merged so far, and record what changes. Nothing here touches a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from data.merging import differences, jobs, matching, records
from data.merging.details import Details, attribute_cells, last_day
from data.merging.pairing import Match
from data.model.fleet import clock_unit, in_one_unit
from data.model.names import asset_spellings, commonest_first, commonest_spellings
from data.model.notes import InputError, Note, Remedy
from data.model.respelling import MOST_NAMED
from data.model.tables import DATE, Kind, Layout, Table, fold
from data.model.units import UNNAMED


@dataclass
class Merge:
    """The state of one import's merge.

    `tables` and `details` are the earlier ones with all that was added; `changes` and `new_details` are what a store
    has to save. `source_rows` gives the record of every row that was read. With `first_rules`, names and jobs merge
    as in format version 1.
    """

    tables: dict[Kind, Table] = field(default_factory=lambda: {kind: records.empty(kind) for kind in Kind})
    details: Details = field(default_factory=Details)
    merged_spellings: Mapping[str, str] = field(default_factory=dict)
    merged_assets: Mapping[str, str] = field(default_factory=dict)
    first_rules: bool = False
    changes: dict[Kind, Table] = field(default_factory=dict)
    new_details: Details = field(default_factory=Details)
    source_rows: list[pd.DataFrame] = field(default_factory=list)
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    changed: list[differences.ChangedRow] = field(default_factory=list)
    has_new_clock: bool = False
    notes: list[Note] = field(default_factory=list)

    def continued(self) -> "Merge":
        """Return the merge for the next import, which starts from the tables that this one has made."""
        return Merge(dict(self.tables), self.details, self.merged_spellings, self.merged_assets, self.first_rules)

    def add_all(self, tables: Sequence[tuple[str, Table]]) -> None:
        """Merge in each table, which comes with the name of its file."""
        known = [table.rows for table in self.tables.values()]
        given = [table.rows for _, table in tables]
        spellings = {name: _spellings(given, name) | _spellings(known, name) for name in ("asset", "component")}
        clock_before = self.clock
        for file, table in tables:
            self._check(file, table)
            names = {n: records.respelled(table.rows[n], spellings[n]) for n in spellings if n in table.rows}
            attributes = table.attributes.rename(index=lambda name: spellings["asset"].get(fold(name), name))
            table = replace(table, rows=table.rows.assign(**names).reset_index(drop=True), attributes=attributes)
            self._add(file, self._one_row_each(file, table) if table.kind in records.NAME else table)
        if clock_before not in (self.clock, None, *UNNAMED):
            self.has_new_clock = True
            message = f"The fleet now counts in {self.clock}, not {clock_before}. Check any limit that was set."
            self.notes.append(Note("info", message, "clock_changed"))

    @property
    def clock(self) -> str | None:
        """The unit of the fleet's ages, or None while there is no log."""
        return clock_of(self.tables[Kind.LOG], self.tables[Kind.USAGE])

    def _check(self, file: str, table: Table) -> None:
        """Raise if the table has another layout or unit than the one that it would be merged into."""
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
        """Keep only the last row of each asset or component, with a warning if its rows differ."""
        name, *_ = columns = records.fields(table.kind)
        rows = table.rows.drop_duplicates(name, keep="last")
        distinct = table.rows.drop_duplicates(columns)[name]
        if len(twice := distinct[distinct.duplicated()]):
            message = (
                f"{file} has differing rows for {', '.join(twice.unique()[:MOST_NAMED])}. The last of each was used."
            )
            self.notes.append(Note("warning", message, "differing_rows"))
        self.unchanged += len(table.rows) - len(rows)
        return replace(table, rows=rows.reset_index(drop=True))

    def _add(self, file: str, table: Table) -> None:
        """Match one table against the records so far, and apply its additions, updates and removals."""
        stored = self.tables[table.kind]
        near = matching.candidates(stored, table)
        table, found, old, new = self._match(file, near, table)
        paired = (found.partner >= 0) & ~found.outdated
        is_new = (found.partner < 0) & ~found.outdated
        added = records.numbered(table.kind, table.rows[is_new], stored.rows.index)
        numbers = np.full(len(new), -1)
        numbers[found.partner >= 0], numbers[is_new] = near.rows.index[found.partner[found.partner >= 0]], added.index
        rows = table.rows.set_axis(numbers)
        self.source_rows.append(records.source_rows(table.kind, rows[numbers >= 0]))

        given, before = rows[paired], near.rows.loc[numbers[paired]]
        dropped = near.rows.iloc[list(found.dropped)]
        if table.layout:
            whole, lines = jobs.completed(table, stored, pd.concat([given, added]), self.details)
            given = whole.iloc[: len(given)]
            new.loc[paired, jobs.LINE] = given[jobs.LINE].round(records.DECIMALS).set_axis(new.index[paired])
            dropped = pd.concat([dropped, jobs.cancelled(table, stored.rows, numbers)])
            withdrawn = table.withdrawn.assign(until=last_day(table)).astype({"until": DATE})
            self._keep(Details(lines=lines, withdrawn=withdrawn))
        differs = _differs(table.kind, old.iloc[found.partner[paired]], new[paired])
        updated = _overlaid(table.kind, before[differs], given[differs])

        self.changed += differences.updated_rows(table.kind, before[differs], updated)
        self.changed += differences.removed_rows(table.kind, dropped)
        count = len(updated) + self._add_attributes(table, given[~differs])
        self.added += len(added)
        self.updated += count
        self.removed += len(dropped)
        self.unchanged += len(new) - len(added) - count
        changes = pd.concat([pd.concat([updated, added]).assign(dropped=False), dropped.assign(dropped=True)])
        if len(changes):
            unit = stored.unit if stored.unit and table.unit in (None, *UNNAMED) else table.unit
            self._apply(Table(table.kind, changes, table.layout, unit))

    def _match(self, file: str, near: Table, table: Table) -> tuple[Table, Match, pd.DataFrame, pd.DataFrame]:
        """Return the table as it will be merged, its match with `near`, and the rows of both as they were compared."""
        names = {"component": self.merged_spellings, "asset": self._asset_names(near, table)}
        old, new = (matching.comparable(t, names) for t in (near, table))
        if table.layout and matching.ids_are_row_numbers(old, new, table.layout):
            message = f"The ids in {file} name other records than they did before, so they were ignored."
            self.notes.append(Note("warning", message, "ids_are_row_numbers", Remedy("column id", "", file)))
            table = replace(table, rows=table.rows.assign(id=""), withdrawn=table.withdrawn.iloc[:0])
            new = new.assign(id="")
        found = matching.match(table.kind, table.layout, old, new, jobs.may_be_cut(table, self.tables[table.kind]))
        if table.layout is Layout.DATED and not self.first_rules:
            jobs.mark_outdated(found, table, near.rows, self.tables[Kind.LOG], self.details)
        for note in found.notes:
            remedy = note.remedy and replace(note.remedy, scope=file)
            self.notes.append(replace(note, message=f"{file}: {note.message}", remedy=remedy))
        return table, found, old, new

    def _asset_names(self, near: Table, table: Table) -> dict[str, str]:
        """Return the asset that each folded spelling in the two tables stands for."""
        if "asset" not in table.rows or near.rows.empty:
            return {}
        names = [*near.rows["asset"].unique(), *table.rows["asset"].unique()]
        listed = (table if table.kind is Kind.ASSETS else self.tables[Kind.ASSETS]).rows["asset"].tolist()
        merged = {} if table.kind is Kind.ASSETS else self.merged_assets
        meant = {name: merged.get(fold(name), name) for name in names}
        usual = {} if self.first_rules else asset_spellings(list(dict.fromkeys(meant.values())), listed)
        return {fold(name): usual.get(right, right) for name, right in meant.items()}

    def _add_attributes(self, table: Table, unchanged: pd.DataFrame) -> int:
        """Keep the table's attributes. Returns how many `unchanged` rows of an asset list bring a new one."""
        before = self.details.attributes_of(table.kind) if table.kind is Kind.ASSETS else None
        self._keep(Details(attributes=attribute_cells(table)))
        if before is None:
            return 0
        changed = differences.updated_attributes(unchanged, before, self.details.attributes_of(table.kind))
        self.changed += changed
        return len(changed)

    def _keep(self, details: Details) -> None:
        self.details += details
        self.new_details += details

    def _apply(self, changes: Table) -> None:
        kind = changes.kind
        rows = records.replay(pd.concat([self.tables[kind].rows.assign(dropped=False), changes.rows]))
        self.tables[kind] = replace(changes, rows=rows)
        if kind in self.changes:
            changes = replace(changes, rows=pd.concat([self.changes[kind].rows, changes.rows]))
        self.changes[kind] = changes


def clock_of(log: Table, usage: Table) -> str | None:
    """Return the unit of the fleet's ages, or None without a log. Raises if the two tables' units are incompatible."""
    if not log.layout:
        return None
    in_one_unit([replace(table, rows=table.rows[:1]) for table in (log, usage)], notes=[])
    return clock_unit([log, usage])


def _spellings(tables: Sequence[pd.DataFrame], column: str) -> dict[str, str]:
    """Return the commonest spelling of each name in `column`, by its folded form."""
    names = [rows[column] for rows in tables if column in rows]
    usual = commonest_spellings(commonest_first(pd.concat(names))) if names else {}
    return {fold(name): name for name in usual.values()}


def _overlaid(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Return the old rows updated with the new rows' values. A blank erases nothing."""
    new = new.set_axis(old.index)
    if new.empty or kind is Kind.USAGE:  # in usage, `since` says what the meter means, so the two stay together
        return new
    if kind is Kind.LOG:  # how far a life had got says nothing of where it ended
        closed = records.is_open(old) & ~records.is_open(new)
        old = old.assign(meter=old["meter"].mask(closed))
        # A bare day erases no time, and a removal on the day of fitting does not come before it.
        new = new.assign(**{n: new[n].mask(new[n] == old[n].dt.normalize(), old[n]) for n in matching.DATES})
        new["removed"] = new["removed"].mask(new["removed"] == new["installed"].dt.normalize(), new["installed"])
    return pd.DataFrame({name: new[name].mask(records.is_blank(new[name]), old[name]) for name in new})


def _differs(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> np.ndarray:
    """Return which old rows the new ones would change."""
    return differences.differs(old, _overlaid(kind, old, new)).to_numpy()
