"""One grid to one tidy table."""

import pandas as pd

from data.notes import InputError
from data.reading import logs, registers, shape, usage, values
from data.reading.answers import flag
from data.reading.grid import Grid
from data.reading.interview import Interview, listed, name_rows
from data.reading.roles import Roles
from data.reading.sieve import Sieve
from data.reading.vocabulary import meanings
from data.tables import Kind, Layout, Table, conform

_FINISH = {
    Kind.USAGE: usage.finish_usage,
    Kind.ASSETS: registers.finish_assets,
    Kind.COMPONENTS: registers.finish_components,
}


def tidy(
    grid: Grid, roles: Roles, setting: shape.Setting, interview: Interview
) -> tuple[Table, pd.DataFrame] | None:
    """The table and its rejected rows, or None while a question is open."""
    kind = shape.find_kind(grid.cells, roles, setting, interview)
    layout = shape.find_layout(grid.cells, roles, interview) if kind is Kind.LOG else None
    if interview.questions:
        return None
    if kind is Kind.USAGE and "asset" in roles and shape.month_columns(grid.cells):
        grid, used = usage.unpivot(grid, roles, setting.name)
        interview.understood["column asset"] = used["asset"]
    else:
        used = shape.columns_of(layout or kind, grid.cells, roles, interview)
    if layout and not interview.questions:
        shape.ask_about_strangers(layout, grid.cells, roles, used, interview)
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
    _note_unused(
        table,
        grid.cells,
        {**used, **{r: roles[r] for r in ("time_of_day", "unit_of_row") if r in roles}},
        interview,
    )
    return table, sieve.rejected()


def _table(kind: Kind, layout: Layout | None, grid: Grid, roles: Roles, sieve: Sieve) -> Table:
    needed, optional = shape.FORMS[layout or kind]
    essential = {*needed, "count", "entry", *(optional if kind is Kind.COMPONENTS else ())}
    sieve.reject_overflow(grid.overflow)
    dates = values.read_dates(kind, sieve, roles.get("time_of_day"))
    numbers, unit = values.read_numbers(kind, grid, sieve, roles.get("unit_of_row"), essential)
    rows = pd.concat([values.read_names(kind, sieve), dates, numbers], axis="columns")
    for role in (*needed, "since"):
        if role in rows and role != "removed":
            sieve.reject(rows[role].isna() | rows[role].eq(""), f"nothing is given under {sieve.roles[role]}")
    if layout:
        rows, layout = logs.finish_log(rows, layout, sieve)
    else:
        rows = _FINISH[kind](rows, sieve)
    rows = rows.assign(file=sieve.interview.place, row=sieve.file_rows)[sieve.passed]
    measured = rows.filter(["meter", "datasheet_mtbf"]).notna().any(axis=None)
    return Table(kind, conform(kind, rows), layout, unit if measured else None)


def _note_unused(table: Table, cells: pd.DataFrame, used: Roles, interview: Interview) -> None:
    unused = [header for header in cells if header not in used.values() and cells[header].ne("").any()]
    if unused:
        # In a bare table of ages, a column that was passed over may well have held counts or outcomes.
        say = interview.warn if table.layout and not table.layout.has_dates else interview.inform
        say(
            f"Columns that were not used: {listed(unused, 12)}. One can be given a role (--column ROLE=NAME)."
        )
    if table.layout and table.layout.has_dates and "component" not in used:
        interview.inform(
            "There is no component column, so every event counts for the whole asset "
            f"({flag('column component')} names one)."
        )
    if table.layout is Layout.DATED:
        for header in unused:
            if {"count", "quantity"} & meanings(header).keys() and not cells[header].isin(["", "1"]).all():
                interview.warn(f"Each row counts as one event, whatever it has under {header}.")
            cancelled = (
                cells.index[cells[header].str.fullmatch("can|cancell?ed|void", case=False)]
                if "status" in meanings(header)
                else []
            )
            if len(cancelled):
                interview.warn(
                    f"{header} marks {name_rows(cancelled)} as cancelled, and they still count. Filter "
                    "them out of the export."
                )
