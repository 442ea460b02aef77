"""Which table a grid is, in which layout, and the columns that it then uses."""

from dataclasses import dataclass

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Kind, Layout
from data.reading.columns.assignment import Roles
from data.reading.columns.component_settings import SETTINGS, settings_in
from data.reading.parsing.dates import is_date, share_of_dates
from data.reading.parsing.words import words
from data.reading.questions.answers import OPTIONS
from data.reading.questions.context import ReadContext

_EXTRAS = ("position", "serial", "id", "downtime", "cost", "notes", "no_fault_found")
_PLAIN_SETTINGS = ("quantity", "nu", "datasheet_mtbf", "lead_time", "stock", "law")  # known in any table
AIDS = ("time_of_day", "year", "unit_of_row")  # columns that complete another
# The roles that each form of table needs, and those that it may have.
FORMS: dict[Kind | Layout, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Layout.DATED: (("date", "asset"), ("component", "event", "meter", *_EXTRAS)),
    Layout.INSTALLATIONS: (("asset", "installed", "removed"), ("component", "event", "meter", *_EXTRAS)),
    Layout.BY_AGE: (("asset", "meter"), ("component", "event", *_EXTRAS)),
    Layout.LIFE_TABLE: (("meter",), ("component", "event", "count", "entry", "asset", *_EXTRAS)),
    Kind.USAGE: (("asset", "date", "meter"), ("since",)),
    Kind.ASSETS: (("asset",), ("in_service", "retired", "group")),
    Kind.COMPONENTS: (("component",), (*_PLAIN_SETTINGS, *SETTINGS)),
}
# Where a form finds a role under another name, the first of these that the table has.
_STAND_INS: dict[Kind | Layout, dict[str, tuple[str, ...]]] = {
    Layout.DATED: {"date": ("date", "removed", "since", "until")},
    Layout.INSTALLATIONS: {
        "installed": ("installed", "since", "in_service"),
        "removed": ("removed", "until", "date"),
        "meter": ("life", "meter"),
    },
    Layout.BY_AGE: {"meter": ("meter", "life"), "event": ("event", "status")},
    Layout.LIFE_TABLE: {
        "meter": ("life", "meter"),
        "count": ("count", "quantity"),
        "event": ("event", "status"),
    },
    Kind.USAGE: {"date": ("until", "date", "since")},
    Kind.ASSETS: {
        "in_service": ("in_service", "installed", "since", "date"),
        "retired": ("retired", "removed", "until"),
        "group": ("group", "status"),
    },
    Kind.COMPONENTS: {"quantity": ("quantity",)},
}
EVENT_DATES = {"date", "installed", "removed", "since", "until"}
_AGES = {"meter", "life"}
_MANY_OPEN = 0.1  # few repairs are unfinished at any time, but many parts are still fitted
_NOT_A_STAY = {"tsn", "csn", "new", "odometer", "odo", "reading", "smu", "hobbs", "aircraft", "airframe", "at"}
_USAGE_WORDS = {"usage", "utilisation", "utilization", "readings", "odometer", "odometers", "meters", "flown"}
_LOG_WORDS = {"log", "failure", "failures", "removals", "events", "faults", "repairs", "replacements", "orders"}


@dataclass(frozen=True)
class Setting:
    """What is known of a table from outside its cells."""

    kind: Kind | None  # as the user gave it
    name: str  # of its sheet or file
    beside_a_log: bool = False
    likely: Kind | None = None  # as the other tables show it to be
    own_asset: str | None = None  # the answer that makes it one asset's, where its like are each named for theirs


def month_columns(cells: pd.DataFrame) -> list[str]:
    return [header for header in cells if is_date(header)]


def is_plainly_a_log(roles: Roles) -> bool:
    return bool(roles.keys() & {"component", "event"} and roles.keys() & {*EVENT_DATES, *_AGES})


def is_named_log(name: str) -> bool:
    return bool(_LOG_WORDS & set(words(name)))


def is_named_usage(name: str) -> bool:
    return bool(_USAGE_WORDS & set(words(name))) and not is_named_log(name)


def likely_kind(cells: pd.DataFrame, roles: Roles) -> Kind | None:
    """Return the kind of table that the headers point to. Asset, date and meter alone may be a log or usage."""
    has = roles.keys()
    if "asset" in has and month_columns(cells):
        return Kind.USAGE
    if _lists_assets(cells, roles):
        return Kind.ASSETS
    if _lists_components(cells, roles):
        return Kind.COMPONENTS
    return Kind.LOG if has & _AGES or ("asset" in has and has & EVENT_DATES) else None


def _lists_components(cells: pd.DataFrame, roles: Roles) -> bool:
    """Return whether the table has settings, and no date, age or asset beside them."""
    is_list = "component" in roles and cells[roles["component"]].is_unique
    settings = settings_in(cells) if is_list else {}
    has = {role for role, header in roles.items() if header not in settings.values()}
    return bool(settings or has & set(_PLAIN_SETTINGS)) and not has & {*EVENT_DATES, *_AGES, "asset"}


def _lists_assets(cells: pd.DataFrame, roles: Roles) -> bool:
    has = roles.keys()
    if has & {"component", "date", "removed"}:
        return False
    if "in_service" in has:
        return "asset" not in has or not cells[roles["asset"]].duplicated().mean() > 0.5
    if "asset" not in has or has & {"event", "life"}:
        return False
    others = [header for header in cells if header not in roles.values()]
    if any(share_of_dates(cells[h]) > 0.5 or ("date" in words(h) and cells[h].ne("").any()) for h in others):
        return False
    bare = not has & {*EVENT_DATES, "meter"} and (len(cells.columns) == 1 or "group" in has)
    return bare or bool(has & {"installed", "retired"})


def find_kind(cells: pd.DataFrame, roles: Roles, setting: Setting, context: ReadContext) -> Kind:
    if setting.kind and not (setting.kind is Kind.LOG and "table" in context.answers):
        if setting.kind is Kind.LOG and _may_be_usage(roles) and _is_regular(cells, roles):
            context.warn(
                "Every row was counted as a failure, but they look like regular meter readings. "
                "If they are, give the file as usage.",
                "log_looks_like_usage",
                Remedy("table", Kind.USAGE),
                1.0,
            )
        context.understood["table"] = setting.kind
        return setting.kind
    guess: str = setting.likely or likely_kind(cells, roles) or Kind.LOG
    if guess is Kind.LOG and "table" not in context.answers:
        if _may_be_usage(roles):
            guess = _log_or_usage(cells, roles, setting, context)
        elif (
            setting.beside_a_log and "asset" in roles and not is_plainly_a_log(roles) and not is_named_log(setting.name)
        ):
            likely = {"table": Kind.ASSETS.value} if cells[roles["asset"]].is_unique else None
            question = "Unlike the log beside it, this names no component or event. What is it?"
            guess = context.ask("table", question, suggested=likely)
    return Kind(context.settle("table", guess))


def _may_be_usage(roles: Roles) -> bool:
    has = roles.keys()
    is_metered = {"asset", "meter"} <= has and bool(has & {"date", "since", "until"})
    return is_metered and not has & {"component", "event", "installed", "removed"}


def _log_or_usage(cells: pd.DataFrame, roles: Roles, setting: Setting, context: ReadContext) -> Kind:
    header_words = {*words(roles["meter"]), *words(roles.get("date", ""))}
    named_log = bool(_LOG_WORDS & {*words(setting.name), *header_words})
    if is_named_usage(setting.name) or "flown" in header_words:
        return Kind.USAGE
    regular = _is_regular(cells, roles)
    if regular and not named_log and (len(cells) >= 6 or setting.beside_a_log):
        return Kind.USAGE
    if (regular and len(cells) >= 6) or (setting.beside_a_log and not named_log):
        question = "Each row has an asset, a date and a meter. Is it a failure, or a record of usage?"
        return Kind(context.ask("table", question, {kind: OPTIONS["table"][kind] for kind in ("usage", "log")}))
    if not named_log and not roles.keys() & {"id", "cost", "downtime", "notes"}:
        message = "Each row was read as a failure. If they are meter readings, say so."
        context.warn(message, "log_may_be_usage", Remedy("table", Kind.USAGE))
    return Kind.LOG


def _is_regular(cells: pd.DataFrame, roles: Roles) -> bool:
    """Return whether most assets have rows on the same few days, as meter readings do and failures do not."""
    assets = cells[roles["asset"]]
    dates = cells[next(roles[role] for role in ("date", "until", "since") if role in roles)]
    return (
        dates.nunique() <= len(cells) / max(2, assets.nunique() / 4)
        and not pd.concat([assets, dates], axis=1).duplicated().mean() > 0.5
    )


def find_layout(cells: pd.DataFrame, roles: Roles, context: ReadContext) -> Layout:
    """Return what one row of a log is, asking where its dates could mean two things."""
    guess: str = _likely_layout(roles, "column asset" in context.learned)
    if "layout" in context.answers:
        return Layout(context.settle("layout", guess))
    if {"in_service", "date"} <= roles.keys() and "installed" not in roles and cells[roles["date"]].eq("").any():
        options = {
            Layout.INSTALLATIONS.value: "Its unit is still running",
            Layout.DATED.value: "Its date is missing, so leave it out",
        }
        guess = context.ask("layout", f"What does a row with nothing under {roles['date']} mean?", options)
    if guess is Layout.LIFE_TABLE and not context.first_rules and _has_closed_histories(cells, roles):
        guess = Layout.BY_AGE
    if roles.keys() & EVENT_DATES == {"since", "until"}:
        options = {
            Layout.DATED.value: "The start and end of a repair",
            Layout.INSTALLATIONS.value: "When a part was fitted and removed",
        }
        likely = {"layout": Layout.INSTALLATIONS.value} if cells[roles["until"]].eq("").mean() > _MANY_OPEN else None
        guess = context.ask("layout", f"What are {roles['since']} and {roles['until']}?", options, likely)
    return Layout(context.settle("layout", guess))


def _has_closed_histories(cells: pd.DataFrame, roles: Roles) -> bool:
    """Return whether assets recur, and each has one row with a count of 0, which ends its record."""
    if not {"asset", "meter", "count", "event"} <= roles.keys():
        return False
    assets = cells[roles["asset"]]
    ended = assets[cells[roles["count"]].eq("0")]
    return ended.is_unique and len(ended) == assets.nunique() < len(assets)


def _likely_layout(roles: Roles, asset_answered: bool) -> Layout:
    has = roles.keys()
    if "life" in has and not ("asset" in has and has & EVENT_DATES):
        return Layout.LIFE_TABLE
    if "meter" in has and "asset" not in has and asset_answered:
        return Layout.LIFE_TABLE
    if "installed" in has or {"since", "removed"} <= has:
        return Layout.INSTALLATIONS if "asset" in has or "meter" not in has else Layout.LIFE_TABLE
    if has & EVENT_DATES or "meter" not in has:
        return Layout.DATED
    return Layout.BY_AGE if "asset" in has and not has & {"count", "entry"} else Layout.LIFE_TABLE


def _suits(form: Kind | Layout, role: str, header: str) -> bool:
    """Return whether a column can play the role. An odometer or hours since new is not the length of a stay."""
    return (form, role) != (Layout.INSTALLATIONS, "meter") or not _NOT_A_STAY & set(words(header))


def columns_of(form: Kind | Layout, roles: Roles, context: ReadContext) -> Roles:
    """Return the columns that this form of table uses. A column plays a second role only if the user said so."""
    needed, optional = FORMS[form]
    used: Roles = {}
    for role in (*needed, *optional):
        answered = f"column {role}" in context.learned
        for name in (role,) if answered else _STAND_INS[form].get(role, (role,)):
            is_free = roles.get(name) not in used.values() or (answered and not context.first_rules)
            if name in roles and is_free and (answered or _suits(form, role, roles[name])):
                used[role] = roles[name]
                break
    return used
