"""The order of the assets, and one asset's standing in words."""

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import AssetLimits
from dashboard.output import text
from dashboard.output.life_limits.terms import limit_name


def is_set(limits: AssetLimits) -> bool:
    """Return whether the limit is the user's own and can be used. Otherwise assets are ranked, but get no dates."""
    limit = limits.limit
    return bool(
        limit and not (limits.proposed or limits.obstacle) and (limits.analysis.system or limit.criterion == "age")
    )


def ranked_assets(limits: AssetLimits) -> pd.DataFrame:
    """Return the assets, the most urgent first; without a limit, those with the most failures ahead."""
    if is_set(limits):
        return limits.table
    return limits.table.sort_values(["expected", "failures"], ascending=False, kind="stable", ignore_index=True)


def period(analysis: Analysis) -> str:
    """Name the time that the list looks ahead: "the next year", or in a log without dates the horizon."""
    return "the next year" if analysis.as_of else text.ahead(analysis.horizon, analysis.unit)


def likely(low: float, high: float) -> str:
    """Format a range to follow an estimate, such as "(likely 3 to 9)"."""
    return f"(likely {text.number(low)} to {text.number(high)})"


def short_status(limits: AssetLimits, asset: pd.Series) -> str:
    """Say in a few words when an asset reaches its limit, which must be set."""
    if asset["reached"]:
        return f"past since {text.month(asset['date'])}" if asset["date"] else "past the limit"
    if asset["date"]:
        return f"around {text.month(asset['date'])}"
    if np.isnan(asset["remaining"]):
        return "no limit ahead"
    return f"in {text.number(asset['remaining'])} {text.units(limits.analysis.unit)}"


def date_range(asset: pd.Series) -> str:
    """Format the range of an asset's date, such as "Mar 2027 to Jan 2029"; empty if it has none."""
    low, high = asset["date_low"], asset["date_high"]
    if asset["reached"] or not low or low == high:
        return ""
    return f"{text.month(low)} to {text.month(high)}" if high else f"{text.month(low)} or later"


def asset_story(limits: AssetLimits, asset: pd.Series) -> str:
    """State an asset's record, its rate against its peers, its next year, and when it reaches its limit."""
    analysis, rate = limits.analysis, asset["relative_rate"]
    cost = "" if np.isnan(asset["cost"]) else f", and about {text.number(asset['cost'], 2)} in costs"
    record = "since the log began" if asset["partial"] else "on record"
    story = (
        f"{asset['asset']} has {text.counted(asset['failures'], 'failure')} {record}, and is estimated to fail at "
        f"{text.number(rate, 2)} times the rate of its peers at the same age and use. In {period(analysis)} expect "
        f"{text.failures(asset['expected'])} more {likely(asset['low'], asset['high'])}{cost}."
    )
    if not (limits.limit and is_set(limits)):
        return story
    limit = limit_name(limits.limit, analysis.unit, bool(analysis.options.limit_groups), "its")
    if asset["reached"]:
        past = f"reached {limit} in {text.month(asset['date'])}" if asset["date"] else f"is past {limit}"
        return f"{story} It {past}."
    if np.isnan(asset["remaining"]):
        return f"{story} The record shows no limit ahead for it."
    spread = f" (likely {date_range(asset)})" if date_range(asset) else ""
    beyond = ", by when it is older than any asset on record" if asset["extrapolated"] else ""
    return f"{story} It reaches {limit} {short_status(limits, asset)}{spread}{beyond}."
