"""Each stored table keeps the unit that it came in. The fleet's clock follows from the log and the usage."""

import sqlite3
from dataclasses import replace

from data.model.fleet import assemble, clock_unit
from data.model.notes import Note
from data.model.tables import Kind, Table
from data.model.units import meter_factor
from data.store import records


def unit_of(log: Table, usage: Table) -> str | None:
    """None while there is no log. Raises if one table's unit cannot be turned into the other's."""
    if not log.layout:
        return None
    assemble([replace(table, rows=table.rows[:1]) for table in (log, usage)])
    return clock_unit([log, usage])


def components(db: sqlite3.Connection) -> tuple[Table, list[Note]]:
    """The imported components, with MTBF in the clock's unit."""
    table = records.load(db, Kind.COMPONENTS)
    unit = table.unit and unit_of(records.outline(db, Kind.LOG), records.outline(db, Kind.USAGE))
    if not table.unit or not unit:
        return table, []
    scale = meter_factor(table.unit, unit)
    rows = table.rows.assign(datasheet_mtbf=table.rows["datasheet_mtbf"] * (scale or float("nan")))
    message = f"The datasheet MTBF is in {table.unit}, but the fleet counts in {unit}, so it was not used."
    return replace(table, rows=rows, unit=unit), [] if scale else [Note("warning", message, "datasheet_unit")]
