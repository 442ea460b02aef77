"""Print the tables of docs/asset-forecasts.md: python -m benchmarks.accuracy.asset_forecasts [real] [simulated]"""

import sys
from collections.abc import Callable
from datetime import timedelta
from functools import partial

import numpy as np
import pandas as pd
from scipy import special, stats

from benchmarks.accuracy.simulated_fleets import Random, analysis_of, steady
from benchmarks.accuracy.tables import Rows, percent, print_table
from benchmarks.fleets import fleet_names, fleets_folder, open_fleet
from core.distributions.laws import Weibull
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.asset_forecasts import asset_forecasts, asset_rates
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import silently
from dashboard.analysis.review import detection, year

YEAR = 365
ORIGINS = 4
SHORTEST_RECORD = 180  # days before an origin
SEEDS = 10
DAYS = 6 * YEAR  # of a simulated fleet, whose last year is forecast


def deviance(actual: Array, shares: Array) -> float:
    """Return the Poisson deviance of the assets' failures, when their total is shared out in these proportions."""
    return float(2 * special.rel_entr(actual, np.maximum(shares / shares.sum() * actual.sum(), 1e-9)).sum())


def next_year(analysis: Analysis, years_ago: int) -> tuple[Analysis, pd.DataFrame]:
    """Return the analysis as of an origin, and its assets' forecasts with the `actual` failures that followed."""
    assert analysis.as_of
    then = analysis.on(analysis.as_of - timedelta(YEAR * years_ago))
    actual = np.zeros(analysis.assets.ages.size)
    for component in analysis.components.values():
        spans, events = component.history.spans, component.history.events
        within = (events.day >= then.now) & (events.day < then.now + YEAR)
        actual += np.bincount(spans.asset[events.span], events.count * within, actual.size)
    return then, asset_forecasts(then, Horizon(YEAR)).table.join(then.assets.tabulate(actual=actual).named)


def scores(tables: list[pd.DataFrame]) -> tuple[float, float]:
    """Return the deviance as a ratio to that of equal shares, and the share of counts inside their bands."""
    pairs = [(table["actual"].to_numpy(), table["expected"].to_numpy()) for table in tables]
    ratio = sum(deviance(*pair) for pair in pairs) / sum(deviance(actual, np.ones(actual.size)) for actual, _ in pairs)
    return ratio, float(pd.concat(tables).eval("low <= actual <= high").mean())


def real() -> Rows:
    """Each fleet with an assets table, at up to four yearly origins."""
    yield "Fleet", "Origins", "Assets", "Rate by age", "Deviance / equal shares", "Band covers"
    ratios = []
    for name in fleet_names():
        if not (fleets_folder() / name / "assets.csv").exists() or not (analysis := open_fleet(name)).as_of:
            continue
        on_record = analysis.now - min(component.history.first_day for component in analysis.components.values())
        origins = min(ORIGINS, int((on_record - SHORTEST_RECORD) // YEAR))
        if tables := [next_year(analysis, years_ago)[1] for years_ago in range(1, origins + 1)]:
            (ratio, covered), curve = scores(tables), asset_rates(analysis).curve
            ratios.append(ratio)
            kind = f"power, β = {curve.shape:.1f}" if curve.kind == "power" else curve.kind
            yield name, origins, len(tables[0]), kind, f"{ratio:.3f}", percent(covered)
    if ratios:
        yield "Geometric mean", None, None, None, f"{stats.gmean(ratios):.3f}", None


def power_fleet(rng: Random, z: Array, shape: float = 1, life: float = 200, entering_over: float = 1000) -> Analysis:
    """Return a fleet whose asset i has had z[i] × (age / life)^shape failures by an age, on average."""
    in_service = rng.uniform(0, entering_over, z.size)
    asset = np.repeat(np.arange(z.size), rng.poisson(z * ((DAYS - in_service) / life) ** shape))
    day = in_service[asset] + (DAYS - in_service[asset]) * rng.random(asset.size) ** (1 / shape)
    return analysis_of(pd.DataFrame({"asset": asset, "day": day}), in_service, DAYS)


def _unlike(rng: Random, shape: float = 1, life: float = 200) -> Analysis:
    return power_fleet(rng, rng.gamma(3, 1 / 3, 60), shape, life)


FLEETS: dict[str, Callable[[Random], Analysis]] = {
    "like assets, constant rate": partial(power_fleet, z=np.ones(60)),
    "like assets, β = 3": partial(power_fleet, z=np.ones(60), shape=3, life=1000),
    "like assets, β = 0.6": partial(power_fleet, z=np.ones(60), shape=0.6, life=40),
    "like assets, renewed parts that wear out": steady(Weibull(500, 3), 60, 1000, DAYS),
    "like assets, renewed parts that fail early": steady(Weibull(200, 0.6), 60, 1000, DAYS),
    "one asset three times as bad": partial(power_fleet, z=np.append(3, np.ones(59))),
    "unlike assets (k = 3), constant rate": _unlike,
    "unlike assets (k = 3), β = 2": partial(_unlike, shape=2, life=600),
}


def simulated() -> Rows:
    """Fleets of 60 assets with known rates, after five years."""
    yield "Simulated fleet", "Commonest curve", "Median β", "Deviance / equal shares", "Band covers", "Any bad actor"
    for name, make in FLEETS.items():
        thens, tables = zip(*(next_year(make(np.random.default_rng(seed)), 1) for seed in range(SEEDS)), strict=True)
        curves, (ratio, covered) = [asset_rates(then).curve for then in thens], scores(list(tables))
        kinds = pd.Series([curve.kind for curve in curves]).value_counts(normalize=True)
        flagged = np.mean([bool(detection.assets_failing(year.by_asset(then, silently))) for then in thens])
        commonest, shape = f"{kinds.index[0]}, {kinds.iloc[0]:.0%}", np.median([curve.shape for curve in curves])
        yield name, commonest, float(shape), ratio, percent(covered), percent(float(flagged))


if __name__ == "__main__":
    for table in (real, simulated):
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print()
            print_table(table())
