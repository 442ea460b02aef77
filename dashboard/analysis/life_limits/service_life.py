"""The service life of a typical asset, from the rate by age that the record supports."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from core.distributions.laws import DN
from core.forecasting.asset_rates import AssetRates
from core.numerics.arrays import Array
from core.systems.asset_limits import chance_of_count
from core.systems.limits import PARTS_CRITERIA, Limit, LimitLife, limit_life
from dashboard.analysis.asset_costs import asset_costs
from dashboard.analysis.asset_forecasts import asset_rates
from dashboard.analysis.cost_limits import economic_lives
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import REACH, YEAR, oldest_age
from dashboard.analysis.limit_checks import missing_for
from data.model.tables import Layout

_SEARCHED_AGES = 2000  # in equal ratios, about 1% apart
_YOUNGEST = 1e-9  # of the greatest age searched


@dataclass(frozen=True, eq=False)
class RateByAge:
    """The fleet's failures per unit of the clock, by age.

    `bins` is the record: `age`, `rate`, `low` and `high`. `curves` has `age`, the `fitted` rate of the `kind` that the
    record supports, and the `papers` renewal flow.
    """

    kind: str
    bins: pd.DataFrame
    curves: pd.DataFrame


def fleet_life(analysis: Analysis, limit: Limit) -> LimitLife:
    """Return the limit-state life of a typical asset.

    Where the record supports the papers' renewal flow, it is their result from each component's selected law.
    """
    options = analysis.options
    key = ("life", limit, options.gamma, options.limit_groups, options.prices)
    return analysis.cached(key, lambda: _fleet_life(analysis, limit))


def follows_renewal(analysis: Analysis) -> bool:
    """Return whether the typical asset follows the papers' renewal flow. A life table offers no other."""
    return analysis.fleet.layout is Layout.LIFE_TABLE or asset_rates(analysis).curve.kind == "renewal"


def rate_by_age(analysis: Analysis, until: float | None = None) -> RateByAge:
    """Return the observed and the fitted rate by age, the curves up to `until` or a little past the oldest asset."""
    rates, system, tail = asset_rates(analysis), analysis.system, (1 - analysis.options.confidence) / 2
    edges, failures, use = rates.observed_rates
    ran = use > 0
    failures, use = failures[ran], use[ran]
    bins = {
        "age": ((edges[:-1] + edges[1:]) / 2)[ran],
        "rate": failures / use,
        "low": np.nan_to_num(special.gammaincinv(failures, tail)) / use,  # the exact interval of a Poisson count
        "high": special.gammaincinv(failures + 1, 1 - tail) / use,
    }
    ages = np.linspace(0, until or 1.2 * oldest_age(analysis), 201)[1:]
    papers = system.flow(ages) if system else np.nan
    renewal = follows_renewal(analysis)
    curves = pd.DataFrame({"age": ages, "fitted": papers if renewal else rates.curve.rate(ages), "papers": papers})
    return RateByAge("renewal" if renewal else rates.curve.kind, pd.DataFrame(bins), curves)


def without_running_in(analysis: Analysis, ages: Array) -> Array:
    """Return the share of the typical rate at each age that is not running-in.

    Running-in is the part of a young asset's rate that passes before its first year of use is over.
    """
    young, shares = analysis.cached("running-in", lambda: _lasting_shares(analysis))
    return np.nan_to_num(np.interp(ages, young, shares), nan=1.0)


def _lasting_shares(analysis: Analysis) -> tuple[Array, Array]:
    """Return ages up to the end of running-in, and at each the least rate still to come as a share of its own."""
    rates, system, oldest = asset_rates(analysis), analysis.system, oldest_age(analysis)
    pace = rates.pace[rates.pace > 0]
    end = min(YEAR * float(np.median(pace)), oldest) if analysis.as_of and pace.size else oldest / 4
    ages = np.geomspace(end * 1e-6, end, 200)
    flow = rates.curve.rate(ages)
    if rates.curve.kind == "renewal" and not (system and any(part.law.nu > 1 for part in system.parts)):
        return ages, np.ones_like(ages)  # a fall after a peak of wear is not running-in
    return ages, np.divide(np.minimum.accumulate(flow[::-1])[::-1], flow, out=np.ones_like(flow), where=flow > 0)


def _fleet_life(analysis: Analysis, limit: Limit) -> LimitLife:
    system, gamma, until = analysis.system, analysis.options.gamma, REACH * oldest_age(analysis)
    if limit.criterion == "age":
        return LimitLife(limit, gamma, limit.value, limit.value)
    if not system or missing_for(analysis, limit):
        return LimitLife(limit, gamma, None, None)
    if limit.criterion in PARTS_CRITERIA and follows_renewal(analysis):
        return limit_life(system, limit, gamma, until)
    if limit.criterion == "economic":
        return LimitLife(
            limit, gamma, min(economic_lives(analysis, limit), key=lambda group: group.label).life.age, None
        )
    curve, ages = asset_rates(analysis).curve, np.geomspace(_YOUNGEST * until, until, _SEARCHED_AGES)
    if limit.criterion == "failures":
        return _count_life(asset_rates(analysis), ages, limit, gamma)
    flow = curve.rate(ages)
    lasting = flow * without_running_in(analysis, ages)
    if limit.flow is None:
        costs = asset_costs(analysis)
        mean = _first_age(ages, costs[analysis.assets.in_scope].typical(ages, lasting), limit.value) if costs else None
        return LimitLife(limit, gamma, mean, None)
    mean = _first_age(ages, lasting, limit.flow)
    gamma_life = mean and mean * float(DN(1, system.root_n_law.nu).quantile(1 - gamma))
    run_in = 0.0 if mean == 0 or flow[0] < limit.flow else _first_age(ages, 1 / flow, 1 / limit.flow) or 0.0
    return LimitLife(limit, gamma, mean, gamma_life, float(lasting.max()), run_in)


def _count_life(rates: AssetRates, ages: Array, limit: Limit, gamma: float) -> LimitLife:
    """Find the age at which the expected count reaches the limit, and that by which a share 1 − γ of assets do."""
    expected = rates.curve.cumulative(ages)
    variance = rates.frailty.dispersion * expected + expected**2 / rates.frailty.shape
    mean = _first_age(ages, expected, limit.value)
    gamma_life = _first_age(ages, chance_of_count(limit.value, expected, variance), 1 - gamma)
    return LimitLife(limit, gamma, mean, None if mean is None else gamma_life)


def _first_age(ages: Array, values: Array, limit: float) -> float | None:
    """Return the first age at which `values` reach `limit`, interpolating on log scales; None if they never do."""
    if not np.any(values >= limit):
        return None
    first = int(np.argmax(values >= limit))
    if not first:
        return 0.0
    around = slice(first - 1, first + 1)
    return float(np.exp(np.interp(np.log(limit), np.log(np.maximum(values[around], 1e-300)), np.log(ages[around]))))
