"""The tables that test forecasts and estimates on simulated fleets, whose true life laws are known."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from benchmarks.accuracy import simulated_fleets as simulated
from benchmarks.accuracy.situations.advice import advice
from benchmarks.accuracy.situations.findings import findings
from benchmarks.accuracy.situations.mean_life import life
from benchmarks.accuracy.situations.plans import plans
from benchmarks.accuracy.tables import SCORE_HEADINGS, Rows, score_cells
from core.distributions.counts import Count
from core.distributions.laws import Exponential
from core.forecasting.backtest import trial
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.track_record import replay
from data.histories import what_followed


def scenarios() -> Rows:
    """Each method's error on each kind of simulated fleet."""
    yield "Simulated fleet", *SCORE_HEADINGS
    for name, (make, step) in simulated.FLEETS.items():
        fleets = [make(np.random.default_rng(seed)) for seed in range(15 if step > 30 else 45)]
        yield name, *score_cells([t for fleet in fleets for t in replay([fleet.components["Part"]], step)])


def few() -> Rows:
    """Each method's error on parts that wear out, after only a few failures."""
    yield "Failures so far", "ν", *SCORE_HEADINGS
    for nu_given, failures in product((False, True), (3, 5, 10)):
        trials = []
        for seed in range(200):
            then, later = simulated.first_failures(np.random.default_rng(seed), failures, simulated.DESIGNS[seed % 2])
            period, actual = what_followed(then.from_log, later.from_log, later.history.now - then.history.now)
            told = Component(then.name, replace(then.setup, nu_given=nu_given), then.observed)
            trials.append(trial(then.name, told.planner, period, actual))
        yield failures, "given" if nu_given else "default", *score_cells(trials)


def tails() -> Rows:
    """The chance that a Poisson count at a constant rate exceeds the plan's upper quantiles."""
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
    """Yield the share of simulated fleets for which `holds` is true, by number of failures and design."""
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
    """How often the DN law is rejected when it is true."""
    return _share_by_failures((3, 5, 7, 10), simulated.DESIGNS[:2], lambda c: c.estimate.verdict.rejected)


def intervals() -> Rows:
    """How often the 90% interval of the mean life holds the true mean."""

    def covers(component: Component) -> bool:
        return component.estimate.quantile.low <= simulated.DN_LAW.mean <= component.estimate.quantile.high

    return _share_by_failures((1, 2, 3, 5, 10, 30), simulated.DESIGNS, covers)


TABLES = {
    table.__name__: table for table in (scenarios, few, tails, rejections, intervals, plans, life, findings, advice)
}
