"""Each stored table keeps the unit that it came in. The fleet's clock follows from the log and the usage."""

import sqlite3
from dataclasses import replace

from data.fleet import assemble
from data.notes import Note
from data.store import records
from data.tables import Kind, Layout, Table
from data.units import meter_factor


def unit_of(log: Table, usage: Table) -> str | None:
    """None while there is no log. Raises if one table's unit cannot be turned into the other's."""
    if not log.layout:
        return None
    unit = assemble([replace(table, rows=table.rows[:1]) for table in (log, usage)]).unit
    is_metered = usage.unit or log.layout is not Layout.DATED  # readings at events alone make no clock
    return unit if unit and is_metered else "days"


def components(db: sqlite3.Connection) -> tuple[Table, list[Note]]:
    """The imported components, with MTBF in the clock's unit."""
    table = records.load(db, Kind.COMPONENTS)
    unit = table.unit and unit_of(records.outline(db, Kind.LOG), records.outline(db, Kind.USAGE))
    if not table.unit or not unit:
        return table, []
    scale = meter_factor(table.unit, unit)
    rows = table.rows.assign(datasheet_mtbf=table.rows["datasheet_mtbf"] * (scale or float("nan")))
    message = f"The datasheet MTBF is in {table.unit}, but the fleet counts in {unit}, so it was not used."
    return replace(table, rows=rows, unit=unit), [] if scale else [Note("warning", message)]
