"""Sentences and tables of the Life limits page: when assets reach their limit state."""

from collections import Counter

import pandas as pd

from core.systems.limits import Limit, LimitLife
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import REACH, asset_lives, oldest_age
from dashboard.output.life_law import law_name
from dashboard.output.text import counted, month, number, percent, rounded, units

_EXTRAPOLATED = 2  # times the oldest age on record; a longer service life rests on the laws more than on the data


def limit_words(limit: Limit, unit: str) -> str:
    """Name a limit within a sentence, such as "an MTBF of 500 hours"."""
    if limit.criterion == "failures":
        return f"{number(limit.value, 6)} failures since new"
    if limit.criterion == "mtbf":
        return f"an MTBF of {number(limit.value, 6)} {units(unit)}"
    return f"{number(1000 * limit.value, 6)} failures per 1,000 {units(unit)}"


def limit_state(analysis: Analysis, life: LimitLife) -> str:
    """State the age at which an asset reaches the limit, and which asset is first."""
    unit, limit = units(analysis.unit), limit_words(life.limit, analysis.unit)
    if not analysis.system:
        return "Nothing has failed yet, so there is no failure flow to hold against a limit."
    if life.mean is None:
        if life.highest_flow is None:
            return f"No asset reaches {limit} within {number(REACH * oldest_age(analysis), 2)} {unit}."
        when = " after running in" if life.run_in else ""
        return (
            f"Assets never age into the limit of {limit}: their flow goes no higher than "
            f"{number(1000 * life.highest_flow)} failures per 1,000 {unit}{when}."
        )
    if not life.mean:
        return f"Assets are beyond the limit of {limit} from new, and never come within it."
    reaches = f"An asset typically reaches the limit of {limit} at about {number(life.mean)} {unit}"
    assets = asset_lives(analysis, life).dropna(subset="remaining")
    past = int((assets["remaining"] == 0).sum())
    if past:
        return f"{reaches}; {past:,} of {counted(len(assets), 'asset')} {'is' if past == 1 else 'are'} older."
    if assets.empty:
        return f"{reaches}."
    first = assets.iloc[0]
    when = f"around {month(first['date'])}" if first["date"] else f"in {number(first['remaining'])} {unit}"
    return f"{reaches}; the first is {first['asset']}, {when}."


def limit_basis(analysis: Analysis, life: LimitLife) -> str:
    """State whether the limit is only a proposal, the γ-percent life, and the laws that it rests on."""
    unit, parts = units(analysis.unit), []
    if not analysis.options.limit:
        parts.append("This limit is only a proposal, until you set your own.")
    if life.mean:
        parts.append(f"{percent(life.gamma)} of assets stay within it to {number(life.gamma_life)} {unit}.")
    elif life.mean is None and life.highest_flow:
        parts.append("As parts are replaced the flow settles, so choose a lower limit, or limit the count of failures.")
    if life.mean and life.mean > _EXTRAPOLATED * oldest_age(analysis):
        parts.append(f"No asset is older than {number(oldest_age(analysis))} {unit} yet, so this is an extrapolation.")
    parts.append("Assets are placed by their age, not by their own failures." if life.mean else "")
    models = [model for item in analysis.components.values() if (model := item.estimate.model)]
    laws = ", ".join(f"{count} {title}" for title, count in Counter(model.law.title for model in models).most_common())
    if models:
        parts.append(f"Based on {law_name(models[0]) if len(models) == 1 else f'the components’ laws ({laws})'}.")
    if len(models) < len(analysis.components):
        parts.append(f"Left out for lack of a failure: {counted(len(analysis.components) - len(models), 'component')}.")
    return " ".join(filter(None, parts))


def assets_table(analysis: Analysis, life: LimitLife) -> pd.DataFrame:
    """Tabulate each asset's age, remaining life and the date on which it reaches the limit."""
    assets, unit = asset_lives(analysis, life), units(analysis.unit)
    table = {
        "Asset": assets["asset"],
        f"Age ({unit})": assets["age"].map(lambda age: rounded(age, 5)),
        f"Remaining ({unit})": assets["remaining"].map(rounded),
        "Reaches the limit": assets["date"],
    }
    return pd.DataFrame(table).dropna(axis="columns", how="all")
