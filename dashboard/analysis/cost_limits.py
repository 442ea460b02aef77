"""Limits on cost: the economic life that follows from a purchase price, and the cost at which each asset is due."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from core.forecasting.asset_rates import FleetCurve
from core.maintenance.costs import AmountByAge, fit_amount
from core.maintenance.economic_life import EconomicLife, economic_life
from core.numerics.arrays import Array
from core.systems.limits import Limit
from dashboard.analysis.asset_costs import AssetCosts, asset_costs, job_costs
from dashboard.analysis.asset_forecasts import asset_rates
from dashboard.analysis.cost_records import CostRecords, cost_records
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.limit_checks import use_per_year

COST_REACH = 10  # times the oldest age on record; no economic life is claimed beyond it
_DRAWS = 128  # alternative cost curves behind the range of an economic life
_DRIFT_SD = 0.3  # of the power of age beyond the oldest asset, where the record says nothing
_GROUP_PRIOR_JOBS = 10  # a group's cost level is drawn towards the fleet's as if by this many jobs


class PricedGroup(NamedTuple):
    """The economic `life` of the `assets` (numbers) that share their prices. `label` is "" for those in no group.

    `rising` is whether their cost per unit of use is higher at the oldest age on record than at half of it.
    """

    label: str
    price: float
    life: EconomicLife
    rising: bool
    assets: Array


def cost_limits(analysis: Analysis, limit: Limit) -> Array:
    """Return the cost per unit of use at which each asset is due under a cost or economic limit; infinite if never."""
    if limit.criterion == "cost":
        return analysis.limit_values(limit)
    due = np.full(analysis.assets.ages.size, np.inf)
    for group in economic_lives(analysis, limit):
        due[group.assets] = group.life.due_cost
    return due


def economic_lives(analysis: Analysis, limit: Limit) -> list[PricedGroup]:
    """Return the economic life of each set of assets with the same prices. Empty without costs or known ages."""
    key = ("economic lives", analysis.limit_amounts(limit), analysis.options.prices, analysis.options.confidence)
    return analysis.cached(key, lambda: _economic_lives(analysis, limit))


def _economic_lives(analysis: Analysis, limit: Limit) -> list[PricedGroup]:
    costs, records, prices = asset_costs(analysis), cost_records(analysis), analysis.options.prices
    oldest = float(np.nanmax(analysis.assets.ages[analysis.assets.in_scope], initial=0))
    interest = math.log1p(prices.discount_rate) / use_per_year(analysis) if prices.discount_rate else 0.0
    if not (costs and oldest and math.isfinite(interest)):
        return []
    curve, fleet = asset_rates(analysis).curve, analysis.observed.records
    spent = job_costs(records, records.filled["cost"], records.filled["downtime"], costs.typed, costs.hourly)
    groups = _price_groups(analysis, limit)
    levels = _group_levels(records, spent, costs, curve.rate(np.nan_to_num(records.age, nan=oldest / 2)), groups)
    price, resale = analysis.limit_values(limit), prices.resale_value.per_asset(fleet)
    whole = _uncertainty(fit_amount(records.per_use(spent)), curve)

    def priced(label: str, assets: Array) -> PricedGroup:
        level, variance = levels[label]
        own, first = costs[assets], assets[0]

        def cost_rate(ages: Array) -> Array:
            return level * own.typical(ages, curve.rate(ages)) * _alternatives(whole, variance, oldest, ages)

        confidence, (half, full) = analysis.options.confidence, cost_rate(np.array([oldest / 2, oldest]))[0]
        life = economic_life(cost_rate, price[first], COST_REACH * oldest, resale[first], interest, confidence)
        return PricedGroup(label, float(price[first]), life, bool(full > half * (1 + 1e-6)), assets)

    return [priced(label, assets) for label, assets in groups.items()]


def _price_groups(analysis: Analysis, limit: Limit) -> dict[str, Array]:
    """Return the numbers of the assets in scope, by the groups for which they have prices, such as "Model X"."""
    prices, members = analysis.options.prices, np.flatnonzero(analysis.assets.in_scope)
    settings = (analysis.limit_amounts(limit), prices.resale_value, prices.failure_cost, prices.downtime_cost)
    numbers = np.column_stack([amounts.group_numbers(analysis.observed.records)[members] for amounts in settings])
    groups = {}
    for row in np.unique(numbers, axis=0):
        named = [amounts.groups[number] for amounts, number in zip(settings, row, strict=True) if number >= 0]
        label = ", ".join(dict.fromkeys(f"{group.attribute} {group.value}" for group in named))
        groups[label] = members[(numbers == row).all(axis=1)]
    return groups


def _group_levels(
    records: CostRecords, spent: Array, costs: AssetCosts, failure_rate: Array, groups: dict[str, Array]
) -> dict[str, tuple[float, float]]:
    """Return each group's cost relative to the fleet's at the same ages and prices, and the variance of its log."""
    paid, jobs = records.total(spent).sum(axis=1), records.total(spent > 0).sum(axis=1)
    expected = np.zeros(paid.size)
    for assets in groups.values():
        expected[assets] = np.sum(
            records.use[assets] * costs[assets].typical(records.age, failure_rate)[assets], axis=1
        )
    expected *= paid.sum() / max(expected.sum(), 1e-300)
    prior = _GROUP_PRIOR_JOBS * paid.sum() / max(jobs.sum(), 1) or 1.0

    def level(assets: Array) -> tuple[float, float]:
        share = expected[assets].sum() / max(expected.sum(), 1e-300)
        ratio = max(paid[assets].sum() + prior, 0) / (expected[assets].sum() + prior)
        scatter = np.sum((paid - ratio * expected)[assets] ** 2) / max(paid[assets].sum() + prior, prior) ** 2
        return ratio, (1 - share) * max(scatter, 1 / (jobs[assets].sum() + _GROUP_PRIOR_JOBS))

    return {label: level(assets) for label, assets in groups.items()}


def _uncertainty(whole: AmountByAge, curve: FleetCurve) -> AmountByAge:
    """Return the fit of all costs with variances no less than those of the failure rate, on which the result rests."""
    level, slope = max(whole.level_variance, curve.level_variance), max(whole.slope_variance, curve.exponent_variance)
    return replace(whole, level_variance=level, slope_variance=slope)


def _alternatives(whole: AmountByAge, group_variance: float, oldest: float, ages: Array) -> Array:
    """Return factors on a cost curve: a row of ones, then rows with other levels and slopes that the record allows."""
    evenly = special.ndtri((np.arange(_DRAWS) + 0.5) / _DRAWS)
    normal = np.random.default_rng(0).permuted(np.tile(evenly[:, None], 3), axis=0)
    level, slope, drift = np.vstack([np.zeros(3), normal]).T[:, :, None]
    log_factor = level * math.sqrt(whole.level_variance + group_variance)
    log_factor = log_factor + slope * math.sqrt(whole.slope_variance) * np.log(
        np.maximum(ages, whole.youngest) / whole.reference
    )
    return np.exp(log_factor + drift * _DRIFT_SD * np.log(np.maximum(ages / oldest, 1)))
