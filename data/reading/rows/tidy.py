"""One grid to one tidy table."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from data.notes import InputError
from data.reading.columns import shape
from data.reading.columns.grid import Grid
from data.reading.columns.roles import Roles
from data.reading.questions.context import ReadContext
from data.reading.rows import logs, registers, unmapped, usage, values
from data.reading.rows.validator import RowValidator
from data.row_count import RowCount
from data.tables import Kind, Layout, Table, conform

_FINISH = {
    Kind.ASSETS: registers.finish_assets,
    Kind.COMPONENTS: registers.finish_components,
}


@dataclass(frozen=True, eq=False)
class Tidied:
    """A grid's table, and what became of its other rows and columns."""

    table: Table
    rejected: pd.DataFrame  # every row that was left out, with its reason
    rows: RowCount  # empty unless the table is a log
    codes: Mapping[str, int]  # rows under each event code, as "event CODE" names it
    unused: tuple[str, ...]  # the filled columns that play no role


def tidy(grid: Grid, roles: Roles, setting: shape.Setting, context: ReadContext) -> Tidied | None:
    """The grid's table, or None while a question is open."""
    kind = shape.find_kind(grid.cells, roles, setting, context)
    layout = shape.find_layout(grid.cells, roles, context) if kind is Kind.LOG else None
    if context.questions:
        return None
    if kind is Kind.USAGE and "asset" in roles and shape.month_columns(grid.cells):
        grid, used = usage.unpivot(grid, roles, setting.name, context)
        roles = used
    else:
        used = shape.columns_of(layout or kind, grid.cells, roles, context)
    if layout and not context.questions:
        unmapped.ask_about_unmapped(layout, grid.cells, roles, used, context)
    if context.questions:
        return None
    validator = RowValidator(grid.cells, used, context)
    table = _table(kind, layout, grid, roles, validator)
    if context.questions:
        return None
    if table.rows.empty:
        raise InputError(f"{context.place} has no usable row. {' '.join(validator.summaries()[:3])}".strip())
    for summary in validator.summaries():
        context.warn(summary)
    aids = {role: roles[role] for role in ("time_of_day", "year", "unit_of_row") if role in roles}
    unused = tuple(h for h in grid.cells if h not in (used | aids).values() and grid.cells[h].ne("").any())
    unmapped.note_unmapped(table.layout, grid.cells, used | aids, context)
    rejected = validator.rejected()
    count = RowCount.of(table.rows) + RowCount(left_out={"unreadable": len(rejected)}) if layout else RowCount()
    return Tidied(table, rejected, count, {}, unused)


def _table(kind: Kind, layout: Layout | None, grid: Grid, roles: Roles, validator: RowValidator) -> Table:
    needed, optional = shape.FORMS[layout or kind]
    essential = {*needed, "count", "entry", *(optional if kind is Kind.COMPONENTS else ())}
    validator.reject_overflow(grid.overflow)
    dates = values.read_dates(kind, validator, roles)
    numbers, unit = values.read_numbers(kind, grid, validator, roles.get("unit_of_row"), essential)
    rows = pd.concat([values.read_names(kind, validator), dates, numbers], axis="columns")
    for role in (*needed, "since"):
        if role in rows and role != "removed":
            validator.reject(rows[role].isna() | rows[role].eq(""), f"nothing is given under {validator.roles[role]}")
    if not validator.passed.any():
        return Table(kind, conform(kind), layout)
    if layout:
        rows, layout = logs.finish_log(rows, layout, validator)
    elif kind is Kind.USAGE:
        rows = usage.finish_usage(rows, validator, unit)
    else:
        rows = _FINISH[kind](rows, validator)
    rows = rows.assign(file=validator.context.place, row=validator.file_rows)[validator.passed | validator.stand_ins]
    measured = rows.filter(["meter", "datasheet_mtbf"]).notna().any(axis=None)
    return Table(kind, conform(kind, rows), layout, unit if measured else None)
