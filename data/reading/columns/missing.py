"""Roles that no header names: found from the values alone, and asked about unless they are plain."""

from itertools import takewhile

from data.model.notes import Remedy
from data.model.tables import Kind, Layout
from data.reading.columns.assignment import Roles
from data.reading.columns.drafts import Draft
from data.reading.columns.lexicon import UNKNOWN
from data.reading.columns.profile import Column
from data.reading.columns.shape import EVENT_DATES, FORMS, Setting, month_columns
from data.reading.parsing.words import squash, words
from data.reading.questions.answers import FILE_NAME, NO_COLUMN, ONE_MACHINE, SHEET_NAME
from data.reading.questions.context import listed

_ROLE_WORDS = {"meter": "age or meter", "installed": "installation date", "removed": "removal date"}
_OF_A_NAME = {UNKNOWN, "number", "name", "code", "serial", "place", "asset", "unit", "fleet", "machinery", "system"}
_NOT_OF_AN_ASSET = {"person", "state", "type", "fault", "incident", "text", "remark", "calendar", "date", "time"}
_FEWEST_TO_JUDGE = 20  # rows; among fewer, an asset may well occur only once
_MOST_LEVELS = 8  # a life test seldom has more levels of stress
_EVIDENT = 2  # the merit of a column whose values recur, and which nothing speaks against
_DATE_PARTS = ("year yr jahr annee ano", "month monat mois mes", "day tag jour dia")
_OWN_ASSET = {
    SHEET_NAME: "None: each sheet is one asset",
    FILE_NAME: "None: each file is one asset",
    ONE_MACHINE: "None: all rows are of one machine",
}


def find_date(draft: Draft) -> None:
    """Join a year, a month and a day. In a table with neither dates nor ages, ask for the likelier of the two."""
    date = draft.column("date")
    if draft.is_answered("date") or (date and date.is_date):
        return
    parts = [next((h for h in draft.columns if squash(h) in names.split()), "") for names in _DATE_PARTS]
    if all(parts) and draft.columns[parts[2]].mostly(r"\d\d?"):
        draft.roles = {role: header for role, header in draft.roles.items() if header not in parts}
        draft.give("date", "+".join(parts))
    if draft.roles.keys() & {*EVENT_DATES, "meter", "life"} or month_columns(draft.grid.cells):
        return
    if dates := [column for column in draft.unused() if column.is_date]:
        _ask(draft, "date", sorted(dates, key=lambda column: -column.filled))
    elif (ages := _likely_ages(draft)) and draft.context.answers.get("layout") != Layout.DATED:
        _ask(draft, "meter", ages)


def find_asset(draft: Draft, setting: Setting) -> None:
    """Find an asset that no header names: a column with another header, the sheet, the file or one machine."""
    asset = draft.column("asset")
    names_systems = asset and "component" in asset.meanings and asset.is_worded and not draft.is_answered("asset")
    if names_systems and setting.own_asset == SHEET_NAME and "component" not in draft.roles:
        draft.roles["component"] = draft.roles.pop("asset")
    if "asset" in draft.roles:
        _ask_if_numbered_within_a_system(draft)
    if "asset" in draft.roles or draft.roles.keys() & {"life", "entry"}:
        return
    meter, is_dated = draft.column("meter"), bool(draft.roles.keys() & EVENT_DATES)
    if draft.is_answered("asset"):
        if is_dated and not meter:
            draft.give("asset", ONE_MACHINE)
        return
    lives = {NO_COLUMN: "None: each row is one part's life"}
    candidates = _likely_assets(draft)
    if not is_dated:
        histories = [c for c in candidates if c.repeats and c.filled == 1 and c.distinct > 1]
        if meter and histories and "count" not in draft.roles and "layout" not in draft.context.answers:
            is_history = meter.rises(None, histories[0]) and not _is_test_level(histories[0])
            _ask(draft, "asset", histories, lives, None if is_history else NO_COLUMN)
        return
    if candidates and not setting.own_asset and _is_serial_of_asset(candidates[0], draft):
        draft.roles["asset"] = header = draft.roles.pop("serial")
        draft.context.learn("column asset", header)
        draft.context.inform(f"The asset was taken from {header}.", "asset_is_serial", Remedy("column asset"))
        return
    own = setting.own_asset or ONE_MACHINE
    date = draft.column("date")
    may_be_lives = meter and not (date and meter.rises(date, None))
    if meter and "installed" in draft.roles:
        return
    if candidates or may_be_lives or own == FILE_NAME:
        options = {own: _OWN_ASSET[own], ONE_MACHINE: _OWN_ASSET[ONE_MACHINE]} | (lives if meter else {})
        least = 0 if "installed" in draft.roles else _EVIDENT  # a unit may well have only one stay
        is_evident = candidates and not setting.own_asset and _merit_as_asset(candidates[0]) >= least
        fallback = NO_COLUMN if may_be_lives and not setting.own_asset else own
        _ask(draft, "asset", candidates, options, None if is_evident else fallback)
        return
    draft.give("asset", draft.context.learn("column asset", own))
    if own == SHEET_NAME:
        draft.context.inform(
            "No column names the asset, so the sheet's name does.", "asset_is_sheet", Remedy("column asset")
        )
    else:
        message = "No column names the asset, so all rows were taken to be of one machine."
        draft.context.warn(message, "one_machine", Remedy("column asset"))


def _is_test_level(column: Column) -> bool:
    """Return whether a column holds a few numbers far apart, as the temperatures or voltages of a life test do."""
    if not column.is_number or column.terms != {UNKNOWN} or column.distinct > _MOST_LEVELS:
        return False
    return bool(column.numbers.max() - column.numbers.min() >= 2 * column.distinct)


def _is_serial_of_asset(column: Column, draft: Draft) -> bool:
    """Return whether serial numbers recur in a log that names no parts, and so are those of its assets."""
    of_parts = draft.roles.keys() & {"component", "position", "installed", "removed"} or "part" in column.terms
    return column is draft.column("serial") and not of_parts and 1 < column.distinct <= len(column.values) / 2


def _ask_if_numbered_within_a_system(draft: Draft) -> None:
    """Ask about two numbers that may name an asset together, as node 3 of system 2 does."""
    asset = draft.column("asset")
    if (
        not asset
        or draft.is_answered("asset")
        or not asset.mostly(r"\d{1,4}")
        or not asset.cells.isin(["0", "1"]).any()
    ):
        return
    for whole in takewhile(lambda column: column is not asset, draft.columns.values()):
        if "asset" in whole.meanings and whole.mostly(r"\d\d?") and not whole.is_constant_within(asset):
            joined = f"{whole.header}+{asset.header}"
            message = (
                f"The same number under {asset.header} occurs with several of {whole.described()}. What names an asset?"
            )
            options = {joined: "Both together", asset.header: asset.header, whole.header: whole.header}
            draft.roles = {role: header for role, header in draft.roles.items() if header != whole.header}
            draft.give("asset", draft.context.ask("column asset", message, options))
            return


def ask_for_needed(draft: Draft, form: Kind | Layout, used: Roles) -> None:
    """Ask for each column that the form needs and `used` lacks, and add the suggested one."""
    for role in FORMS[form][0]:
        if role not in used:
            free = [column for header, column in draft.columns.items() if header not in used.values()]
            if role in EVENT_DATES:
                likely = [column for column in free if column.is_date]
            elif role == "meter":
                likely = _likely_ages(draft)
            else:
                likely = [column for column in free if form in (Kind.ASSETS, Kind.COMPONENTS) and column.is_unique]
            answer = _ask(draft, role, likely or (_likely_assets(draft) if role == "asset" else []))
            used[role] = draft.roles.get(role, answer)
    if isinstance(form, Layout) and "component" not in used and not draft.is_answered("component"):
        # Taking every failure as the whole asset's is too large a guess where a header speaks of parts.
        parts = [column for column in draft.unused() if _may_name_parts(column, draft.column("asset"))]
        if parts and (
            header := _ask(draft, "component", parts, {NO_COLUMN: "None: every failure is the whole asset's"})
        ):
            used["component"] = header


def _ask(
    draft: Draft, role: str, likely: list[Column], others: dict[str, str] | None = None, suggested: str | None = None
) -> str:
    """Ask which column plays a role, give it to the suggested one, and return that answer."""
    word, headers = _ROLE_WORDS.get(role, role), list(draft.columns)
    rest = [column.header for column in draft.unused()] or headers
    if role == "asset":
        rest += [draft.roles[other] for other in ("group", "position", "component", "id") if other in draft.roles]
    options = {column.header: column.header for column in likely} | (others or {}) | {h: h for h in rest}
    if likely:
        hint = f"{listed([column.described() for column in likely], 3)} may hold it"
    else:
        hint = f"The columns are {listed(headers, 20)}"
    topic = f"column {role}"
    message = f"No header names the {word}. {hint}. Which column is the {word}?"
    answer = draft.context.ask(topic, message, options, None if suggested is None else {topic: suggested})
    draft.roles = {other: header for other, header in draft.roles.items() if header != answer}
    draft.give(role, draft.context.learn(topic, answer))
    return answer


def _likely_assets(draft: Draft) -> list[Column]:
    serial = [column] if (column := draft.column("serial")) and draft.roles.keys() & EVENT_DATES else []
    names = [
        column
        for column in serial + draft.unused()
        if column.terms <= _OF_A_NAME or _holds_recurring_names(column)
        if column.filled >= 0.5 and not (column.is_date or column.is_time_of_day)
        if not (column.is_measurement or _is_quantity(column) or column.is_free_text or column.has_event_codes)
        if not (column.is_flag and column.distinct > 1) and not column.mostly(r"1\d{9}")
        if not column.counts_failures and not (column.counts_rows and len(column.values) >= _FEWEST_TO_JUDGE)
    ]
    return sorted(names, key=_merit_as_asset, reverse=True)


def _holds_recurring_names(column: Column) -> bool:
    recur = 1 < column.distinct <= len(column.values) / 2
    return recur and not column.terms & _NOT_OF_AN_ASSET and ("number" in column.terms or not column.is_number)


def _is_quantity(column: Column) -> bool:
    """Return whether whole numbers are amounts: the header gives a unit in brackets, or they seldom recur."""
    if not column.is_number or column.terms & (_OF_A_NAME - {UNKNOWN}):
        return False
    seldom_recur = len(column.values) >= _FEWEST_TO_JUDGE and column.distinct > 0.8 * len(column.values)
    return column.header.endswith((")", "]")) or (seldom_recur and column.values.str.len().nunique() > 1)


def _merit_as_asset(column: Column) -> float:
    """Score a column as the asset: higher if its values recur, and are numbered in one pattern."""
    is_numbered = column.mostly(r".*\d.*") and column.values.str.len().std(ddof=0) < 1
    recurs = (column.repeats and column.distinct > 1) or len(column.values) < 10
    is_tag = is_numbered and not column.is_number
    is_label = bool(column.terms & (_OF_A_NAME - {UNKNOWN, "place", "code"}))
    is_place = "place" in column.terms
    is_something_else = column.terms == {"code"} or (is_place and not is_tag)
    is_amount = column.is_number and not (is_numbered and column.mostly(r"\d{2,}")) and not is_label
    return 2 * recurs + is_numbered / 2 + is_label / 2 - is_something_else - is_amount - is_place / 4


def _likely_ages(draft: Draft) -> list[Column]:
    numbers = [c for c in draft.unused() if c.is_number and not c.is_flag and not c.counts_rows]
    timed = {"measure", "time", "running", "life", "meter", "duration"}
    return sorted(numbers, key=lambda c: (not c.terms & timed, "number" in c.terms, -c.distinct))


def _may_name_parts(column: Column, asset: Column | None) -> bool:
    speaks_of_parts = set(words(column.header)) & {"part", "component", "assembly", "subsystem"}
    if not speaks_of_parts or column.meanings or not column.is_worded:
        return False
    return not (asset and "place" in column.terms and column.is_constant_within(asset))
