"""Which sheets of a workbook are read."""

from collections.abc import Sequence

from data.model.notes import InputError, Remedy
from data.model.tables import Kind, fold
from data.reading.columns.drafts import Draft
from data.reading.columns.lexicon import terms
from data.reading.columns.opening import Opened
from data.reading.columns.shape import EVENT_DATES, is_named_log, is_plainly_a_log
from data.reading.files.source import SourceFile
from data.reading.questions.answers import EVERY_TABLE, SKIP, Answers
from data.reading.questions.context import listed

_COVER_ROWS = 5  # a sheet of no more rows, without a table, is a cover and is passed over quietly

Sheets = dict[Opened, Draft | None]  # a sheet that holds no table has no draft


def choose_sheets(sheets: Sheets, file: SourceFile, answers: Answers) -> None:
    """Mark the sheets that are not to be read as skipped, with a note, and pass on the kind given for the file."""
    chosen = list(sheets) if len(sheets) == 1 else _chosen(sheets, file, answers)
    for draft in filter(None, map(sheets.get, chosen)):
        # A workbook given as the log may bring its other tables along.
        draft.given_kind = file.kind if len(chosen) == 1 or file.kind is not Kind.LOG else None


def _chosen(sheets: Sheets, file: SourceFile, answers: Answers) -> list[Opened]:
    for_the_file = answers.within(EVERY_TABLE, file.name)
    named = [topic.removeprefix("sheet ") for topic in for_the_file if topic.startswith("sheet ")]
    is_log = file.kind in (None, Kind.LOG)
    visible = [opened for opened in sheets if opened.sheet and not opened.sheet.hidden]
    if named and is_log:
        chosen = _named(list(sheets), named, file.name)
    else:
        answered = [opened for opened in sheets if "table" in opened.context.answers and "table" not in for_the_file]
        drafts = [draft for opened in visible if (draft := sheets[opened])]
        recognised = [draft for draft in drafts if _is_recognised(draft, file.kind)]
        if is_log and not any(opened.context.first_rules for opened in sheets):
            recognised = _with_the_best_logs(drafts, recognised)
        chosen = [opened for opened in sheets if opened in answered or sheets[opened] in recognised]
        chosen = chosen or [max(visible or sheets, key=lambda o: len(d.roles) if (d := sheets[o]) else -1)]
    for opened, draft in sheets.items():
        if opened not in chosen:
            _skip(opened, draft, unrecognised=is_log and not named and opened in visible)
    return chosen


def _named(sheets: Sequence[Opened], names: list[str], file: str) -> list[Opened]:
    by_name = {fold(opened.sheet_name): opened for opened in sheets}
    if missing := [name for name in names if fold(name) not in by_name]:
        present = listed([opened.sheet_name for opened in sheets], 20)
        raise InputError(f"{file} has no sheet named {listed(missing)}. Its sheets are {present}.", Remedy("sheet"))
    return [by_name[fold(name)] for name in names]


def _is_recognised(draft: Draft, given: Kind | None) -> bool:
    kind = draft.likely_kind
    if given is Kind.USAGE and kind is Kind.LOG:
        return "meter" in draft.roles and not is_plainly_a_log(draft.roles)
    if given in (None, Kind.LOG):
        return kind is not None or len(draft.roles.keys() & {"asset", "component", "date", "event"}) >= 3
    return kind is given


def _with_the_best_logs(drafts: list[Draft], recognised: list[Draft]) -> list[Draft]:
    """Keep the sheets with the strongest claim to be logs, and those with the same headers."""
    others = [draft for draft in recognised if draft.likely_kind not in (None, Kind.LOG) or _may_be_no_log(draft)]
    logs = [d for d in drafts if d not in others and (d in recognised or _may_be_one_assets_log(d, drafts))]
    best = max(map(_claim, logs), default=0)
    kept = {draft.opened.signature for draft in logs if _claim(draft) == best}
    return [draft for draft in drafts if draft in others or (draft in logs and draft.opened.signature in kept)]


def _may_be_one_assets_log(draft: Draft, drafts: list[Draft]) -> bool:
    """Return whether a sheet without an asset column has more than a date, unlike a cover or a summary."""
    has_twin = sum(other.opened.signature == draft.opened.signature for other in drafts) > 1
    has_events = draft.roles.keys() & {"component", "event"} or is_named_log(draft.opened.sheet_name)
    return bool(draft.roles.keys() & EVENT_DATES and (has_twin or has_events))


def _may_be_no_log(draft: Draft) -> bool:
    """Return whether it may be usage or a list of assets, which is settled once all the files are known."""
    asset = draft.column("asset")
    if not asset or is_named_log(draft.opened.sheet_name):
        return False
    is_metered = "meter" in draft.roles and not is_plainly_a_log(draft.roles)
    return is_metered or (asset.is_unique and not draft.roles.keys() & {"date", "removed", "since", "event"})


def _claim(draft: Draft) -> int:
    """Rank a sheet as a log: a ledger, then one without assets, then one whose headers are only half known."""
    if draft.is_ledger:
        return 0
    dates = draft.roles.keys() & EVENT_DATES
    if dates and "asset" not in draft.roles and "life" not in draft.roles:
        return 1
    is_known = [
        any(role in column.meanings or draft.is_answered(role) for role in group if (column := draft.column(role)))
        for group in ((["asset"], dates) if dates and "asset" in draft.roles else (["meter", "life"],))
    ]
    name = draft.opened.sheet_name
    return 3 if all(is_known) or is_named_log(name) or "fault" in terms(name) else 2


def _skip(opened: Opened, draft: Draft | None, unrecognised: bool) -> None:
    context = opened.context
    context.understood["table"] = SKIP
    context.notes.clear()
    if unrecognised and opened.sheet and (draft or len(opened.sheet.cells) > _COVER_ROWS):
        cause = "it looks like a ledger" if draft and draft.is_ledger else "its headers match no table"
        message = f"This sheet was not read, since {cause}. If it is a log or another table, say which."
        context.warn(message, "sheet_unrecognised", Remedy("table", Kind.LOG))
    else:
        context.inform("This sheet was not read.", "sheet_skipped")
