"""The one list of settings. A row here is a keyword argument of the API and a flag of the commands.

Its checked value reaches `scope_of` and `options_of` in `dashboard.analysis.settings` under the same name.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

from dashboard.analysis.review import PERIODS
from dashboard.api import validation
from data.model.allowed import ALLOWED, NU_RANGE
from data.model.notes import InputError

LIMIT_PREFIX = "limit_"  # a setting named limit_X is the limit state with criterion X; only one may be given


class Topic(Enum):
    """A group of settings that a function or command takes as a whole. The value is its heading in --help."""

    FLEET = "what the files do not say"  # `fleetlife import` saves these with the fleet
    SELECTION = "which records to use"
    FORECAST = "the forecast"
    LIMIT = "the limit state of one asset"
    REVIEW = "the review"
    BACKTEST = "the back-test"


@dataclass(frozen=True)
class SettingKeyword:
    """A keyword and its flag. The check of a `repeated` one takes a list."""

    name: str
    check: validation.Check
    metavar: str
    help: str
    repeated: bool = False


def _choice(name: str, choices: Collection[str], text: str) -> SettingKeyword:
    return SettingKeyword(name, validation.one_of(choices), "{" + ",".join(choices) + "}", text)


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
    Topic.LIMIT: (
        SettingKeyword("limit_flow", validation.positive, "X", "most failures per unit of the clock"),
        SettingKeyword("limit_mtbf", validation.positive, "X", "least time between failures"),
        SettingKeyword("limit_failures", validation.positive, "N", "most failures since new"),
        SettingKeyword("gamma", validation.share, "P", "chance of staying within the limit (default 0.9)"),
    ),
    Topic.REVIEW: (
        _choice("period", PERIODS, "of the review (default week)"),
        SettingKeyword("protection", validation.share, "P", "chance that spares suffice (default 0.95)"),
    ),
    Topic.BACKTEST: (
        SettingKeyword("step", validation.days, "DAYS", "days from one forecast to the next (default 91d)"),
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
    limits = [name for name in values if name.startswith(LIMIT_PREFIX)]
    if len(limits) > 1:
        raise validation.InvalidArgument(limits[1], f"an asset has one limit state, and {limits[0]} is given too")
    if limits:
        values["limit"] = {"criterion": limits[0].removeprefix(LIMIT_PREFIX), "value": values.pop(limits[0])}
    if "late_log" in values:
        values["complete_from_service"] = None  # clears the first release's form of late_log="no"
    return values


def checked_value(name: str, check: validation.Check, given: Any) -> Any:
    """Return one argument's value, or raise an InputError that names the argument."""
    try:
        return check(given)
    except (ValueError, InputError) as error:
        raise validation.InvalidArgument(name, str(error).rstrip(".")) from None
