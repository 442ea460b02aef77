"""The one list of settings. A row here is a keyword argument of the API and a flag of the commands.

Its checked value reaches `scope_of` and `options_of` in `dashboard.analysis.settings` under the same name.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

from dashboard.analysis.review import PERIODS
from dashboard.api import checks
from data.model.allowed import NU_RANGE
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
class Setting:
    """A keyword and its flag. The check of a `repeated` one takes a list."""

    name: str
    check: checks.Check
    metavar: str
    help: str
    repeated: bool = False


def _choice(name: str, choices: Collection[str], text: str) -> Setting:
    return Setting(name, checks.one_of(choices), "{" + ",".join(choices) + "}", text)


check_nu = checks.number("a scatter from {} to {}".format(*NU_RANGE), lambda nu: NU_RANGE[0] <= nu <= NU_RANGE[1])

SETTINGS = {
    Topic.FLEET: (
        Setting("fleet_size", checks.whole, "N", "units in all, failed or not"),
        Setting("in_service", checks.whole, "N", "units in service today"),
        Setting("meter", checks.positive, "X", "reading reached, in a log without dates"),
        Setting("records_from", lambda day: checks.day(day).isoformat(), "DATE", "the log is complete from here"),
        _choice(
            "late_log",
            ("assume", "warn", "no"),
            "if the log seems to begin after its assets did: assume so (the default), only warn, or no, it does not",
        ),
        _choice("clock", ("meter", "days"), "count life in the log's meter readings, or in days"),
        _choice("histories_end", ("last-event",), "end each undated history at its last event"),
        Setting("nu", check_nu, "NU", "scatter of the DN law (default 0.8)"),
        Setting("confidence", checks.share, "P", "of intervals and bands (default 0.9)"),
    ),
    Topic.SELECTION: (
        Setting("as_of", checks.day, "DATE", "use nothing later than this day"),
        Setting("group", str, "NAME", "only the assets of this group"),
        Setting("only", checks.pairs, "ATTRIBUTE=VALUE", "only such assets, as in Depot=Denver", repeated=True),
    ),
    Topic.FORECAST: (
        Setting(
            "horizon",
            checks.horizon,
            "HORIZON",
            "90d for days (the default), or a bare number in the clock's unit for each unit in service",
        ),
    ),
    Topic.LIMIT: (
        Setting("limit_flow", checks.positive, "X", "most failures per unit of the clock"),
        Setting("limit_mtbf", checks.positive, "X", "least time between failures"),
        Setting("limit_failures", checks.positive, "N", "most failures since new"),
        Setting("gamma", checks.share, "P", "chance of staying within the limit (default 0.9)"),
    ),
    Topic.REVIEW: (
        _choice("period", PERIODS, "of the review (default week)"),
        Setting("protection", checks.share, "P", "chance that spares suffice (default 0.95)"),
    ),
    Topic.BACKTEST: (
        Setting("step", checks.days, "DAYS", "days from one forecast to the next (default 91d)"),
        Setting("min_failures", checks.whole, "N", "only components with N failures or more"),
    ),
}


def checked(given: Mapping[str, Any], *topics: Topic) -> dict[str, Any]:
    """Return the settings in the form that a stored fleet keeps. A value of None counts as not given.

    Raises InputError for a name outside these topics, or a value that cannot be used.
    """
    known = {setting.name: setting for topic in topics for setting in SETTINGS[topic]}
    checks.require_known(given, known)
    values = {name: checked_value(name, known[name].check, v) for name, v in given.items() if v is not None}
    limits = [name for name in values if name.startswith(LIMIT_PREFIX)]
    if len(limits) > 1:
        raise checks.InvalidArgument(limits[1], f"an asset has one limit state, and {limits[0]} is given too")
    if limits:
        values["limit"] = {"criterion": limits[0].removeprefix(LIMIT_PREFIX), "value": values.pop(limits[0])}
    if "late_log" in values:
        values["complete_from_service"] = None  # clears the first release's form of late_log="no"
    return values


def checked_value(name: str, check: checks.Check, given: Any) -> Any:
    """Return one argument's value, or raise an InputError that names the argument."""
    try:
        return check(given)
    except (ValueError, InputError) as error:
        raise checks.InvalidArgument(name, str(error).rstrip(".")) from None
