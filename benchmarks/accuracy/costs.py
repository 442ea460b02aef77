"""A year's cost band on simulated fleets, and the cost forecast against last year's spend on real ones.

`python -m benchmarks.accuracy.costs [--seeds N] [SCENARIO …]` prints the first table, or some of its rows.
"""

from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from benchmarks.accuracy.real_fleets import Backtest
from benchmarks.accuracy.tables import Rows, percent, print_table
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.amounts import actual_amounts, amount_plan, last_year, measures
from dashboard.analysis.amounts.fleet_use import YEAR, use_between
from dashboard.analysis.fleet import Analysis
from dashboard.api import load_fleet
from data.model.days import day_ending

SEEDS, FUTURES = 20, 200
_TODAY = date(2025, 12, 31)
_SERVICE_DAYS, _SERVICE_COST = 120, 250
# Weibull scale in days, shape and mean cost: from frequent and cheap to rare and dear.
_COMPONENTS = ((300, 1.0, 150), (450, 1.5, 600), (700, 2.5, 900), (900, 1.0, 1500), (3500, 2.0, 6000))


@dataclass(frozen=True)
class CostScenario:
    """A fleet whose `assets` entered service over the three years before its last `years`, with lognormal costs.

    `scatter` is the standard deviation of log costs, `rise` the yearly rise in prices, and `wander` the standard
    deviation of the yearly step in the log of a factor on all failure rates.
    """

    assets: int = 60
    years: float = 3
    scatter: float = 0.6
    rise: float = 0.0
    wander: float = 0.0
    step: float = 0.0  # a lasting rise in prices, a year ago
    blank: float = 0.0  # the share of costs that the log omits
    typo: bool = False  # a cost of the last year is 100 times too high


SCENARIOS = {
    "steady": CostScenario(),
    "small": CostScenario(assets=8),
    "large": CostScenario(assets=300),
    "heavy_tail": CostScenario(scatter=1.5),
    "rising_prices": CostScenario(rise=0.06),
    "price_step": CostScenario(step=0.3),
    "wandering_rate": CostScenario(wander=0.15),
    "blank_costs": CostScenario(blank=0.3),
    "typo": CostScenario(typo=True),
}


def simulate(scenario: CostScenario, seed: int) -> tuple[Analysis, Array]:
    """Return the analysis of one fleet's log, and the true cost of its next year in each of many futures."""
    rng = np.random.default_rng(seed)
    born = -YEAR * (scenario.years + 3 * rng.random(scenario.assets))
    days = np.arange(np.floor(born.min()), 1)
    steps = rng.normal(0, scenario.wander / YEAR**0.5, days.size)
    worked = np.cumsum(np.exp(np.cumsum(steps) - steps.sum()))  # lives run on a clock that the factor speeds up
    worked -= worked[-1]
    ahead = np.exp(np.cumsum(rng.normal(0, scenario.wander / YEAR**0.5, (FUTURES, YEAR)), axis=1)).sum(axis=1)

    def costs(mean: float, day: Array) -> Array:
        usual = mean * (1 + scenario.rise) ** (day / YEAR) * (1 + scenario.step * (day > -YEAR))
        return usual * rng.lognormal(-(scenario.scatter**2) / 2, scenario.scatter, day.shape)

    rows, future = [], np.zeros(FUTURES)
    for number, (scale, shape, mean) in enumerate(_COMPONENTS):
        fitted = np.interp(born, days, worked)
        times = fitted[:, None] + np.cumsum(scale * rng.weibull(shape, (born.size, 80)), axis=1)
        day = np.interp(times[times < 0], worked, days)
        rows.append((np.nonzero(times < 0)[0], day, f"Part {number}", "failure", costs(mean, day)))
        age = -np.maximum(np.where(times < 0, times, -np.inf).max(axis=1), fitted)
        due = scale * ((age / scale) ** shape + rng.exponential(size=(FUTURES, age.size))) ** (1 / shape) - age
        while (fails := due < ahead[:, None]).any():
            future += np.sum(fails * costs(mean, np.minimum(due, YEAR)), axis=1)
            due = due + scale * rng.weibull(shape, due.shape)
    visits = born[:, None] + _SERVICE_DAYS * np.arange(1, 40)
    rows.append(
        (np.nonzero(visits < 0)[0], visits[visits < 0], "", "service", costs(_SERVICE_COST, visits[visits < 0]))
    )
    future += costs(_SERVICE_COST, np.tile(visits[(visits >= 0) & (visits < YEAR)], (FUTURES, 1))).sum(axis=1)
    return _analysis(scenario, rng, rows, born), future


def _analysis(scenario: CostScenario, rng: np.random.Generator, rows: list[tuple], born: Array) -> Analysis:
    def dates(days: Array) -> pd.Index:
        return pd.Timestamp(_TODAY) + pd.to_timedelta(np.floor(np.asarray(days)) + 1, "D")

    names = ("asset", "day", "component", "event", "cost")
    log = pd.concat([pd.DataFrame(dict(zip(names, row, strict=True))) for row in rows], ignore_index=True)
    if scenario.typo:
        log.loc[rng.choice(log.index[(log["day"] > -YEAR) & (log["event"] == "failure")]), "cost"] *= 100
    log["cost"] = log["cost"].round(2).mask(rng.random(len(log)) < scenario.blank)
    log = log.assign(date=dates(log.pop("day")), asset="A" + log["asset"].astype(str)).sort_values("date")
    assets = pd.DataFrame({"asset": [f"A{number}" for number in range(born.size)], "in_service": dates(born)})
    return load_fleet(log, assets=assets).analysis({"as_of": _TODAY})


def _outcome(scenario: CostScenario, seed: int) -> list[float]:
    analysis, future = simulate(scenario, seed)
    plan = amount_plan(analysis, "cost", Horizon(YEAR))
    assert plan
    errors = [np.abs(guess - future).mean() for guess in (plan.expected, last_year(analysis, "cost").logged)]
    return [
        future.mean(),
        plan.expected,
        *errors,
        plan.high - plan.low,
        np.mean(future < plan.low),
        np.mean(future > plan.high),
    ]


def cost_bands(names: Iterable[str] = SCENARIOS, seeds: int = SEEDS) -> Rows:
    """How often the 90% band of a year's cost holds a simulated year."""
    yield "Scenario", "Forecast / truth", "Error", "Last year's error", "Band width", "Below", "Above", "Band covers"
    misses = []
    for name in names:
        truth, plan, *sizes, below, above = np.mean([_outcome(SCENARIOS[name], seed) for seed in range(seeds)], axis=0)
        shares = [*(size / truth for size in sizes), below, above, 1 - below - above]
        yield f"`{name}`", float(plan / truth), *map(percent, shares)
        misses.append((below, above))
    below, above = np.mean(misses, axis=0)
    yield "All", *[None] * 4, *map(percent, (below, above, 1 - below - above))


def real_costs(tests: Sequence[Backtest]) -> Rows:
    """The error of a year's cost forecast and of last year's spend, from origins a quarter apart."""
    yield "Fleet", "Origins", "Fleet ahead", "Forecast's error", "Last year's error", "Band covers"
    for test in (test for test in tests if "cost" in measures(test.analysis)):
        analysis = test.analysis
        begin = analysis.observed.start[analysis.assets.in_scope].min()
        rows = [_year_from(analysis, origin) for origin in np.arange(analysis.now - YEAR, begin + YEAR, -91)]
        if not rows:
            continue
        actual, expected, low, high, before, planned_use, past_use, use = np.array(rows).T
        for title, ours, theirs in (("as it was then", 1, 1), ("as it turned out", use / planned_use, use / past_use)):
            errors = (
                float(np.abs(guess - actual).sum() / actual.sum()) for guess in (expected * ours, before * theirs)
            )
            yield (
                test.name,
                len(rows),
                title,
                *errors,
                percent(np.mean((low * ours <= actual) & (actual <= high * ours))),
            )


def _year_from(analysis: Analysis, origin: float) -> list[float]:
    """Return the next year's real cost, its forecast and band, last year's, and the planned, past and real use."""
    then, edges = analysis.replayed(day_ending(origin)), origin + np.array([-YEAR, 0, YEAR])
    plan = amount_plan(then, "cost", Horizon(YEAR))
    assert plan
    before, actual = (period.logged for period in actual_amounts(analysis, "cost", edges))
    return [
        actual,
        plan.expected,
        plan.low,
        plan.high,
        before,
        use_between(then, edges)[1],
        *use_between(analysis, edges),
    ]


if __name__ == "__main__":
    parser = ArgumentParser("python -m benchmarks.accuracy.costs", description=cost_bands.__doc__)
    parser.add_argument("names", nargs="*", metavar="SCENARIO", help=", ".join(SCENARIOS))
    parser.add_argument("--seeds", type=int, default=SEEDS, metavar="N", help="fleets for each scenario")
    args = parser.parse_args()
    print_table(cost_bands(args.names or SCENARIOS, args.seeds))
