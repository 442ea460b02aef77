"""Every table of docs/accuracy.md: python -m benchmarks.accuracy [TABLE…]"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks import simulated_fleets as simulated
from core.distributions.counts import Count, Forecast
from core.distributions.laws import Exponential
from core.forecasting.backtest import FEWEST_FAILURES, METHODS, Scores, score, trial
from core.forecasting.planning import Planner, total
from core.forecasting.planning.priors import PRIORS
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis, analyze
from dashboard.analysis.track_record import replay
from data.histories import what_followed
from data.merging import load
from data.model.days import day_ending
from data.reading import SourceFile

Rows = Iterator[Sequence[object]]  # the heading first
Case = tuple[Component, ForecastPeriod, int]  # a component at an origin, the work that followed, and its failures

SHARED = Path(__file__).parents[2] / "shared" / "fleets"
FLEETS = {  # folder, tables and step
    "buses, calendar": ("buses", ("log", "assets"), 182),
    "buses, miles": ("buses", ("log", "assets", "usage"), 182),
    "cluster_18": ("cluster_18", ("log", "assets"), 91),
    "cluster_20": ("cluster_20", ("log", "assets"), 91),
    "excavators": ("excavators", ("log", "assets"), 91),
    "titan_gpus": ("titan_gpus", ("log",), 91),
}
SHARES = np.array([0.1, 0.1, 0.2, 0.2, 0.2, 0.2])  # of each in an average: the buses count once
RIVALS = {
    "as shipped": PRIORS,
    "no hedge": replace(PRIORS, hedge=0),
    "twice the hedge": replace(PRIORS, hedge=0.4),
    "less trust in ages": replace(PRIORS, age_evidence=5),
    "more trust in ages": replace(PRIORS, age_evidence=100),
    "more trust in the fit": replace(PRIORS, fitted=0.05),
    "longer swings": replace(PRIORS, swing_days=90),
    "fickle habits": replace(PRIORS, habit_days=365),
    "no swings": replace(PRIORS, swings=((0, 1),)),
    "no drift": replace(PRIORS, drifts=((0, 1),)),
}


@cache
def real_fleet(name: str) -> Analysis:
    folder, tables, _ = FLEETS[name]
    return analyze(load([SourceFile.from_path(SHARED / folder / f"{table}.csv") for table in tables]))


def large(analysis: Analysis) -> list[Component]:
    return [component for component in analysis.components.values() if component.history.failures >= 20]


@cache
def scores_of(name: str, step: int | None = None, earlier: int = 0) -> Scores:
    analysis = real_fleet(name)
    return score(replay(large(analysis.on(analysis.as_of - timedelta(earlier))), step or FLEETS[name][2]))


def origins(analysis: Analysis, step: int) -> Iterator[list[Case]]:
    """What `replay` tries at each origin, for tables that need more of a plan than its mean and band."""
    components = large(analysis)
    for origin in np.arange(analysis.now - step, min(c.history.first_day for c in components), -step):
        ready = [c for c in components if c.history.failures_by(np.array([origin]))[0] >= FEWEST_FAILURES]
        then = analysis.on(day_ending(origin)).components if ready else {}
        cases = [(then[c.name], *what_followed(then[c.name].from_log, c.from_log, step)) for c in ready]
        yield [case for case in cases if case[1].exposure > 0]


def against(scores: Sequence[Scores], baseline: str) -> Array:
    return np.array([each.errors["plan"] / each.errors[baseline] for each in scores])


def geometric_mean(ratios: Array, shares: Array = SHARES) -> float:
    return float(np.exp(np.average(np.log(ratios), weights=shares)))


def summary(scores: Sequence[Scores]) -> list[object]:
    constant, trailing = against(scores, "lambda"), against(scores, "trailing")
    worst = np.maximum(constant, trailing)
    coverage = SHARES @ [each.coverage for each in scores]
    named = f"{worst.max():.2f} ({list(FLEETS)[worst.argmax()]})"
    return [geometric_mean(constant), geometric_mean(trailing), named, f"{coverage:.0%}"]


def errors(scores: Scores) -> list[object]:
    return [scores.trials, scores.failures, *scores.errors.values(), f"{scores.coverage:.0%}"]


ERRORS = ("Trials", "Failures", *METHODS, "Band covers")


def real() -> Rows:
    yield "Fleet", *ERRORS
    for name in FLEETS:
        yield name, *errors(scores_of(name))


def settings() -> Rows:
    yield "Setting", "plan / lambda", "plan / trailing", "Worst against its better baseline", "Band covers"
    yield "As above", *summary([scores_of(name) for name in FLEETS])
    for days in (30, 61):
        yield f"As of {days} days earlier", *summary([scores_of(name, earlier=days) for name in FLEETS])
    for step in (30, 182):
        yield f"Steps of {step} days", *summary([scores_of(name, step) for name in FLEETS])


def left_out() -> Rows:
    """Each fleet under the rival set of priors that does best on the other four."""
    ratios = np.array([_rival_errors(name) for name in FLEETS])
    ratios /= [[scores_of(name).errors["lambda"]] for name in FLEETS]
    folders = np.array([folder for folder, _, _ in FLEETS.values()])
    chosen = [int(np.argmin((SHARES * (folders != folder)) @ np.log(ratios))) for folder in folders]
    constant = ratios[np.arange(len(FLEETS)), chosen]
    shipped = [scores_of(name) for name in FLEETS]
    trailing = constant * against(shipped, "trailing") / against(shipped, "lambda")
    yield "Left out", "Priors chosen on the others", "plan / lambda", "plan / trailing"
    yield from zip(FLEETS, np.array(list(RIVALS))[chosen], constant, trailing, strict=True)
    yield "Geometric mean", "", geometric_mean(constant), geometric_mean(trailing)


def _rival_errors(name: str) -> Array:
    cases = [case for cases in origins(real_fleet(name), FLEETS[name][2]) for case in cases]
    misses = [
        [abs(Planner(then.estimate, priors).count(outlook).mean - actual) for then, outlook, actual in cases]
        for priors in RIVALS.values()
    ]
    return np.sum(misses, axis=1) / sum(actual for _, _, actual in cases)


def small() -> Rows:
    yield "Components", *ERRORS
    for name in ("cluster_18", "cluster_20", "excavators"):
        components = [c for c in real_fleet(name).components.values() if c.history.failures < 20]
        yield f"{name}, under 20 failures", *errors(score(replay(components, 91)))


def exported() -> Rows:
    yield "Export", *ERRORS
    for file in ("wind_farm_failures.csv", "excavator_work_orders.csv"):
        analysis = analyze(load([SourceFile.from_path(SHARED / "as_exported" / file)]))
        yield file, *errors(score(replay(list(analysis.components.values()), 91)))


def totals() -> Rows:
    yield "Fleet", "Origins", "Band covers", "If components were independent"
    for name in ("cluster_18", "cluster_20", "excavators"):
        covered = []
        for cases in filter(None, origins(real_fleet(name), 91)):
            plans = [(then.planner, then.planner.count(outlook)) for then, outlook, _ in cases]
            counts = total(plans), Count.total(count for _, count in plans)
            bands = [Forecast(count.mean, count, 0.9) for count in counts]
            covered.append([band.low <= sum(case[2] for case in cases) <= band.high for band in bands])
        yield name, len(covered), *(f"{share:.0%}" for share in np.mean(covered, axis=0))


def wave() -> Rows:
    """The start of the wave of failures in Titan's old batch, month by month."""
    analysis = real_fleet("titan_gpus")
    yield "30 days after", "Planned", "Actual", "Chance of so many"
    for month in range(4, 10):
        then = analysis.on(date(2015, month, 1)).components["GPU old batch"]
        outlook, actual = what_followed(then.from_log, analysis.components[then.name].from_log, 30)
        count = then.planner.count(outlook)
        yield date(2015, month, 1), f"{count.mean:.1f}", actual, f"{1 - count.cdf(actual - 1):.2g}"


def scenarios() -> Rows:
    yield "Simulated fleet", *ERRORS
    for name, (make, step) in simulated.FLEETS.items():
        fleets = [make(np.random.default_rng(seed)) for seed in range(15 if step > 30 else 45)]
        yield name, *errors(score([t for fleet in fleets for t in replay([fleet.components["Part"]], step)]))


def few() -> Rows:
    yield "Failures so far", *ERRORS
    for failures in (3, 5, 10):
        trials = []
        for seed in range(200):
            then, later = simulated.first_failures(np.random.default_rng(seed), failures, simulated.DESIGNS[seed % 2])
            outlook, actual = what_followed(then.from_log, later.from_log, later.history.now - then.history.now)
            trials.append(trial(then.name, then.planner, outlook, actual))
        yield failures, *errors(score(trials))


def tails() -> Rows:
    """At a constant rate the count is Poisson, so the chance of passing the plan's quantile is exact."""
    yield "Failures a month", "Days", "Past 95%", "Past 99%", "Past 99.9%", "Doubled rate past 99%"
    for monthly in (0.5, 5, 50):
        make = simulated.steady(Exponential(500 * 30 / monthly), 500, 0, days=730)
        components = [make(np.random.default_rng(seed)).components["Part"] for seed in range(60)]
        for days in (7, 30):
            counts = [component.plan(Horizon(days)).count for component in components]
            passed = [
                1 - Count.of(factor * monthly * days / 30).cdf([c.quantile(share) for c in counts]).mean()
                for factor, share in ((1, 0.95), (1, 0.99), (1, 0.999), (2, 0.99))
            ]
            yield f"{monthly:g}", days, *(f"{100 * share:.2g}%" if share < 0.1 else f"{share:.0%}" for share in passed)


def _share_by_failures(failures: Sequence[int], designs: Sequence[str], holds: Callable[[Component], bool]) -> Rows:
    yield "Failures", *designs
    for seen in failures:
        runs = [
            [
                holds(simulated.first_failures(np.random.default_rng([seen, seed]), seen, design)[0])
                for seed in range(200)
            ]
            for design in designs
        ]
        yield seen, *(f"{share:.1%}" for share in np.mean(runs, axis=1))


def rejections() -> Rows:
    return _share_by_failures((3, 5, 7, 10), simulated.DESIGNS[:2], lambda c: c.estimate.verdict.rejected)


def intervals() -> Rows:
    def covers(component: Component) -> bool:
        return component.estimate.quantile.low <= simulated.DN_LAW.mean <= component.estimate.quantile.high

    return _share_by_failures((1, 2, 3, 5, 10, 30), simulated.DESIGNS, covers)


ON_REAL_FLEETS = (real, settings, left_out, small, exported, totals, wave)
ON_SIMULATED_FLEETS = (scenarios, few, tails, rejections, intervals)


def show(rows: Rows) -> None:
    for number, row in enumerate(rows):
        cells = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
        if not number:
            print("|---" * len(cells) + "|")


def main(names: Sequence[str]) -> None:
    tables = {table.__name__: table for table in (*ON_REAL_FLEETS, *ON_SIMULATED_FLEETS)}
    if not set(names) <= set(tables):
        sys.exit(f"The tables are: {', '.join(tables)}.")
    for name in names or tables:
        print(f"\n{name}\n")
        if tables[name] in ON_REAL_FLEETS and not SHARED.is_dir():
            print("Skipped: it needs the public fleets in ../shared/fleets.")
        else:
            show(tables[name]())


if __name__ == "__main__":
    main(sys.argv[1:])
