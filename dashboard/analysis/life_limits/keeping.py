"""The failures and the cost that keeping some assets brings over the next year."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from core.numerics.arrays import Array
from core.systems.asset_limits import count_band
from dashboard.analysis.amounts import AmountForecast, amount_plan, measures
from dashboard.analysis.amounts.forecasts import jobs_over
from dashboard.analysis.amounts.shares import AssetShares, asset_shares
from dashboard.analysis.asset_forecasts import asset_forecasts, is_whole_plan
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import year_ahead, year_horizon
from dashboard.analysis.life_limits.in_service import AssetsInService


class Keeping(NamedTuple):
    """The `failures` of some assets over the next year and their maintenance `cost` if known, each with its range.

    `downtime_cost` is their downtime at the typed price of an hour, where `cost` does not hold it.
    """

    failures: float
    low: int
    high: int
    cost: float | None = None
    cost_low: float | None = None
    cost_high: float | None = None
    downtime_cost: float = 0.0


def next_year(assets: AssetsInService) -> pd.DataFrame:
    """Return each asset's share of the fleet's plan as `expected`, `low` and `high`, and the `cost` of all its work.

    The cost is the asset's share of the fleet's, as in the budget, and NaN without costs.
    """
    analysis = assets.analysis
    table = asset_forecasts(analysis, year_horizon(analysis)).table.loc[assets.names, ["expected", "low", "high"]]
    if analysis.as_of:
        return table.assign(cost=_amounts(assets, "cost"))
    return table.assign(cost=np.add(*_undated_costs(assets, table["expected"].to_numpy())))


def keeping(assets: AssetsInService) -> Keeping:
    """Return the sum of these assets' next year."""
    analysis, rates, table = assets.analysis, assets.rates, next_year(assets)
    plan, confidence = analysis.plan(year_horizon(analysis)), analysis.options.confidence
    each, mean = table["expected"].to_numpy(), float(table["expected"].sum())
    own = rates.frailty.dispersion * mean + rates.relative_variance(np.array([year_ahead(analysis)]))[:, 0] @ each**2
    # Every pair of assets shares the error of the fleet's level.
    shared = max(plan.count.variance - plan.expected, 0) / max(plan.expected, 1e-9) ** 2
    variance, whole = own + shared * (mean**2 - each @ each), bool(is_whole_plan(mean, plan))
    low, high = (plan.low, plan.high) if whole else map(int, count_band(np.array(mean), np.array(variance), confidence))
    if not analysis.as_of:
        cost, downtime = _undated_total(assets, each, variance), 0.0
    else:
        cost = amount_plan(analysis, "cost", year_horizon(analysis)) if whole else _total(assets)
        hourly = analysis.options.prices.downtime_cost.per_asset(analysis.observed.records)[assets.numbers]
        downtime = float(np.nansum(hourly * _amounts(assets, "downtime"))) if hourly.any() else 0.0
    if not cost:
        return Keeping(mean, low, high, downtime_cost=downtime)
    return Keeping(mean, low, high, cost.expected, cost.low, cost.high, downtime)


def _shares(analysis: Analysis, measure: str) -> AssetShares:
    year = year_horizon(analysis)
    key = ("shares of next year", measure, analysis.options.prices, analysis.options.confidence, analysis.changes)
    return analysis.cached(key, lambda: asset_shares(analysis, measure, jobs_over(analysis, year)))


def _amounts(assets: AssetsInService, measure: str) -> Array:
    """Return each asset's share of the next year's cost or downtime; NaN if the fleet has no such measure."""
    if not (assets.numbers.size and measure in measures(assets.analysis)):
        return np.full(assets.numbers.size, np.nan)
    return _shares(assets.analysis, measure).mean[assets.numbers]


def _total(assets: AssetsInService) -> AmountForecast | None:
    """Return the assets' cost together, as the budget gives that of a group."""
    if np.isnan(_amounts(assets, "cost")).all():
        return None
    shares = _shares(assets.analysis, "cost")
    groups = shares.table(pd.Series(np.isin(np.arange(shares.mean.size), assets.numbers).astype(int)))
    return AmountForecast(*groups.reindex([1], fill_value=0.0).loc[1, ["expected", "low", "high"]])


def _undated_costs(assets: AssetsInService, failures: Array) -> tuple[Array, Array]:
    """Return the cost of each asset's failures and that of its other work, by age. Without dates there is no budget."""
    costs, period = assets.costs, year_ahead(assets.analysis)
    if not costs:
        return failures * np.nan, failures * np.nan
    ages = assets.ages_ahead(np.array([period / 2]))
    return failures * costs.per_failure(ages)[:, 0], assets.rates.pace * period * costs.other_rate(ages)[:, 0]


def _undated_total(assets: AssetsInService, failures: Array, variance: float) -> AmountForecast | None:
    """Return the sum of `_undated_costs`, given the `variance` of the assets' total of failures."""
    if not assets.costs:
        return None
    repairs, other = _undated_costs(assets, failures)
    cost, mean = float(np.sum(repairs + other)), failures.sum()
    # Jobs are taken to scatter in cost by as much as their mean, which adds the Poisson variance once more.
    of_count = repairs.sum() ** 2 * np.log1p((variance + mean) / max(mean, 1e-6) ** 2)
    log_variance = (of_count + np.sum((assets.costs.log_sd * (repairs + other)) ** 2)) / (cost or 1) ** 2
    spread = np.sqrt(log_variance) * special.ndtri(0.5 + assets.analysis.options.confidence / 2) * np.array([-1, 1])
    low, high = (cost * np.exp(spread - log_variance / 2)).tolist()
    return AmountForecast(cost, low, max(high, cost))
