"""The one list of settings. A row here is a keyword argument of the API and a flag of the commands.

Its checked value reaches `scope_of` and `options_of` in `dashboard.analysis.settings` under the same name.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum
from typing import Any

from dashboard.analysis.cost_records import cost_records
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.limit_checks import require_usable
from dashboard.analysis.limit_settings import BY_GROUP, LIMIT_KEYWORDS, GroupAmount, groups_of
from dashboard.analysis.review import PERIODS
from dashboard.api import planned_changes, validation
from data.model.allowed import ALLOWED, NU_RANGE
from data.model.attributes import assets_with
from data.model.notes import InputError, Remedy
from data.model.tables import fold

CRITERIA = {keyword: criterion for criterion, keyword in LIMIT_KEYWORDS.items()}  # only one may be given


class Topic(Enum):
    """A group of settings that a function or command takes as a whole. The value is its heading in --help."""

    FLEET = "what the files do not say"  # `fleetlife import` saves these with the fleet
    SELECTION = "which records to use"
    FORECAST = "the forecast"
    PLAN = "planned changes"
    SPARES = "spares"
    LIMIT = "the limit state of one asset"
    COSTS = "limits by age and cost, and prices"
    REVIEW = "the review"
    BUDGET = "the budget"
    BACKTEST = "the back-test"


BUDGET_TOPICS = (Topic.FLEET, Topic.SELECTION, Topic.PLAN, Topic.BUDGET)


@dataclass(frozen=True)
class SettingKeyword:
    """A keyword and its flag. The check of a `repeated` one takes a list.

    One that is `by_group` is an amount that groups of assets may have their own values of.
    """

    name: str
    check: validation.Check
    metavar: str
    help: str
    repeated: bool = False
    by_group: bool = False


def _choice(name: str, choices: Collection[str], text: str) -> SettingKeyword:
    return SettingKeyword(name, validation.one_of(choices), "{" + ",".join(choices) + "}", text)


def _dated(name: str, check: validation.Check, value: str, text: str) -> SettingKeyword:
    return SettingKeyword(name, planned_changes.dated(check), f"{value}[@DATE]", text, repeated=True)


def _amount(name: str, text: str, check: validation.Check = validation.positive, metavar: str = "X") -> SettingKeyword:
    return SettingKeyword(name, validation.by_group(check), metavar, text, by_group=True)


check_nu = validation.number("a scatter from {} to {}".format(*NU_RANGE), ALLOWED["nu"].accepts)

SETTINGS = {
    Topic.FLEET: (
        SettingKeyword("fleet_size", validation.whole, "N", "units in all, failed or not"),
        SettingKeyword("in_service", validation.whole, "N", "units in service today"),
        SettingKeyword("meter", validation.positive, "X", "reading reached, in a log without dates"),
        SettingKeyword(
            "records_from", lambda day: validation.day(day).isoformat(), "DATE", "the log is complete from here"
        ),
        _choice(
            "late_log",
            ("assume", "warn", "no"),
            "if the log seems to begin after its assets did: assume so (the default), only warn, or no, it does not",
        ),
        _choice("clock", ("meter", "days"), "count life in the log's meter readings, or in days"),
        _choice("histories_end", ("last-event",), "end each undated history at its last event"),
        SettingKeyword("nu", check_nu, "NU", "scatter of the DN law (default 0.8)"),
        SettingKeyword("confidence", validation.share, "P", "of intervals and bands (default 0.9)"),
    ),
    Topic.SELECTION: (
        SettingKeyword("as_of", validation.day, "DATE", "use nothing later than this day"),
        SettingKeyword("group", str, "NAME", "only the assets of this group"),
        SettingKeyword(
            "only", validation.pairs, "ATTRIBUTE=VALUE", "only such assets, as in Depot=Denver", repeated=True
        ),
    ),
    Topic.FORECAST: (
        SettingKeyword(
            "horizon",
            validation.horizon,
            "HORIZON",
            "90d for days (the default), or a bare number in the clock's unit for each unit in service",
        ),
    ),
    Topic.PLAN: (
        _dated("add_assets", planned_changes.assets, "N", "new assets that will join"),
        _dated("retire", planned_changes.name, "ASSET", "an asset that will retire"),
        _dated("retire_oldest", planned_changes.assets, "N", "so many of the oldest assets will retire"),
        _dated(
            "future_use", planned_changes.percent_of_today, "PERCENT", "of today's use, such as 120 for a fifth more"
        ),
        SettingKeyword(
            "change_every",
            planned_changes.intervals,
            "COMPONENT=X",
            "a new schedule: 600d for days, a bare number in the clock's unit, or 0 for none",
            repeated=True,
        ),
    ),
    Topic.SPARES: (SettingKeyword("protection", validation.share, "P", "chance that spares suffice (default 0.95)"),),
    Topic.LIMIT: (
        _amount("limit_flow", "most failures per unit of the clock"),
        _amount("limit_mtbf", "least time between failures"),
        _amount("limit_failures", "most failures since new", metavar="N"),
        SettingKeyword("gamma", validation.share, "P", "chance of staying within the limit (default 0.9)"),
    ),
    Topic.COSTS: (
        _amount("limit_age", "greatest age, in the clock's unit"),
        _amount("limit_cost", "most maintenance cost per unit of the clock"),
        _amount("purchase_price", "of a new asset; the limit state is then the economic life"),
        _amount("resale_value", "of an asset when it is replaced (default 0)", validation.not_negative),
        _amount("failure_cost", "of one failure, in place of the log's costs", validation.not_negative),
        SettingKeyword(
            "planned_cost",
            validation.positive,
            "X",
            "of a scheduled change; with --failure-cost, gives replacement advice",
        ),
        _amount("downtime_cost", "of an hour out of service (default 0)", validation.not_negative),
        SettingKeyword("discount_rate", validation.yearly_rate, "P", "a year, such as 0.08 (default 0)"),
    ),
    Topic.REVIEW: (_choice("period", PERIODS, "of the review (default week)"),),
    Topic.BUDGET: (
        SettingKeyword("fiscal_start", validation.month, "MONTH", "in which the year begins (default January)"),
    ),
    Topic.BACKTEST: (
        SettingKeyword("step", validation.days, "DAYS", "days from one forecast to the next (default 91d)"),
        _choice(
            "origins",
            ("steps", "calendar"),
            "whole steps back from the as-of date (default), or calendar periods as on the Failures page",
        ),
        SettingKeyword("min_failures", validation.whole, "N", "only components with N failures or more"),
    ),
}


def checked(given: Mapping[str, Any], *topics: Topic) -> dict[str, Any]:
    """Return the settings in the form that a stored fleet keeps. A value of None counts as not given.

    Raises InputError for a name outside these topics, or a value that cannot be used.
    """
    known = {setting.name: setting for topic in topics for setting in SETTINGS[topic]}
    validation.require_known(given, known)
    values = {name: checked_value(name, known[name].check, v) for name, v in given.items() if v is not None}
    limits = [name for name in values if name in CRITERIA]
    if len(limits) > 1:
        raise validation.InvalidArgument(limits[1], f"an asset has one limit state, and {limits[0]} is given too")
    for name in [name for name in values if known[name].by_group]:
        values |= _usual_and_groups(name, values[name])
    if limits:
        values["limit"] = {"criterion": CRITERIA[limits[0]], "value": values.pop(limits[0])}
    if "late_log" in values:
        values["complete_from_service"] = None  # clears the first release's form of late_log="no"
    return values


def require_fit(analysis: Analysis, given: Mapping[str, Any]) -> None:
    """Raise InputError if checked settings name a group that the fleet lacks, or a limit that it cannot support.

    So too for one of the two costs of replacement advice without the other.
    """
    _require_both_costs(analysis, given)
    _require_names(given, "retire", analysis.assets.all_names, "an asset")
    _require_names(given, "change_every", list(analysis.components), "a component")
    for name in (key.removesuffix(BY_GROUP) for key in given if key.endswith(BY_GROUP)):
        for group in groups_of(given, name):
            checked_value(name, lambda pair: assets_with(analysis.fleet.attributes, [pair]), group[:2])
    if analysis.options.limit and {"limit", *(setting.name for setting in SETTINGS[Topic.COSTS])} & set(given):
        require_usable(analysis, analysis.options.limit)


def _require_names(given: Mapping[str, Any], setting: str, names: Collection[str], what: str) -> None:
    """Refuse a planned change to an asset or a component that the fleet does not have."""
    known = {fold(name): name for name in names} if given.get(setting) else {}
    for name, *_ in given.get(setting) or ():
        if fold(name) not in known:
            near = "".join(f"; the nearest name is {known[key]}" for key in get_close_matches(fold(name), known, n=1))
            raise validation.InvalidArgument(setting, f"'{name}' is not {what} of this fleet{near}")


def _require_both_costs(analysis: Analysis, given: Mapping[str, Any]) -> None:
    """Refuse a cost that would have no effect. That of a failure also serves a limit, or a log without costs."""
    options, prices = analysis.options, analysis.options.prices
    if "planned_cost" in given and not prices.failure_cost.usual:
        raise InputError("Replacement advice needs the cost of a failure too, above 0.", Remedy("failure_cost", "X"))
    if given.get("failure_cost") and not (prices.planned_cost or options.limit) and _has_failure_costs(analysis):
        raise InputError(
            "The log has costs, so the cost of a failure does nothing by itself. Add a limit, or for replacement "
            "advice the cost of a planned change.",
            Remedy("planned_cost", "X"),
        )


def _has_failure_costs(analysis: Analysis) -> bool:
    return cost_records(analysis).recorded("cost", failures_only=True)


def _usual_and_groups(name: str, amounts: list[GroupAmount]) -> dict[str, Any]:
    """Return the two stored settings of an amount. Together they replace whatever was stored for it."""
    usual = [item.amount for item in amounts if not item.attribute]
    if not usual and name in CRITERIA:
        raise validation.InvalidArgument(name, "give it once more as a plain number, for the assets in no such group")
    groups = [list(item) for item in amounts if item.attribute]
    return {name: usual[-1] if usual else None, name + BY_GROUP: groups or None}


def checked_value(name: str, check: validation.Check, given: Any) -> Any:
    """Return one argument's value, or raise an InputError that names the argument."""
    try:
        return check(given)
    except (ValueError, InputError) as error:
        raise validation.InvalidArgument(name, str(error).rstrip(".")) from None
