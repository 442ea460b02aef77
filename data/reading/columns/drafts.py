"""A first look at each sheet: its records, and the role that each column seems to play."""

from dataclasses import dataclass, field
from pathlib import PurePath

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading.columns import derived
from data.reading.columns.assignment import Roles
from data.reading.columns.first_rules import roles_by_header
from data.reading.columns.grid import Grid, find_grid
from data.reading.columns.lexicon import terms
from data.reading.columns.opening import Opened
from data.reading.columns.profile import Column, Columns, profile
from data.reading.columns.roles import find_roles
from data.reading.columns.shape import likely_kind
from data.reading.questions.answers import FILE_NAME, NO_COLUMN, ONE_MACHINE, RULES, SHEET_NAME, SKIP
from data.reading.questions.context import ReadContext

ONLY_ASSET = "Machine"  # the name of the asset in a log that names none


@dataclass(eq=False)
class Draft:
    """A sheet whose columns are known, before the other sheets have had their say in what it is."""

    opened: Opened
    grid: Grid
    columns: Columns
    roles: Roles = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)  # the columns that derived ones were made from
    given_kind: Kind | None = None  # by the user

    @property
    def context(self) -> ReadContext:
        return self.opened.context

    @property
    def likely_kind(self) -> Kind | None:
        return likely_kind(self.grid.cells, self.roles)

    @property
    def skipped(self) -> bool:
        return self.context.understood.get("table") == SKIP

    @property
    def is_ledger(self) -> bool:
        """Whether it records stock, fuel or money moving, as its name or a column such as `Txn type` says."""
        named = terms(self.opened.name)
        has_movements = any({"ledger", "type"} <= column.terms for column in self.columns.values())
        if "quantity" in self.roles:
            return "fault" not in named and ("ledger" in named or has_movements)
        return "fault" not in named and "ledger" in named and not self.opened.alone

    def column(self, role: str) -> Column | None:
        return self.columns.get(self.roles.get(role, ""))

    def is_answered(self, role: str) -> bool:
        return f"column {role}" in self.context.learned

    def unused(self) -> list[Column]:
        """Return the filled columns that have no role."""
        taken = {*self.roles.values(), *self.sources}
        return [column for header, column in self.columns.items() if header not in taken and column.filled]

    def header_for(self, role: str, name: str) -> str | None:
        """Return the header that an answer names, adding its column if it is derived. None if there is no such."""
        headers = list(self.grid.cells)
        if name in (NO_COLUMN, *headers):
            return name
        file = PurePath(self.opened.file.name).stem
        names = {SHEET_NAME: self.opened.sheet_name or file, FILE_NAME: file, ONE_MACHINE: ONLY_ASSET}
        if name in names:
            self.grid = derived.with_column(self.grid, name, names[name])
            return name
        if header := derived.header_named(name, headers):
            return header
        if parts := derived.operands(name, "+", headers):
            self.grid, header = derived.with_sum(self.grid, role, parts, self.context)
        elif role == "downtime" and len(parts := derived.operands(name, "-", headers)) == 2:
            self.grid, header = derived.with_length(self.grid, parts[0], parts[1], self.context)
        self.sources += parts if header else []
        return header

    def give(self, role: str, name: str) -> None:
        """Have the column that `name` stands for play a role."""
        if header := self.header_for(role, name):
            self.roles[role] = header


def draft(opened: Opened) -> Draft:
    """Return a sheet's draft. Raises InputError if it holds no table."""
    if opened.sheet is None:
        raise InputError(str(opened.problem))
    context, grid = opened.context, find_grid(opened.sheet, opened.context)
    found = Draft(opened, grid, profile(grid.cells))
    if RULES in context.answers:
        context.settle(RULES, "")
    answered = {}
    for topic, name in context.answers.items():
        role = topic.removeprefix("column ")
        # An answer that names a header of some other table is not about this one.
        if role != topic and (header := found.header_for(role, name)) is not None:
            answered[role] = context.learn(topic, header)
    if context.first_rules:
        found.roles = roles_by_header(grid.cells, answered)
    else:
        free = {header: column for header, column in found.columns.items() if header not in found.sources}
        found.roles = find_roles(free | _profile_derived(found), answered, context)
    return found


def _profile_derived(found: Draft) -> Columns:
    added = profile(found.grid.cells.drop(columns=list(found.columns)))
    found.columns |= added
    return added
