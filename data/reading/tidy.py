"""One grid to one tidy table."""

import pandas as pd

from data.notes import InputError
from data.reading import logs, registers, shape, strangers, usage, values
from data.reading.grid import Grid
from data.reading.interview import Interview
from data.reading.roles import Roles
from data.reading.sieve import Sieve
from data.tables import Kind, Layout, Table, conform

_FINISH = {
    Kind.ASSETS: registers.finish_assets,
    Kind.COMPONENTS: registers.finish_components,
}


def tidy(grid: Grid, roles: Roles, setting: shape.Setting, interview: Interview) -> tuple[Table, pd.DataFrame] | None:
    """The table and its rejected rows, or None while a question is open."""
    kind = shape.find_kind(grid.cells, roles, setting, interview)
    layout = shape.find_layout(grid.cells, roles, interview) if kind is Kind.LOG else None
    if interview.questions:
        return None
    if kind is Kind.USAGE and "asset" in roles and shape.month_columns(grid.cells):
        grid, used = usage.unpivot(grid, roles, setting.name, interview)
        roles = used
    else:
        used = shape.columns_of(layout or kind, grid.cells, roles, interview)
    if layout and not interview.questions:
        strangers.ask_about_strangers(layout, grid.cells, roles, used, interview)
    if interview.questions:
        return None
    sieve = Sieve(grid.cells, used, interview)
    table = _table(kind, layout, grid, roles, sieve)
    if interview.questions:
        return None
    if table.rows.empty:
        raise InputError(f"{interview.place} has no usable row. {' '.join(sieve.summaries()[:3])}".strip())
    for summary in sieve.summaries():
        interview.warn(summary)
    aids = {role: roles[role] for role in ("time_of_day", "year", "unit_of_row") if role in roles}
    strangers.note_strangers(table.layout, grid.cells, used | aids, interview)
    return table, sieve.rejected()


def _table(kind: Kind, layout: Layout | None, grid: Grid, roles: Roles, sieve: Sieve) -> Table:
    needed, optional = shape.FORMS[layout or kind]
    essential = {*needed, "count", "entry", *(optional if kind is Kind.COMPONENTS else ())}
    sieve.reject_overflow(grid.overflow)
    dates = values.read_dates(kind, sieve, roles)
    numbers, unit = values.read_numbers(kind, grid, sieve, roles.get("unit_of_row"), essential)
    rows = pd.concat([values.read_names(kind, sieve), dates, numbers], axis="columns")
    for role in (*needed, "since"):
        if role in rows and role != "removed":
            sieve.reject(rows[role].isna() | rows[role].eq(""), f"nothing is given under {sieve.roles[role]}")
    if not sieve.passed.any():
        return Table(kind, conform(kind), layout)
    if layout:
        rows, layout = logs.finish_log(rows, layout, sieve)
    elif kind is Kind.USAGE:
        rows = usage.finish_usage(rows, sieve, unit)
    else:
        rows = _FINISH[kind](rows, sieve)
    rows = rows.assign(file=sieve.interview.place, row=sieve.file_rows)[sieve.passed | sieve.stand_ins]
    measured = rows.filter(["meter", "datasheet_mtbf"]).notna().any(axis=None)
    return Table(kind, conform(kind, rows), layout, unit if measured else None)
