"""A fleet: everything known about it, as tidy tables."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import pandas as pd

from data.model.attributes import merged_attributes
from data.model.notes import InputError, Note, Remedy
from data.model.respelling import misspellings, respell, suggestions
from data.model.row_count import RowCount
from data.model.tables import METERED, Kind, Layout, Table, conform
from data.model.units import UNNAMED, meter_factor

_NO_ROWS = RowCount()


@dataclass(frozen=True, eq=False)
class Fleet:
    """Tables with the columns of `tables.COLUMNS`, with one spelling of each asset and component.

    `unit` is that of every meter column, and None where there is none. `attributes` has a row an asset, indexed by
    its name. `outside_log` counts the rows that were read from logs and are not in `log`: joined, or left out.
    `misspelt` names the assets that seem to be slips for other assets.
    """

    layout: Layout
    unit: str | None
    log: pd.DataFrame
    usage: pd.DataFrame
    assets: pd.DataFrame
    components: pd.DataFrame
    notes: tuple[Note, ...] = ()
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)
    outside_log: RowCount = field(default_factory=RowCount)
    _: KW_ONLY
    first_rules: bool = False  # a stored fleet of format version 1 keeps its figures until its user changes the rules
    misspelt: tuple[str, ...] = ()


def assemble(
    tables: Sequence[Table],
    notes: Sequence[Note] = (),
    outside_log: RowCount = _NO_ROWS,
    same: Sequence[tuple[str, str]] = (),
    join_spellings: bool = True,
) -> Fleet:
    """Join tables that do not overlap into a fleet, with one unit and one spelling of each name.

    `same` holds pairs (wrong name, right name) of assets or components. Without `join_spellings`, asset names that
    differ in more than case and spacing are different assets, with a note.
    """
    notes = list(notes)
    layout, unit = _layout(tables), _unit(tables)
    parts: dict[Kind, list[pd.DataFrame]] = {kind: [conform(kind)] for kind in Kind}
    for table in in_one_unit(tables, notes):
        parts[table.kind].append(table.rows)
    rows = {kind: pd.concat(parts[kind], ignore_index=True) for kind in Kind}
    asset_names = respell(rows, same, join_spellings, notes)
    assets = _one_row_each(rows[Kind.ASSETS], "asset", notes)
    components = _one_row_each(rows[Kind.COMPONENTS], "component", notes)
    log, usage = rows[Kind.LOG], rows[Kind.USAGE]
    pairs = {column: misspellings(rows, column) for column in ("asset", "component")}
    notes += [note for column in pairs for note in suggestions(log, column, pairs[column])]
    misspelt = tuple(wrong for wrong, _ in pairs["asset"] if join_spellings)
    attributes = merged_attributes(tables, asset_names, assets)
    return Fleet(layout, unit, log, usage, assets, components, tuple(notes), attributes, outside_log, misspelt=misspelt)


def in_one_unit(tables: Sequence[Table], notes: list[Note]) -> list[Table]:
    """Return the tables in the fleet's unit, adding to `notes`. Raises if their layouts or units do not agree."""
    _layout(tables)
    units = dict.fromkeys(Kind, _unit(tables)) | {Kind.COMPONENTS: clock_unit(tables)}
    return [replace(t, rows=rows_in_unit(t, units[t.kind], notes), unit=t.unit and units[t.kind]) for t in tables]


def clock_unit(tables: Sequence[Table]) -> str:
    """Return the unit that ages will be counted in: days, unless the tables tell each asset's use over time."""
    metered = any(t.unit and (t.kind is Kind.USAGE or t.layout not in (None, Layout.DATED)) for t in tables)
    return (_unit(tables) if metered else None) or "days"


def _source(table: Table) -> str:
    return next(iter(table.rows["file"]), "") or f"the {table.kind} table"


def _layout(tables: Sequence[Table]) -> Layout:
    """Return the layout of the logs. Raises if there is no log, or more than one layout."""
    logs = {table.layout: table for table in tables if table.layout}
    if not logs:
        found = "".join(f" {_source(table)} was read as {table.kind}." for table in tables)
        raise InputError(
            f"There is no failure log.{found} Add a log, or say which file is one.", Remedy("table", "log")
        )
    if len(logs) > 1:
        found = " and ".join(f"{_source(table)} holds {layout.replace('_', ' ')}" for layout, table in logs.items())
        raise InputError(
            f"The logs of one fleet need one layout, but {found}. Read them apart, choose a sheet, "
            "or say that they are alike.",
            Remedy("layout"),
        )
    return next(iter(logs))


def _unit(tables: Sequence[Table]) -> str | None:
    """Return the log's unit if it names one, else that of the usage."""
    units = [t.unit for kind in (Kind.LOG, Kind.USAGE) for t in tables if t.kind is kind and t.unit]
    return next((unit for unit in units if unit not in UNNAMED), units[0] if units else None)


def rows_in_unit(table: Table, unit: str | None, notes: list[Note]) -> pd.DataFrame:
    """Return the rows with meters and MTBF converted to `unit`, adding to `notes`.

    An MTBF that cannot be converted is dropped with a warning. A meter that cannot be converted is an error.
    """
    if table.unit in (None, unit) or (table.unit, unit) == ("days", None):
        return table.rows
    assert table.unit
    source, clock = _source(table), unit or "days"
    scale = meter_factor(table.unit, clock)
    if scale is None and table.kind is Kind.COMPONENTS:
        what = "an MTBF or a change interval" if table.rows["change_interval"].notna().any() else "MTBF"
        message = f"{source} gives {what} in {table.unit}, but the fleet counts in {clock}, so it was not used."
        notes.append(Note("warning", message, "datasheet_unit", effect=0.0))
        return table.rows.assign(datasheet_mtbf=float("nan"), change_interval=float("nan"))
    if scale is None:
        raise InputError(
            f"{source} counts in {table.unit}, but the fleet's other records count in {clock}, and one cannot be "
            "turned into the other. Choose columns of one unit.",
            Remedy("column meter"),
        )
    if table.unit in UNNAMED or clock in UNNAMED:
        message = f"The meter of {source} was taken to count as the other tables do, in {clock}."
        notes.append(Note("info", message, "meter_unit_assumed"))
        return table.rows
    notes.append(Note("info", f"The {table.unit} of {source} were converted to {clock}.", "unit_converted", effect=0.0))
    return table.rows.assign(**{name: table.rows[name] * scale for name in METERED if name in table.rows})


def _one_row_each(rows: pd.DataFrame, name: str, notes: list[Note]) -> pd.DataFrame:
    """Return the last row of each asset or component, with a warning if an earlier one differs."""
    distinct = rows.drop_duplicates(rows.columns.difference(["file", "row"]), keep="last")
    overruled = distinct[distinct.duplicated(name, keep="last")]
    if len(overruled):
        first = overruled.iloc[0]
        others = f", as for {len(overruled) - 1:,} other rows" if len(overruled) > 1 else ""
        message = (
            f"{first['file']}: row {first['row']:.0f} differs from a later row for {first[name]}. The "
            f"later one was used{others}."
        )
        notes.append(Note("warning", message, f"conflicting_{name}_rows", effect=len(overruled) / len(distinct)))
    return distinct.drop_duplicates(name, keep="last").reset_index(drop=True)
