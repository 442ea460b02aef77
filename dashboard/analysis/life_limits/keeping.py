"""The failures and the cost that keeping some assets brings over the next year."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from core.systems.asset_limits import count_band
from dashboard.analysis.asset_forecasts import asset_forecasts
from dashboard.analysis.life_limits.ages import year_ahead, year_horizon
from dashboard.analysis.life_limits.in_service import AssetsInService


class Keeping(NamedTuple):
    """The `failures` of some assets over the next year and their maintenance `cost` if known, each with its range."""

    failures: float
    low: int
    high: int
    cost: float | None
    cost_low: float | None
    cost_high: float | None


def next_year(assets: AssetsInService) -> pd.DataFrame:
    """Return each asset's share of the fleet's plan as `expected`, `low` and `high`, and what it costs.

    `cost` is that of all its work and `failure_cost` that of its failures. Both are NaN without costs.
    """
    analysis, costs, year = assets.analysis, assets.costs, year_ahead(assets.analysis)
    table = asset_forecasts(analysis, year_horizon(analysis)).table.loc[assets.names, ["expected", "low", "high"]]
    if not costs:
        return table.assign(failure_cost=np.nan, cost=np.nan)
    ages = assets.ages_ahead(np.array([year / 2]))
    of_failures = table["expected"] * costs.per_failure(ages)[:, 0]
    return table.assign(
        failure_cost=of_failures, cost=of_failures + assets.rates.pace * year * costs.other_rate(ages)[:, 0]
    )


def keeping(assets: AssetsInService) -> Keeping:
    """Return the sum of these assets' next year."""
    analysis, rates, table = assets.analysis, assets.rates, next_year(assets)
    plan, confidence = analysis.plan(year_horizon(analysis)), analysis.options.confidence
    each, mean = table["expected"].to_numpy(), float(table["expected"].sum())
    own = rates.frailty.dispersion * mean + rates.relative_variance(np.array([year_ahead(analysis)]))[:, 0] @ each**2
    # Every pair of assets shares the error of the fleet's level.
    shared = max(plan.count.variance - plan.expected, 0) / max(plan.expected, 1e-9) ** 2
    variance = own + shared * (mean**2 - each @ each)
    low, high = map(int, count_band(np.array(mean), np.array(variance), confidence))
    if not assets.costs:
        return Keeping(mean, low, high, None, None, None)
    cost = float(table["cost"].sum())
    shares = table[["cost", "failure_cost"]] / (cost or 1)
    # Jobs are taken to scatter in cost by as much as their mean, which adds the Poisson variance once more.
    of_count = shares["failure_cost"].sum() ** 2 * np.log1p((variance + mean) / max(mean, 1e-6) ** 2)
    log_variance = of_count + np.sum((assets.costs.log_sd * shares["cost"]) ** 2)
    spread = np.sqrt(log_variance) * special.ndtri(0.5 + confidence / 2) * np.array([-1, 1])
    cost_low, cost_high = (cost * np.exp(spread - log_variance / 2)).tolist()
    return Keeping(mean, low, high, cost, cost_low, max(cost_high, cost))
