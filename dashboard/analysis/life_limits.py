"""When each asset of a fleet reaches its limit state."""

from datetime import date

import numpy as np
import pandas as pd

from core.systems.limits import Limit, LimitLife, limit_life, propose_limit
from dashboard.analysis.fleet import Analysis
from data.model.days import date_of

REACH = 100  # times the oldest age on record; nothing is claimed about ages beyond it
_LAST_DAY = (date(2999, 1, 1) - date(1970, 1, 1)).days  # a later date is meaningless, and may overflow


def oldest_age(analysis: Analysis) -> float:
    """Return the greatest age on record, of an asset or of a life; 1 if there is none."""
    ages = analysis.assets.ages[analysis.assets.in_scope]
    lives = (component.history.spans.exit.max(initial=0) for component in analysis.components.values())
    return float(max([np.nanmax(ages, initial=0), *lives])) or 1.0


def fleet_life(analysis: Analysis, limit: Limit) -> LimitLife:
    """Return the limit-state life of one asset, from each component's selected law."""
    system, gamma = analysis.system, analysis.options.gamma
    if not system:
        return LimitLife(limit, gamma, None, None)
    return analysis.cached(
        ("life", limit, gamma), lambda: limit_life(system, limit, gamma, until=REACH * oldest_age(analysis))
    )


def limit_in_use(analysis: Analysis) -> Limit | None:
    """Return the user's limit, or else a proposed one that the typical asset has yet to reach."""
    if analysis.options.limit:
        return analysis.options.limit
    system, ages = analysis.system, analysis.assets.ages[analysis.assets.in_service]
    known = ages[np.isfinite(ages) & (ages > 0)]
    typical = float(np.median(known)) if known.size else oldest_age(analysis)
    return analysis.cached("proposal", lambda: propose_limit(system, typical)) if system else None


def asset_lives(analysis: Analysis, life: LimitLife) -> pd.DataFrame:
    """Each named asset in service: its `age`, what is `remaining` of the mean service life, and the `date` it ends.

    The date of an asset past its limit is when it got there, if the records show it. Soonest first.
    """
    assets, mean = analysis.assets, np.nan if life.mean is None else life.mean
    rows = assets.tabulate(age=assets.ages, day=assets.day_of_age(mean)).named[assets.table["in_service"]]
    remaining, days = mean - rows["age"].to_numpy(), rows["day"].to_numpy()
    table = {
        "asset": rows.index,
        "age": rows["age"].to_numpy(),
        "remaining": np.maximum(remaining, 0),
        "date": pd.Series([date_of(day) if day < _LAST_DAY else None for day in days], dtype=object),
    }
    return pd.DataFrame(table).iloc[np.lexsort([remaining, days])].reset_index(drop=True)


def ages_to_show(analysis: Analysis, mean_life: float | None) -> np.ndarray:
    """Return ages for a chart that covers both the oldest asset and the limit."""
    oldest = oldest_age(analysis)
    return np.linspace(0, max(1.6 * mean_life, 1.1 * oldest) if mean_life else 4 * oldest, 301)[1:]
