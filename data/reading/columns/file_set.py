"""What the tables of one import show about each other."""

import re
from collections.abc import Sequence

from data.model.tables import Event, Kind
from data.reading.columns.drafts import Draft
from data.reading.columns.profile import Column
from data.reading.columns.shape import EVENT_DATES, Setting, is_named_log, is_named_usage, is_plainly_a_log
from data.reading.parsing.dates import is_date
from data.reading.parsing.words import words
from data.reading.questions.answers import FILE_NAME, OTHER_CODES, SHEET_NAME, SKIP
from data.reading.questions.context import listed

_SHARED_NAMES = 0.5  # a column names the assets of another table if it has this share of them
_PART_OF_A_SERIES = re.compile(r"(?:sheet|tabelle|feuil|hoja|page|part|export|week|wk|fy|q|copy|data|log) ?[\d ]*")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_FAILURES = {"failure", "failures", "breakdowns", "faults"}
# What the rows of a file with one of these words in its name are, beside a file of failures.
_NOT_FAILURES = {
    Event.SCHEDULED.value: "replacements replacement maint renewals overhauls changes",
    Event.SERVICE.value: "maintenance pm pms preventive service services inspections inspection",
    SKIP: "errors alarms warnings alerts",
}


def settings_of(drafts: Sequence[Draft]) -> dict[Draft, Setting]:
    """Return what is known of each table from the others, and correct the roles that they contradict."""
    current = [draft for draft in drafts if not draft.context.first_rules]
    for draft in current:
        _match_assets(draft, [other for other in drafts if other.opened.signature != draft.opened.signature])
    if any(draft.given_kind is Kind.USAGE or is_named_usage(draft.opened.name) for draft in drafts):
        for draft in current:
            _keep_to_the_usage_meter(draft)
    lists = [draft for draft in current if _lists_the_assets(draft, drafts)]
    tables = [draft for draft in drafts if draft not in lists]
    plain_logs = {draft for draft in tables if is_plainly_a_log(draft.roles)}
    other_work = [draft for draft in current if draft not in lists and _settle_other_work(draft, tables)]
    return {
        draft: Setting(
            draft.given_kind,
            draft.opened.name,
            bool(plain_logs - {draft}) and draft not in other_work,
            Kind.ASSETS if draft in lists else None,
            _own_asset(draft, drafts),
        )
        for draft in drafts
    }


def _match_assets(draft: Draft, others: Sequence[Draft]) -> None:
    """Take as the asset the column that holds the other tables' assets, where the present one holds none."""
    asset = draft.column("asset")
    if draft.is_answered("asset") or draft.likely_kind is Kind.COMPONENTS or (asset and not asset.is_unique):
        return
    if asset and is_plainly_a_log(draft.roles) and draft.given_kind is not Kind.ASSETS:
        return
    names = set().union(*(column.names for other in others if (column := other.column("asset"))))
    if len(names) < 2 or (asset and asset.names & names):
        return

    def shared(column: Column) -> float:
        return len(column.names & names) / min(len(names), max(2, len(column.names)))

    labels = [column for role in ("id", "serial") if (column := draft.column(role))]
    candidates = [column for column in labels + draft.unused() if not asset or column.is_unique]
    if (best := max(candidates, key=shared, default=None)) and shared(best) >= _SHARED_NAMES:
        draft.roles = {role: h for role, h in draft.roles.items() if h != best.header} | {"asset": best.header}
        draft.context.questions.pop("column asset", None)
        draft.context.learn("column asset", best.header)


def _keep_to_the_usage_meter(draft: Draft) -> None:
    """Drop a log's guessed meter, which is needless beside a table of usage and may count in another unit."""
    meter = draft.column("meter")
    is_guess = meter and "meter" not in meter.meanings and not draft.is_answered("meter")
    if is_guess and is_plainly_a_log(draft.roles) and draft.roles.keys() & EVENT_DATES:
        del draft.roles["meter"]


def _lists_the_assets(draft: Draft, drafts: Sequence[Draft]) -> bool:
    """Return whether it has one row for each asset and no event, beside a log with dates."""
    asset = draft.column("asset")
    if not asset or draft.given_kind or is_named_log(draft.opened.name) or draft.likely_kind is Kind.USAGE:
        return False
    if draft.roles.keys() & {"date", "removed", "life"} or {"meter", "until"} <= draft.roles.keys():
        return False
    logs = [other for other in drafts if other.opened.signature != draft.opened.signature]
    return asset.is_unique and any("asset" in log.roles and log.roles.keys() & {"date", "removed"} for log in logs)


def _own_asset(draft: Draft, drafts: Sequence[Draft]) -> str | None:
    """Return the answer that names a table's asset, where tables like it differ in a name that is not a period."""
    like = [other.opened for other in drafts if other.opened.signature == draft.opened.signature]
    by_sheet = not draft.opened.alone
    names = {opened.sheet_name if by_sheet else opened.file.name.rpartition(".")[0] for opened in like}
    if len(names) < 2 or sum(map(_is_period, names)) > len(names) / 2:
        return None
    return SHEET_NAME if by_sheet else FILE_NAME


def _is_period(name: str) -> bool:
    text = " ".join(words(name))
    is_month = not text.isdigit() and (is_date(name) or is_date(f"{text} 2000"))
    return bool(_PART_OF_A_SERIES.fullmatch(text) or _YEAR.search(text) or is_month)


def _settle_other_work(draft: Draft, tables: Sequence[Draft]) -> bool:
    """Ask what a table's rows are if it is named for other work beside a log of failures. Return whether it is."""
    named, has = set(words(draft.opened.name)), draft.roles.keys()
    likely = next((kind for kind, names in _NOT_FAILURES.items() if named & set(names.split())), None)
    may_be_usage = "meter" in has and "component" not in has
    failures = [other.context.place for other in tables if _FAILURES & set(words(other.opened.name))]
    if not (likely and failures and "date" in has) or named & _FAILURES or has & {"event", "status"} or may_be_usage:
        return False
    if (topic := f"event {OTHER_CODES}") not in draft.context.answers:
        message = f"The failures seem to be in {listed(failures)}. What are the rows of this one?"
        answer = draft.context.ask(topic, message, suggested={topic: likely})
        draft.context.answers = {**draft.context.answers, topic: answer}
    return True
