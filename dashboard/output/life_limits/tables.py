"""The replacement list, and replacements by year."""

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import AssetLimits
from dashboard.output import cells, text
from dashboard.output.life_limits.assets import date_range, is_set, period, ranked_assets, short_status
from dashboard.output.life_limits.terms import terms

_BRIEF = 15  # assets, which fit on a printed page under the chart


def replacement_table(limits: AssetLimits) -> pd.DataFrame:
    """Tabulate the assets in service in the order of `ranked_assets`. A column without any value is left out."""
    analysis, assets = limits.analysis, ranked_assets(limits)
    unit, ahead = text.units(analysis.unit), _ahead(analysis)
    table = {
        "Rank": np.arange(1, len(assets) + 1),
        "Asset": assets["asset"],
        **(_standing(limits, assets) if is_set(limits) else {}),
        **_record_and_forecast(analysis, assets),
        f"Age ({unit})": assets["age"].map(lambda age: cells.figure(age, 5)),
    }
    if is_set(limits):
        if limits.limit and limits.limit.criterion != "age":
            table[f"Chance of limit {ahead} (%)"] = (
                (100 * assets["chance"].where(~assets["reached"])).round().clip(0, 99)
            )
        table[f"Remaining ({unit})"] = assets["remaining"].map(cells.figure)
        notes = np.where(assets["partial"], "Ran before the log. ", "")
        notes = np.strings.add(notes, np.where(assets["extrapolated"], "Extrapolated.", ""))
        table["Note"] = pd.Series(np.strings.strip(notes)).replace("", None)
    return pd.DataFrame(table).dropna(axis="columns", how="all")


def brief_table(limits: AssetLimits) -> pd.DataFrame:
    """Tabulate the top of the replacement list, in few enough columns for a printed page or a terminal."""
    assets = ranked_assets(limits)[:_BRIEF]
    rows = [asset for _, asset in assets.iterrows()] if is_set(limits) else []
    when = {
        "Reaches the limit": pd.Series([short_status(limits, asset) for asset in rows], dtype=object),
        "Likely dates": pd.Series([date_range(asset) or None for asset in rows], dtype=object),
    }
    table = {"Asset": assets["asset"], **when, **_record_and_forecast(limits.analysis, assets)}
    return pd.DataFrame(table).dropna(axis="columns", how="all")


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


def _ahead(analysis: Analysis) -> str:
    return period(analysis).removeprefix("the ")


def _record_and_forecast(analysis: Analysis, assets: pd.DataFrame) -> dict[str, object]:
    """Return the columns that do not depend on the limit."""
    ahead = _ahead(analysis)
    return {
        "Failures": assets["failures"],
        "Rate against peers": assets["relative_rate"].round(2),
        f"Failures {ahead}": assets["expected"]
        .round(2)
        .map(lambda count: cells.figure(count, 2 if count < 100 else 3)),
        "Likely": [f"{low:,.0f} to {high:,.0f}" for low, high in zip(assets["low"], assets["high"], strict=True)],
        f"Cost {ahead}": assets["cost"].map(lambda cost: cells.figure(cost, 2)),
    }


def _standing(limits: AssetLimits, assets: pd.DataFrame) -> dict[str, object]:
    """Return the columns that hold each asset against its limit."""
    assert limits.limit
    criterion, analysis = limits.limit.criterion, limits.analysis
    words, ahead = terms(criterion, analysis.unit), ~assets["reached"] & (criterion != "age")
    due = "Due within a year" if analysis.as_of else "Due"
    states = [assets["reached"], assets["due"], assets["remaining"].isna()]
    columns = {
        "Status": np.select(states, ["Past the limit", due, "No limit ahead"], "Later"),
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
