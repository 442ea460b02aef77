"""Each asset's own failure rate and forecast, and their sum, which is the fleet's plan."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.distributions.counts import Forecast
from core.forecasting.asset_rates import AssetModel, AssetPeriods, AssetRates, fit_assets
from core.forecasting.asset_rates.periods import period_edges
from core.forecasting.asset_rates.renewal_shape import renewal_shape
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from core.systems.asset_limits import count_band
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE, RUNNING, SERVICE

_COLUMNS = ("line", "asset", "kind", "day", "count")

_TABLE_TYPES = {
    "age": float,
    "failures": int,
    "cost": float,
    "downtime": float,
    "relative_rate": float,
    "expected": float,
    "low": int,
    "high": int,
}


@dataclass(frozen=True, eq=False)
class AssetForecasts:
    """A `table` of the named assets in service, and the failures planned for all other assets.

    The table is indexed by name. `age`, `failures`, `cost` and `downtime` are as on record; the last two cover all
    work on the asset, and are NaN if the log gives none. `relative_rate` is the asset's rate as a multiple of its
    peers' at the same age and use. `expected`, `low` and `high` are its failures over the horizon.
    """

    table: pd.DataFrame
    unassigned_expected: float


def asset_model(analysis: Analysis) -> AssetModel:
    """Return the model of every asset in scope, retired and unnamed ones included, in the order of their numbers."""

    def compute() -> AssetModel:
        record = asset_periods(analysis)
        estimates = [component.estimate for component in analysis.components.values()]
        renewal = renewal_shape(estimates, record.oldest) if record.aged.any() else None
        return fit_assets(record, renewal, _groups(analysis))

    return analysis.cached("asset model", compute)


def asset_rates(analysis: Analysis) -> AssetRates:
    """Return the rates of the named assets in service, in the order of their names."""
    return asset_model(analysis).rates[_listed(analysis)[analysis.assets.in_scope]]


def asset_forecasts(analysis: Analysis, horizon: Horizon | None = None) -> AssetForecasts:
    """Share the fleet's plan among its assets, in proportion to what the model expects of each."""
    period = horizon or analysis.horizon
    return analysis.cached(("asset forecasts", period), lambda: _forecasts(analysis, period))


def is_whole_plan(expected: Array | float, plan: Forecast) -> Array:
    """Return whether an asset, or a group, has all of the plan's failures. Its range is then the plan's."""
    return np.isclose(expected, plan.expected, rtol=1e-9, atol=0) & (plan.expected > 0)


def failure_log(analysis: Analysis) -> pd.DataFrame:
    """Return the failures of the named assets in service, by asset and day.

    The columns are the asset's `row` in `asset_rates`, then `day`, `age`, `count`, `cost` and `downtime`.
    """

    def compute() -> pd.DataFrame:
        observed, listed, failures = analysis.observed, _listed(analysis), counted_failures(analysis)
        failures = failures[listed[failures["asset"]]]
        asset, day, line = (failures[name].to_numpy() for name in ("asset", "day", "line"))
        table = {
            "row": np.cumsum(listed)[asset] - 1,
            "day": day,
            "age": np.maximum(observed.clock.at(asset, day) - observed.meter_when_new[asset], 0),
            "count": failures["count"].to_numpy(),
        } | {name: analysis.fleet.log[name].to_numpy()[line] for name in ("cost", "downtime")}
        return pd.DataFrame(table).iloc[np.lexsort([day, asset])].reset_index(drop=True)

    return analysis.cached("failure log", compute)


def counted_failures(analysis: Analysis) -> pd.DataFrame:
    """Return the `line`, `asset` number, `day` and `count` of each failure that the components count."""
    events = _counted_events(analysis)
    return events[events["kind"] == FAILURE]


def asset_periods(analysis: Analysis, edges: Array | None = None) -> AssetPeriods:
    """Return the ages and failures of the assets in scope, between `edges` that end now; by default, of all time."""
    observed, dated = analysis.observed, analysis.as_of is not None
    numbers = np.flatnonzero(analysis.assets.in_scope)
    start, stop, new = observed.start[numbers], observed.stop[numbers], observed.meter_when_new[numbers]
    if edges is None:
        edges = period_edges(start.min(initial=analysis.now), analysis.now, dated)
    readings = observed.clock.at(numbers, np.clip(edges[:, None], start, stop))
    ages = np.maximum.accumulate(np.maximum(readings - np.where(np.isnan(new), readings[0], new), 0))

    failures = counted_failures(analysis)
    failures = failures[failures["day"] >= edges[0]]
    period = np.searchsorted(edges[1:-1], failures["day"], "right" if dated else "left")
    cell = period * numbers.size + np.searchsorted(numbers, failures["asset"])
    counts = np.bincount(cell, failures["count"], (edges.size - 1) * numbers.size).reshape(edges.size - 1, -1)
    pace = (observed.clock.pace * observed.in_service)[numbers]
    return AssetPeriods(edges, ages, counts.astype(float), np.isfinite(new), observed.count[numbers], pace, dated)


def _listed(analysis: Analysis) -> Array:
    """Return, by asset number, whether the asset is named and in service."""
    return analysis.assets.in_service & analysis.observed.records.is_named


def _counted_events(analysis: Analysis) -> pd.DataFrame:
    """Return the removals that the components count, and the service work on the assets in scope."""

    def compute() -> pd.DataFrame:
        observed, work = analysis.observed, analysis.observed.records.events_of("")
        on_record = (work.day >= observed.start[work.asset]) & (work.day < observed.stop[work.asset])
        on_record |= analysis.as_of is None
        parts = [work[(work.kind == SERVICE) & analysis.assets.in_scope[work.asset] & on_record]]
        parts += [item.events[item.events.kind < RUNNING] for item in analysis.components.values()]
        return pd.DataFrame({name: np.concatenate([getattr(part, name) for part in parts]) for name in _COLUMNS})

    return analysis.cached("counted events", compute)


def _groups(analysis: Analysis) -> dict[str, Array]:
    """Return each attribute's group number for the assets in scope; −1 where it is blank."""
    attributes, unnamed = analysis.assets.attributes, np.full(int(analysis.assets.in_scope[-1]), -1)
    numbered = {name: pd.factorize(values.where(values != ""))[0] for name, values in attributes.items()}
    # An attribute with a value for nearly every asset, such as a serial number, forms no groups.
    return {
        str(name): np.append(groups, unnamed)
        for name, groups in numbered.items()
        if 2 <= groups.max(initial=-1) + 1 <= np.sum(groups >= 0) / 2
    }


def _forecasts(analysis: Analysis, horizon: Horizon) -> AssetForecasts:
    observed, in_scope, listed = analysis.observed, analysis.assets.in_scope, _listed(analysis)
    plan = analysis.plan(horizon).expected
    if not listed.any():  # as in a life table; fitting the model would take a third of the whole analysis
        nobody = analysis.assets.all_names[:0].rename("asset")
        return AssetForecasts(pd.DataFrame(index=nobody, columns=list(_TABLE_TYPES)).astype(_TABLE_TYPES), plan)
    rates = asset_model(analysis).rates
    if horizon.in_days:
        days = np.full((len(rates), 1), horizon.amount)
    else:
        days = horizon.amount / np.where(rates.pace > 0, rates.pace, np.inf)[:, None]
    served, of_present = _served(analysis.with_horizon(horizon))
    days = np.maximum(days * served[in_scope, None], 1e-9)
    weights = rates.expected(days)[:, 0] * (observed.count * analysis.assets.in_service * (served > 0))[in_scope]
    rows = listed[in_scope]
    expected = of_present * weights[rows] / max(weights.sum(), 1e-300)
    variance = rates.frailty.dispersion * expected + rates.relative_variance(days)[rows, 0] * expected**2
    low, high = count_band(expected, variance, analysis.options.confidence)
    alone = is_whole_plan(expected, whole := analysis.plan(horizon))
    low, high = np.where(alone, whole.low, low), np.where(alone, whole.high, high)
    table = {
        "age": analysis.assets.ages[listed],
        "failures": rates.failures[rows].round().astype(int),
        "cost": _total(analysis, "cost")[listed],
        "downtime": _total(analysis, "downtime")[listed],
        "relative_rate": rates.relative_rate[rows],
        "expected": expected,
        "low": low.astype(int),
        "high": high.astype(int),
    }
    names = analysis.assets.all_names[np.flatnonzero(listed)].rename("asset")
    everything_assigned = weights.any() and not weights[~rows].any() and of_present == plan
    return AssetForecasts(pd.DataFrame(table, names), 0.0 if everything_assigned else float(plan - expected.sum()))


def _served(analysis: Analysis) -> tuple[Array, float]:
    """Return each asset's use ahead over that of a whole period at today's pace, and the plan for today's assets."""
    future, horizon, days = analysis.future, analysis.horizon, analysis.days_ahead
    present, plan = future.without_joining, analysis.plan().expected
    if not future.changes_within(days):
        return np.ones(future.size), plan
    if future.joined_by(days):
        plan = min(plan, sum(c.failures_in(c.period(horizon, present)).mean for c in analysis.components.values()))
    steady = analysis.observed.count * analysis.observed.clock.pace * days
    return present.use(days) / np.maximum(steady, 1e-300), plan


def _total(analysis: Analysis, column: str) -> Array:
    """Return the sum of a column of the log by asset number; NaN if no counted row has a value."""
    events, size = _counted_events(analysis), analysis.observed.count.size
    values = analysis.fleet.log[column].to_numpy()[events["line"]]
    return np.bincount(events["asset"], np.nan_to_num(values), size) + (np.nan if np.isnan(values).all() else 0)
