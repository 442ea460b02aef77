"""A first look at each sheet of a file: its columns, and whether it is to be read at all."""

from dataclasses import dataclass, field

from data.notes import InputError
from data.reading.columns.grid import Grid, find_grid
from data.reading.columns.opening import Opened, open_file
from data.reading.columns.roles import Roles, find_roles
from data.reading.columns.shape import is_plainly_a_log, likely_kind
from data.reading.files.source import SourceFile
from data.reading.questions.answers import EVERY_TABLE, SKIP, Answers, flag
from data.reading.questions.context import listed
from data.tables import Kind, fold


@dataclass(eq=False)
class Draft:
    """A sheet whose columns are known, before the other sheets have had their say in what it is."""

    opened: Opened
    problem: str | None
    grid: Grid | None = None
    roles: Roles = field(default_factory=dict)
    kind: Kind | None = None  # as the user gave it

    @property
    def sheet_name(self) -> str:
        return (self.opened.sheet and self.opened.sheet.name) or ""


def draft_file(file: SourceFile, answers: Answers) -> list[Draft]:
    drafts = [_draft(opened) for opened in open_file(file, answers)]
    chosen = drafts if len(drafts) == 1 else _chosen(drafts, file, answers)
    for draft in chosen:
        # A workbook given as the log may bring its other tables along.
        draft.kind = file.kind if len(chosen) == 1 or file.kind is not Kind.LOG else None
    return drafts


def _draft(opened: Opened) -> Draft:
    if opened.sheet is None:
        return Draft(opened, opened.problem)
    try:
        grid = find_grid(opened.sheet, opened.context)
    except InputError as error:
        return Draft(opened, str(error))
    return Draft(opened, None, grid, find_roles(grid.cells, opened.context))


def _chosen(drafts: list[Draft], file: SourceFile, answers: Answers) -> list[Draft]:
    """The sheets to read. The others are marked as skipped, with a note."""
    for_the_file = answers.within(EVERY_TABLE, file.name)
    named = [topic.removeprefix("sheet ") for topic in for_the_file if topic.startswith("sheet ")]
    is_log = file.kind in (None, Kind.LOG)
    visible = [draft for draft in drafts if draft.opened.sheet and not draft.opened.sheet.hidden]
    if named and is_log:
        chosen = _named(drafts, named, file.name)
    else:
        answered = [d for d in drafts if "table" in d.opened.context.answers and "table" not in for_the_file]
        chosen = [d for d in drafts if d in answered or (d in visible and _is_recognised(d, file.kind))]
        chosen = chosen or [max(visible or drafts, key=lambda draft: (bool(draft.grid), len(draft.roles)))]
    for draft in drafts:
        if draft not in chosen:
            _skip(draft, unrecognised=is_log and not named and draft in visible)
    return chosen


def _named(drafts: list[Draft], names: list[str], file: str) -> list[Draft]:
    sheets = {fold(draft.sheet_name): draft for draft in drafts}
    if missing := [name for name in names if fold(name) not in sheets]:
        present = listed([draft.sheet_name for draft in drafts], 20)
        raise InputError(f"{file} has no sheet named {listed(missing)} (--sheet). Its sheets are {present}.")
    return [sheets[fold(name)] for name in names]


def _is_recognised(draft: Draft, given: Kind | None) -> bool:
    kind = likely_kind(draft.grid.cells, draft.roles) if draft.grid else None
    if given is Kind.USAGE and kind is Kind.LOG:
        return "meter" in draft.roles and not is_plainly_a_log(draft.roles)
    if given in (None, Kind.LOG):
        return kind is not None or len(draft.roles.keys() & {"asset", "component", "date", "event"}) >= 3
    return kind is given


def _skip(draft: Draft, unrecognised: bool) -> None:
    """A cover sheet of a line or two is passed over quietly, and one that may hold records with a warning."""
    context, sheet = draft.opened.context, draft.opened.sheet
    context.understood["table"] = SKIP
    context.notes.clear()
    if unrecognised and sheet and (draft.grid or len(sheet.cells) > 5):
        context.warn(
            "This sheet was not read, since its headers match no table. If it is one, say which "
            f"({flag('table', f'{draft.sheet_name}:log')})."
        )
    else:
        context.inform("This sheet was not read.")
