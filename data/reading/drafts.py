"""A first look at each sheet of a file: its columns, and whether it is to be read at all."""

from dataclasses import dataclass, field

from data.notes import InputError
from data.reading.answers import EVERY_TABLE, SKIP, Answers, flag
from data.reading.grid import Grid, find_grid
from data.reading.interview import listed
from data.reading.opening import Opened, open_file
from data.reading.roles import Roles, find_roles
from data.reading.shape import is_plainly_a_log, likely_kind
from data.reading.source import SourceFile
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
        grid = find_grid(opened.sheet, opened.interview)
    except InputError as error:
        return Draft(opened, str(error))
    return Draft(opened, None, grid, find_roles(grid.cells, opened.interview))


def _chosen(drafts: list[Draft], file: SourceFile, answers: Answers) -> list[Draft]:
    """The sheets to read. The others are marked as skipped, with a note."""
    named = [topic[6:] for topic in answers.within(EVERY_TABLE, file.name) if topic.startswith("sheet ")]
    visible = [d for d in drafts if d.grid and d.opened.sheet and not d.opened.sheet.hidden]
    if named and file.kind in (None, Kind.LOG):
        chosen = [draft for draft in drafts if fold(draft.sheet_name) in map(fold, named)]
        if not chosen:
            sheets = listed([draft.sheet_name for draft in drafts], 20)
            drafts[0].problem = f"{file.name} has no sheet named {listed(named)}. Its sheets are {sheets}."
            drafts[0].grid, chosen = None, drafts[:1]
    else:
        fullest = sorted(visible, key=lambda draft: -len(draft.roles))[:1] or drafts[:1]
        chosen = [draft for draft in visible if _is_recognised(draft, file.kind)]
        chosen = chosen or fullest
        chosen += [
            d
            for d in drafts
            if d not in chosen
            and d.opened.interview.answers.get("table", SKIP) != SKIP
            and "table" not in answers.within(EVERY_TABLE, file.name)
        ]
    for draft in drafts:
        if draft not in chosen:
            _skip(draft, unrecognised=draft in visible and not named and file.kind in (None, Kind.LOG))
    return chosen


def _is_recognised(draft: Draft, given: Kind | None) -> bool:
    kind = likely_kind(draft.grid.cells, draft.roles) if draft.grid else None
    if given is Kind.USAGE and kind is Kind.LOG:
        return "meter" in draft.roles and not is_plainly_a_log(draft.roles)
    if given in (None, Kind.LOG):
        return kind is not None or len(draft.roles.keys() & {"asset", "component", "date", "event"}) >= 3
    return kind is given


def _skip(draft: Draft, unrecognised: bool) -> None:
    interview = draft.opened.interview
    interview.answers = {
        topic: answer for topic, answer in interview.answers.items() if (topic == "table" and answer == SKIP)
    }
    interview.settle("table", SKIP)
    interview.notes.clear()
    if unrecognised and not interview.answers:
        interview.warn(
            "This sheet was not read, since its headers match no table. If it is one, say which "
            f"({flag('table', f'{draft.sheet_name}:log')})."
        )
    else:
        interview.inform("This sheet was not read.")
