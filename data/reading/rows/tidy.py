"""One grid to one tidy table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from data.model.notes import InputError
from data.model.row_count import RowCount
from data.model.tables import Kind, Layout, Table, conform
from data.reading.columns.assignment import Assignment
from data.reading.columns.shape import FORMS, month_columns
from data.reading.questions.context import ReadContext
from data.reading.rows import filters, logs, placeholders, plausibility, registers, unmapped, usage, values
from data.reading.rows.attributes import asset_attributes
from data.reading.rows.validator import RowValidator

_OPEN_ENDS = {Layout.INSTALLATIONS: "removed", Kind.ASSETS: "retired"}


@dataclass(frozen=True, eq=False)
class Tidied:
    """A grid's table, and what became of its other rows and columns."""

    table: Table
    rejected: pd.DataFrame  # every row that was left out, with its reason
    rows: RowCount  # empty unless the table is a log
    codes: Mapping[str, int]  # rows under each event code, in the file's spelling
    unused: tuple[str, ...]  # the filled columns that play no role
    absent: Mapping[str, set[str]] = field(default_factory=dict)  # by filter, its values that no row has


def tidy(assignment: Assignment, context: ReadContext) -> Tidied:
    """Return the grid's table, read under the suggested answers to any question that this raises.

    The table is empty if all of its rows were left out on purpose, as one sheet of many may be.
    """
    kind, roles = assignment.kind, assignment.roles
    if kind is Kind.USAGE and "asset" in roles and month_columns(assignment.grid.cells):
        grid, roles = usage.unpivot(assignment.grid, roles | assignment.aids, assignment.name, context)
        assignment = replace(assignment, grid=grid, roles=roles, aids={})
    validator = RowValidator(assignment.grid.cells, roles, context)
    validator.reject_overflow(assignment.grid.overflow)
    absent = filters.apply_filters(validator)
    if not context.first_rules:
        _prepare_cells(assignment.layout or kind, validator)
    rows, unit = _read_values(assignment, validator)
    log = logs.Log(rows, assignment.layout) if assignment.layout else None
    if validator.passed.any():
        if log:
            logs.finish_log(log, validator, assignment.name)
        else:
            rows = _finish_list(kind, rows, validator, unit)
    kept = validator.passed | validator.stand_ins
    if not kept.any() and validator.faults() and not validator.was_set_aside().any():
        raise InputError(f"{context.place} has no usable row. {' '.join(validator.faults()[:3])}")
    validator.report()
    attributes, unused = _other_columns(assignment, rows, validator)
    kept.loc[log.joined if log else []] = False
    rows = conform(kind, rows.assign(file=context.place, row=validator.file_rows)[kept])
    measured = rows.filter(["meter", "datasheet_mtbf", "change_interval"]).notna().any(axis=None)
    table = Table(kind, rows, None, unit if measured else None, attributes)
    unmapped.note_unused(log.layout if log else None, unused, validator)
    if not log:
        return Tidied(table, validator.rejected(), RowCount(), {}, unused, absent)
    if log.layout is Layout.DATED and not context.first_rules and not context.questions:
        plausibility.check_log(rows, unused, validator, assignment.name)
    table = replace(table, layout=log.layout, lines=log.lines, withdrawn=logs.withdrawn(log, validator))
    count = RowCount.of(rows) + RowCount(joined=len(log.joined), left_out=validator.left_out())
    return Tidied(table, validator.rejected(), count, log.codes, unused, absent)


def _prepare_cells(form: Kind | Layout, validator: RowValidator) -> None:
    if form in (Layout.DATED, Layout.BY_AGE):
        filters.set_aside_cancelled(validator)
    if (role := _OPEN_ENDS.get(form)) in validator.roles:
        placeholders.blank_open_ends(validator, role)


def _read_values(assignment: Assignment, validator: RowValidator) -> tuple[pd.DataFrame, str | None]:
    """Return each role's names, dates or numbers, and the meter's unit. Rejects the rows that lack a needed one."""
    kind, aids = assignment.kind, assignment.aids
    needed, optional = FORMS[assignment.layout or kind]
    essential = {*needed, "count", "entry", *(optional if kind is Kind.COMPONENTS else ())}
    dates = values.read_dates(kind, validator, assignment.roles | aids)
    numbers, unit = values.read_numbers(kind, assignment.grid, validator, aids.get("unit_of_row"), essential)
    rows = pd.concat([values.read_names(kind, validator), dates, numbers], axis="columns")
    # A log's rows without an asset are left out once it is known which of them are failures.
    later = {"removed", "asset"} if assignment.layout and not validator.context.first_rules else {"removed"}
    for role in (*needed, "since"):
        if role in rows and role not in later:
            cause = f"nothing is given under {validator.roles[role]}"
            validator.reject(rows[role].isna() | rows[role].eq(""), cause, reason=f"no {role}")
    return rows, unit


def _finish_list(kind: Kind, rows: pd.DataFrame, validator: RowValidator, unit: str | None) -> pd.DataFrame:
    if kind is Kind.USAGE:
        return usage.finish_usage(rows, validator, unit)
    return (registers.finish_assets if kind is Kind.ASSETS else registers.finish_components)(rows, validator)


def _other_columns(
    assignment: Assignment, rows: pd.DataFrame, validator: RowValidator
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """Return the assets' attributes from the columns without a role, and the filled columns that remain unused."""
    used = {*assignment.aids.values(), *assignment.sources}
    unused = [header for header in validator.unused() if header not in used and validator.cells[header].ne("").any()]
    attributes = pd.DataFrame()
    if "asset" in rows and assignment.kind in (Kind.LOG, Kind.ASSETS) and validator.passed.any():
        headers = [*filter(None, [validator.roles.get("group")]), *unused]
        dates = rows["date"] if "date" in rows else rows.get("installed")
        assets = rows["asset"][validator.passed]
        attributes = asset_attributes(validator.cells, assets, headers, dates, assignment.kind is Kind.ASSETS)
    return attributes, tuple(header for header in unused if header not in {*attributes, *validator.consulted})
