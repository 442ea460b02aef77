"""The replacement list, and one asset's standing in words."""

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import AssetLimits
from dashboard.output import cells, text
from dashboard.output.life_limits.terms import limit_name, terms

_NO_LIMIT_AHEAD = "No limit ahead"
_BRIEF = 15  # assets, which fit on a printed page under the chart


def is_set(limits: AssetLimits) -> bool:
    """Return whether the limit is the user's own and can be used. Otherwise assets are ranked, but get no dates."""
    return bool(limits.limit and not limits.proposed and not limits.obstacle)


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
    """Say in a few words when an asset reaches its limit; without a limit, how many failures it has had."""
    if not is_set(limits):
        return f"{asset['failures']:,} so far"
    if asset["reached"]:
        return f"past since {text.month(asset['date'])}" if asset["date"] else "past the limit"
    if asset["date"]:
        return f"around {text.month(asset['date'])}"
    if np.isnan(asset["remaining"]):
        return _NO_LIMIT_AHEAD.lower()
    return f"in {text.number(asset['remaining'], 2)} {text.units(limits.analysis.unit)}"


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


def replacement_table(limits: AssetLimits) -> pd.DataFrame:
    """Tabulate the assets in service in the order of `ranked_assets`. A column without any value is left out."""
    analysis, assets = limits.analysis, ranked_assets(limits)
    unit, ahead = text.units(analysis.unit), "next year" if analysis.as_of else period(analysis).removeprefix("the ")
    table = {
        "Rank": np.arange(1, len(assets) + 1),
        "Asset": assets["asset"],
        **(_standing(limits, assets) if is_set(limits) else {}),
        "Failures": assets["failures"],
        "Rate against peers": assets["relative_rate"].round(2),
        f"Failures {ahead}": assets["expected"]
        .round(2)
        .map(lambda count: cells.figure(count, 2 if count < 100 else 3)),
        "Likely": [f"{low:,.0f} to {high:,.0f}" for low, high in zip(assets["low"], assets["high"], strict=True)],
        f"Cost {ahead}": assets["cost"].map(lambda cost: cells.figure(cost, 2)),
        f"Age ({unit})": assets["age"].map(lambda age: cells.figure(age, 5)),
    }
    if is_set(limits):
        if limits.limit and limits.limit.criterion != "age":
            table[f"Chance {ahead} (%)"] = (100 * assets["chance"].where(~assets["reached"])).round()
        table[f"Remaining ({unit})"] = assets["remaining"].map(cells.figure)
        notes = np.where(assets["partial"], "Ran before the log. ", "")
        notes = np.strings.add(notes, np.where(assets["extrapolated"], "Extrapolated.", ""))
        table["Note"] = pd.Series(np.strings.strip(notes)).replace("", None)
    return pd.DataFrame(table).dropna(axis="columns", how="all")


def brief_table(limits: AssetLimits) -> pd.DataFrame:
    """Tabulate the top of the replacement list, in few enough columns for a printed page or a terminal."""
    assets, table = ranked_assets(limits), replacement_table(limits)
    kept = [title for title in table if title.startswith(("Asset", "Failures", "Rate", "Cost")) or title == "Likely"]
    table = table[kept]
    if is_set(limits):
        rows = [asset for _, asset in assets[:_BRIEF].iterrows()]
        table = table[:_BRIEF].copy()
        table.insert(1, "Reaches the limit", [short_status(limits, asset) for asset in rows])
        table.insert(2, "Likely dates", [date_range(asset) or None for asset in rows])
    return table[:_BRIEF].dropna(axis="columns", how="all")


def by_year_table(limits: AssetLimits) -> pd.DataFrame:
    """Tabulate the replacements: those overdue, and then each calendar year's."""
    years, as_of = limits.by_year, limits.analysis.as_of
    names = [f"Rest of {year}" if as_of and year == as_of.year else str(year) for year in years["year"]]
    table = {
        "Year": ["Already past", *names],
        "Assets with their date in it": [limits.past, *years["assets"]],
        "Replacements to budget for": [limits.past, *years["expected"].round(1)],
    }
    return pd.DataFrame(table)


def _standing(limits: AssetLimits, assets: pd.DataFrame) -> dict[str, object]:
    """Return the columns that hold each asset against its limit."""
    assert limits.limit
    criterion, analysis = limits.limit.criterion, limits.analysis
    words, ahead = terms(criterion, analysis.unit), ~assets["reached"] & (criterion != "age")
    due = "Due within a year" if analysis.as_of else "Due"
    states = [assets["reached"], assets["due"], assets["remaining"].isna()]
    columns = {
        "Status": np.select(states, ["Past the limit", due, _NO_LIMIT_AHEAD], "Later"),
        "Reaches the limit": assets["date"],
        "Likely from": assets["date_low"].where(ahead, None),
        "Likely by": assets["date_high"].where(ahead, None),
    }
    if criterion not in ("failures", "age"):
        columns[words.quantity] = (words.scale * assets["value"]).map(cells.figure)
    if criterion == "economic" or assets["limit"].nunique() > 1:
        finite = assets["limit"].where(np.isfinite(assets["limit"]))
        columns["Its limit"] = (words.scale * finite).map(
            lambda value: cells.figure(value, 3 if criterion == "economic" else 7)
        )
    return columns
