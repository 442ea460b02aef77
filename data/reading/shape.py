"""Which table a grid is, in which layout, and the columns that it then uses."""

from dataclasses import dataclass

import pandas as pd

from data.reading.answers import NO_COLUMN, OPTIONS, flag
from data.reading.dates import is_date
from data.reading.interview import Interview, listed
from data.reading.roles import Roles, date_like, event_like
from data.reading.vocabulary import meanings, words
from data.tables import Kind, Layout

_EXTRAS = ("position", "serial", "id", "downtime", "cost", "notes")
# The roles that each form of table needs, and those that it may have.
FORMS: dict[Kind | Layout, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Layout.DATED: (("date", "asset"), ("component", "event", "meter", *_EXTRAS)),
    Layout.INSTALLATIONS: (("asset", "installed", "removed"), ("component", "event", "meter", *_EXTRAS)),
    Layout.BY_AGE: (("asset", "meter"), ("component", "event", *_EXTRAS)),
    Layout.LIFE_TABLE: (("meter",), ("component", "event", "count", "entry", "asset", *_EXTRAS)),
    Kind.USAGE: (("asset", "date", "meter"), ("since",)),
    Kind.ASSETS: (("asset",), ("in_service", "retired", "group")),
    Kind.COMPONENTS: (("component",), ("quantity", "nu", "datasheet_mtbf", "lead_time", "stock", "law")),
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
ROLE_WORDS = {"meter": "age or meter", "installed": "installation date", "removed": "removal date"}
_DATES = {"date", "installed", "removed", "since", "until"}
_USAGE_WORDS = {"usage", "utilisation", "utilization", "readings", "odometer", "odometers", "meters", "flown"}
_LOG_WORDS = {
    "log",
    "failure",
    "failures",
    "removals",
    "events",
    "faults",
    "repairs",
    "replacements",
    "orders",
}


@dataclass(frozen=True)
class Setting:
    """What is known of a table from outside its cells."""

    kind: Kind | None  # as the user gave it
    name: str  # of its sheet or file
    beside_a_log: bool = False


def month_columns(cells: pd.DataFrame) -> list[str]:
    return [header for header in cells if is_date(header)]


def is_plainly_a_log(roles: Roles) -> bool:
    return bool(roles.keys() & {"component", "event"} and roles.keys() & {*_DATES, "meter", "life"})


def is_named_usage(name: str) -> bool:
    return bool(_USAGE_WORDS & set(words(name))) and not _LOG_WORDS & set(words(name))


def likely_kind(cells: pd.DataFrame, roles: Roles) -> Kind | None:
    """The kind of table that the headers point to. Asset, date and meter alone may be a log or usage."""
    has = roles.keys()
    if "asset" in has and month_columns(cells):
        return Kind.USAGE
    if "asset" in has and not has & {"component", "event", "date", "removed", "life"}:
        if has & {"in_service", "retired", "installed"} and not date_like(cells, roles):
            return Kind.ASSETS
        if (
            not has & {*_DATES, "meter"}
            and not date_like(cells, roles)
            and (len(cells.columns) == 1 or "group" in has)
        ):
            return Kind.ASSETS
    if {"asset", "in_service"} <= has and not has & {"component", "date", "removed"}:
        return Kind.ASSETS
    if (
        "component" in has
        and has & set(FORMS[Kind.COMPONENTS][1])
        and not has & {*_DATES, "asset", "meter", "life"}
    ):
        return Kind.COMPONENTS
    return Kind.LOG if has & {"meter", "life"} or ("asset" in has and has & _DATES) else None


def find_kind(cells: pd.DataFrame, roles: Roles, setting: Setting, interview: Interview) -> Kind:
    guess = likely_kind(cells, roles) or Kind.LOG
    has = roles.keys()
    could_be_usage = (
        {"asset", "meter"} <= has
        and has & {"date", "since", "until"}
        and not has & {"component", "event", "installed", "removed"}
    )
    if setting.kind and not (setting.kind is Kind.LOG and "table" in interview.answers):
        if setting.kind is Kind.LOG and could_be_usage and _is_regular(cells, roles):
            interview.warn(
                "Every row was counted as a failure, but they look like regular meter readings. If they "
                "are, give the file as usage (--usage)."
            )
        interview.understood["table"] = setting.kind
        return setting.kind
    if guess is Kind.LOG and could_be_usage and "table" not in interview.answers:
        guess = _log_or_usage(cells, roles, setting, interview)
    return Kind(interview.settle("table", guess))


def _log_or_usage(cells: pd.DataFrame, roles: Roles, setting: Setting, interview: Interview) -> Kind:
    named_log = bool(_LOG_WORDS & set(words(setting.name)))
    if is_named_usage(setting.name) or "flown" in words(roles["meter"]):
        return Kind.USAGE
    regular = _is_regular(cells, roles)
    if regular and (setting.beside_a_log or not named_log) and (len(cells) >= 6 or setting.beside_a_log):
        return Kind.USAGE
    if regular or (setting.beside_a_log and not named_log):
        options = {kind: OPTIONS["table"][kind] for kind in (Kind.LOG.value, Kind.USAGE.value)}
        interview.ask(
            "table",
            "Each row has an asset, a date and a meter. Is it a failure, or a record of usage?",
            options,
        )
    else:
        interview.inform(
            f"Each row was read as a failure. If they are meter readings, say so ({flag('table', 'usage')})."
        )
    return Kind.LOG


def _is_regular(cells: pd.DataFrame, roles: Roles) -> bool:
    """Meters are read for most assets on the same few days. Failures do not come like that."""
    assets = cells[roles["asset"]]
    dates = cells[next(roles[role] for role in ("date", "until", "since") if role in roles)]
    return (
        dates.nunique() <= len(cells) / max(2, assets.nunique() / 4)
        and not pd.concat([assets, dates], axis=1).duplicated().mean() > 0.5
    )


def find_layout(cells: pd.DataFrame, roles: Roles, interview: Interview) -> Layout:
    has = roles.keys()
    if ("installed" in has and has & {"removed", "until", "date"}) or {"since", "removed"} <= has:
        guess = Layout.INSTALLATIONS
    elif (has & _DATES and ("asset" in has or not has & {"meter", "life"})) or not has & {"meter", "life"}:
        guess = Layout.INSTALLATIONS if has & _DATES == {"installed"} else Layout.DATED
    else:
        guess = (
            Layout.BY_AGE if "asset" in has and not has & {"life", "count", "entry"} else Layout.LIFE_TABLE
        )
    if guess is Layout.INSTALLATIONS and "asset" not in has and has & {"meter", "life"}:
        guess = Layout.LIFE_TABLE
    if has & _DATES == {"since", "until"} and "layout" not in interview.answers:
        options = {
            Layout.DATED.value: "The start and end of a repair",
            Layout.INSTALLATIONS.value: "When a part was fitted and removed",
        }
        interview.ask("layout", f"What are {roles['since']} and {roles['until']}?", options)
    return Layout(interview.settle("layout", guess))


def columns_of(form: Kind | Layout, cells: pd.DataFrame, roles: Roles, interview: Interview) -> Roles:
    """The columns that this form of table uses. Asks for one that it needs and lacks."""
    needed, optional = FORMS[form]
    used: Roles = {}
    for role in (*needed, *optional):
        answered = f"column {role}" in interview.learned
        for name in (role,) if answered else _STAND_INS[form].get(role, (role,)):
            if name in roles and roles[name] not in used.values():
                used[role] = roles[name]
                break
        interview.understood[f"column {role}"] = used.get(role, NO_COLUMN)
    for role in needed:
        if role not in used:
            word = ROLE_WORDS.get(role, role)
            free = [header for header in cells if header not in used.values()] or list(cells)
            likely = date_like(cells, used) if role in _DATES else []
            interview.ask(
                f"column {role}",
                f"No {word} column was found. The columns are {listed(cells.columns, 20)}. Which one is "
                f"the {word}?",
                {header: header for header in likely + free},
            )
    return used


def ask_about_strangers(
    layout: Layout, cells: pd.DataFrame, roles: Roles, used: Roles, interview: Interview
) -> None:
    """Ask about a column with an unknown header whose cells would change what the log means."""
    suspects = {}
    if "event" not in used:
        suspects["event"] = event_like(cells, used, layout.has_dates), "say which rows are failures"
    if layout is Layout.BY_AGE and "layout" not in interview.answers:
        suspects["date"] = date_like(cells, roles), "hold the date of each event"
    if (
        layout is Layout.LIFE_TABLE
        and "layout" not in interview.answers
        and not roles.keys() & {"asset", "life", "count", "entry"}
    ):
        suspects["asset"] = (
            _possible_assets(cells, used, dated=bool(roles.keys() & _DATES)),
            "name the asset, with one row for each of its events",
        )
    for role, (headers, would) in suspects.items():
        if headers and f"column {role}" not in interview.learned:
            options = {header: f"Yes, {header}" for header in headers} | {NO_COLUMN: "No"}
            interview.ask(f"column {role}", f"Does {' or '.join(headers)} {would}?", options)


def _possible_assets(cells: pd.DataFrame, used: Roles, dated: bool) -> list[str]:
    """Unknown columns, or an id, that stand beside a date or repeat as an asset's name would."""
    unknown = [
        header
        for header in cells
        if header == used.get("id") or (header not in used.values() and not meanings(header))
    ]
    return [
        h
        for h in unknown
        if cells[h].ne("").all()
        and (dated or 1 < cells[h].nunique() < len(cells))
        and h not in date_like(cells, used)
    ]
