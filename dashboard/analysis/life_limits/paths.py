"""Each asset's path towards its limit: its record up to today, and its forecast from there."""

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from dashboard.analysis.asset_costs import asset_costs, job_costs
from dashboard.analysis.cost_records import cost_records
from dashboard.analysis.life_limits.ages import YEAR, dates_of
from dashboard.analysis.life_limits.check import LimitCheck
from dashboard.analysis.life_limits.criteria import CountCheck
from dashboard.analysis.life_limits.in_service import AssetsInService
from dashboard.analysis.life_limits.rate_check import RateCheck

COLUMNS = ["asset", "date", "age", "value", "low", "high", "observed", "ahead"]

_POINTS = 25  # on a smooth stretch of a path
_MOST_EVENTS = 300  # of one asset; more cannot be told apart in a chart
_PERIODS = (4, 10)  # the fewest and most over which an observed rate is shown; between these, one for each year


def paths(check: LimitCheck, days_ahead: float) -> pd.DataFrame:
    """Return the `COLUMNS` of each asset's path, running on for `days_ahead`. See `AssetLimits.paths`."""
    assets, days = check.assets, np.linspace(0, days_ahead, _POINTS)
    ahead = _points(assets.today[:, None] + days, assets.ages_ahead(days), **check.ahead(days)._asdict())
    past = _counts(assets) if isinstance(check, CountCheck) else _readings(check)
    table = pd.concat([past.assign(ahead=False), ahead.assign(ahead=True)]).sort_values(["row", "ahead", "day"])
    days = table["day"].to_numpy()
    # Today is the end of the as-of date, and so belongs to that date.
    dates = dates_of(assets.analysis, np.where(days == assets.analysis.now, days - 1, days))
    return table.assign(asset=assets.names[table["row"]], date=dates).reindex(columns=COLUMNS).reset_index(drop=True)


def _points(days: Array, ages: Array, **columns: Array) -> pd.DataFrame:
    """Turn arrays of assets × days into a table with a line for each."""
    rows = np.indices(days.shape)[0]
    every = {"row": rows, "day": days, "age": ages, **columns}
    return pd.DataFrame({name: values.ravel() for name, values in every.items()})


def _counts(assets: AssetsInService) -> pd.DataFrame:
    """Return the failures so far at the start of each record, after each failure, and today."""
    failures = assets.failures
    by_asset = failures.groupby("row")["count"]
    every = np.ceil(by_asset.transform("size") / _MOST_EVENTS)
    events = failures[["row", "day", "age"]].assign(value=by_asset.cumsum())[by_asset.cumcount() % every == 0]
    start, today = assets.start[:, None], assets.today[:, None]
    first = _points(start, assets.ages_on(start), value=np.zeros(start.shape))
    last = _points(today, assets.rates.age, value=assets.rates.failures)
    table = pd.concat([first, events, last])
    return table.assign(observed=table["value"])


def _readings(check: LimitCheck) -> pd.DataFrame:
    """Return the age, or the fitted rate with the observed one, in the middle of equal periods of each record."""
    assets = check.assets
    on_record = np.max(assets.today - assets.start, initial=0)
    periods = int(np.clip(round(on_record / YEAR) if assets.analysis.as_of else 0, *_PERIODS))
    days = np.linspace(assets.start, assets.today, 2 * periods + 1, axis=1)
    ages = assets.ages_on(days)
    if not isinstance(check, RateCheck):
        return _points(days, ages, value=ages, observed=ages)
    use, observed = np.diff(assets.readings_on(days[:, ::2])), np.full(days.shape, np.nan)
    row, day, amount = _job_costs(assets) if check.costs else assets.failures[["row", "day", "count"]].to_numpy().T
    row = row.astype(int)
    share = (day - assets.start[row]) / np.maximum(assets.today - assets.start, 1e-9)[row]
    period = np.clip(share * periods, 0, periods - 1).astype(int)
    totals = np.bincount(row * periods + period, amount, use.size).reshape(use.shape)
    observed[:, 1::2] = totals / np.where(use > 0, use, np.nan)
    return _points(days, ages, value=np.where(ages == 0, np.nan, check.fitted(days)), observed=observed)


def _job_costs(assets: AssetsInService) -> Array:
    """Return the asset's row, the day and the cost of each job on these assets, with any typed prices."""
    analysis, records, costs = assets.analysis, cost_records(assets.analysis), asset_costs(assets.analysis)
    assert costs
    cost = job_costs(records, records.filled["cost"], records.filled["downtime"], costs.typed, costs.hourly)
    row, events = pd.Index(assets.numbers).get_indexer(records.jobs["asset"]), analysis.events
    day = pd.Series(events.day, events.line).groupby(level=0).first().reindex(records.jobs["line"])
    return np.stack([row, day, cost])[:, row >= 0]
