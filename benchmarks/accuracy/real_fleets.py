"""The tables that back-test the forecasts on a folder of real fleets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from itertools import groupby

import numpy as np
from scipy import stats

from benchmarks.accuracy import statsforecast_models
from benchmarks.accuracy.tables import SCORE_HEADINGS, Rows, percent, score_cells
from benchmarks.fleets import fleets_folder, open_fleet
from core.distributions.counts import Count
from core.forecasting.backtest import Trial, score
from core.forecasting.planning import fleet_forecast
from core.forecasting.planning.fleet.correlation import USUAL_CORRELATION
from core.forecasting.planning.priors import PRIORS
from dashboard.analysis.fleet import Analysis, analyze
from dashboard.analysis.track_record import PastPeriod, past_periods, replay
from data.histories import what_followed
from data.merging import load
from data.reading import SourceFile

STEP_DAYS = 91
LONGER_STEPS = {"buses": 182}  # about three failures a quarter would leave little but chance to score
FEWEST_SCORED = 20  # failures of a component; rarer ones have a table of their own
CONFIDENCE = 0.9
MISS_PENALTY = 2 / (1 - CONFIDENCE)  # of the interval score (Gneiting and Raftery, 2007)
BASELINES = ("lambda", "trailing")
RIVAL_PRIORS = {
    "as shipped": PRIORS,
    "no hedge": replace(PRIORS, hedge=0),
    "twice the hedge": replace(PRIORS, hedge=0.4),
    "less trust in ages": replace(PRIORS, age_evidence=5),
    "more trust in ages": replace(PRIORS, age_evidence=100),
    "more trust in the fit": replace(PRIORS, fitted=0.05),
    "longer swings": replace(PRIORS, swing_days=90),
    "shorter regimes": replace(PRIORS, habit_days=365),
    "no swings": replace(PRIORS, swings=((0, 1),)),
    "no drift": replace(PRIORS, drifts=((0, 1),)),
    "falls pass": replace(PRIORS, lasting_fall=0),
    "no steep wear": replace(PRIORS, steep_shapes=()),
}
RATIO_HEADINGS = tuple(f"plan / {baseline}" for baseline in BASELINES)


@dataclass(frozen=True)
class Backtest:
    """One fleet's back-test: in steps of `step` days, from the latest `origins` or all, as of so many days earlier."""

    name: str
    analysis: Analysis
    step: int
    origins: int | None = None
    days_earlier: int = 0

    @classmethod
    def of(cls, name: str, clock: str = "days", step: int | None = None, origins: int | None = None) -> "Backtest":
        analysis = open_fleet(name, "--clock", "days") if clock == "days" else open_fleet(name)
        return cls(name, analysis, step or LONGER_STEPS.get(name, STEP_DAYS), origins)

    def periods(self, rare: bool = False) -> Iterator[PastPeriod]:
        """Yield the past periods of the components with `FEWEST_SCORED` failures or more, or of the `rare` others."""
        analysis = self.analysis
        if self.days_earlier and analysis.as_of:
            analysis = analysis.on(analysis.as_of - timedelta(self.days_earlier))
        components = [c for c in analysis.components.values() if (c.history.failures < FEWEST_SCORED) == rare]
        return past_periods(components, self.step, most=self.origins)


@dataclass(frozen=True, eq=False)
class _Result:
    """A trial with the plan's whole distribution and the fleet's correlation then.

    `rates` are the failures per unit of exposure in each earlier step, scaled to the exposure of the trial's step.
    """

    trial: Trial
    count: Count
    correlation: float
    rates: list[float]

    @classmethod
    def of(cls, past: PastPeriod, step: int) -> "_Result":
        history, planner = past.component.history, past.component.planner
        edges = np.arange(history.now, history.first_day - step, -step)[::-1]
        failures, exposure = np.diff(history.failures_by(edges)), np.diff(history.exposure_by(edges))
        rates = failures[exposure > 0] / exposure[exposure > 0] * past.period.exposure
        return cls(past.trial(), planner.count(past.period), planner.fleet.correlation, rates.tolist())


@cache
def _results(test: Backtest) -> list[_Result]:
    """Return the result of each trial, oldest first."""
    return [_Result.of(past, test.step) for past in test.periods()]


def _trials(test: Backtest) -> list[Trial]:
    return [result.trial for result in _results(test)]


def _scorable(tests: Sequence[Backtest]) -> list[Backtest]:
    """Return the back-tests in which something failed. An error is undefined for the others."""
    return [test for test in tests if any(trial.actual for trial in _trials(test))]


def band_score(trials: Sequence[Trial]) -> float:
    """Return Σ(band width + MISS_PENALTY × distance of the actual count outside the band) / Σ actual."""
    low, high, actual = np.transpose([(trial.low, trial.high, trial.actual) for trial in trials])
    miss = np.maximum(low - actual, 0) + np.maximum(actual - high, 0)
    return float(np.sum(high - low + MISS_PENALTY * miss) / actual.sum())


def _error_ratios(test: Backtest) -> list[float]:
    """Return the plan's error over each baseline's."""
    errors = {key: error or np.nan for key, error in score(_trials(test)).errors.items()}
    return [errors["plan"] / errors[baseline] for baseline in BASELINES]


def _summary(tests: Sequence[Backtest]) -> list[object]:
    """Return the geometric means of the error ratios and of the band score, and the mean coverage."""
    if not tests:
        return [None] * (len(BASELINES) + 2)
    figures = [[*_error_ratios(test), band_score(_trials(test))] for test in tests]
    coverage = np.mean([score(_trials(test)).coverage or 0 for test in tests])
    return [*stats.gmean(figures), percent(float(coverage))]


def real(tests: Sequence[Backtest]) -> Rows:
    """Each method's error on each fleet."""
    yield "Fleet", *SCORE_HEADINGS
    for test in tests:
        yield test.name, *score_cells(_trials(test))


def ratios(tests: Sequence[Backtest]) -> Rows:
    """The plan's error against the baselines', and its band, by fleet and on average."""
    yield "Fleet", *RATIO_HEADINGS, "Band score", "Band covers"
    for test in _scorable(tests):
        yield test.name, *_summary([test])
    yield "Mean", *_summary(_scorable(tests))


def peers(tests: Sequence[Backtest]) -> Rows:
    """The plan beside statsforecast's models, from the same origins. See statsforecast_models.py for what it needs."""
    tests = _scorable(tests)
    by_fleet = [statsforecast_models.forecasts([(r.rates, test.step) for r in _results(test)]) for test in tests]
    if not (by_fleet and by_fleet[0]):
        yield (f"Skipped: set {statsforecast_models.PYTHON_VARIABLE} to a Python that has statsforecast.",)
        return
    errors: dict[str, list[float]] = defaultdict(list)
    for test, forecasts in zip(tests, by_fleet, strict=True):
        actual = np.array([trial.actual for trial in _trials(test)])
        ours = {key: [trial.forecasts[key] for trial in _trials(test)] for key in ("plan", *BASELINES)}
        for name, expected in (ours | forecasts).items():
            errors[name].append(np.abs(expected - actual).sum() / actual.sum())
    means = {name: stats.gmean(by_test) for name, by_test in errors.items()}
    yield "Method", *(test.name for test in tests), *(f"Over {baseline}" for baseline in BASELINES)
    for name in sorted(means, key=means.__getitem__):
        yield name, *errors[name], *(means[name] / means[baseline] for baseline in BASELINES)


def totals(tests: Sequence[Backtest]) -> Rows:
    """The band of each fleet's total, with its own correlation and with a fixed one."""
    yield "Fleet", "Origins", "Latest correlation", "Band covers", "Band score", "Fixed: covers", "Fixed: score"
    for test in tests:
        origins = [list(results) for _, results in groupby(_results(test), key=lambda result: result.trial.origin)]
        if any(len(results) > 1 for results in origins):
            own = [_total(results, results[0].correlation) for results in origins]
            fixed = [_total(results, USUAL_CORRELATION) for results in origins]
            yield test.name, len(origins), origins[-1][0].correlation, *_band_cells(own), *_band_cells(fixed)


def _total(results: Sequence[_Result], correlation: float) -> Trial:
    band = fleet_forecast((result.count for result in results), CONFIDENCE, correlation)
    return Trial("", 0, sum(result.trial.actual for result in results), band.low, band.high, {})


def _band_cells(trials: Sequence[Trial]) -> tuple[str, float]:
    return percent(float(np.mean([trial.low <= trial.actual <= trial.high for trial in trials]))), band_score(trials)


def settings(tests: Sequence[Backtest]) -> Rows:
    """The mean row of `ratios`, with other as-of dates and steps."""
    variants = {
        "Standard": tests,
        **{f"As of {days} days earlier": [replace(test, days_earlier=days) for test in tests] for days in (30, 61)},
        **{f"Steps of {days} days": [replace(test, step=days) for test in tests] for days in (30, 182)},
    }
    yield "Setting", *RATIO_HEADINGS, "Band score", "Band covers", "Worst against its better baseline"
    for title, variant in variants.items():
        if scorable := _scorable(variant):
            worst, name = max((max(_error_ratios(test)), test.name) for test in scorable)
            yield title, *_summary(scorable), f"{worst:.2f} ({name})"


def left_out(tests: Sequence[Backtest]) -> Rows:
    """Each fleet under the set of priors that does best on the other fleets. It needs two fleets or more."""
    yield "Left out", "Priors chosen on the others", *RATIO_HEADINGS
    if len(tests := _scorable(tests)) < 2:
        return
    errors = np.array([_errors_by_priors(test) for test in tests])
    relative = errors / errors[:, :1]  # to the shipped priors
    chosen = np.argmin(np.log(relative).sum(axis=0) - np.log(relative), axis=1)
    figures = [relative[i, chosen[i]] * np.array(_error_ratios(test)) for i, test in enumerate(tests)]
    for test, priors, row in zip(tests, np.array(list(RIVAL_PRIORS))[chosen], figures, strict=True):
        yield test.name, priors, *row
    yield "Geometric mean", "", *stats.gmean(figures)


def _errors_by_priors(test: Backtest) -> list[float]:
    """Return the plan's Σ|forecast − actual| under each of `RIVAL_PRIORS`."""
    forecasts, actual = [], []
    for past in test.periods():
        planners = [replace(past.component.planner, priors=priors) for priors in RIVAL_PRIORS.values()]
        forecasts.append([planner.count(past.period).mean for planner in planners])
        actual.append([past.actual])
    return list(np.abs(np.subtract(forecasts, actual)).sum(axis=0))


def small(tests: Sequence[Backtest]) -> Rows:
    """Each method's error on the components with few failures."""
    yield "Components", *SCORE_HEADINGS
    for test in tests:
        if trials := [past.trial() for past in test.periods(rare=True)]:
            yield f"{test.name}, under {FEWEST_SCORED} failures", *score_cells(trials)


def exported(tests: Sequence[Backtest]) -> Rows:
    """Each method's error on the untouched CSV exports in the folder as_exported, if there is one."""
    yield "Export", *SCORE_HEADINGS
    for path in sorted(fleets_folder().glob("as_exported/*.csv")):
        components = list(analyze(load([SourceFile.from_path(path)])).components.values())
        yield path.name, *score_cells(replay(components, STEP_DAYS, most=tests[0].origins))


def wave(tests: Sequence[Backtest]) -> Rows:
    """The start of the wave of failures in the old batch of the fleet titan_gpus, month by month."""
    yield "30 days after", "Planned", "Actual", "Chance of so many"
    for analysis in (test.analysis for test in tests if test.name == "titan_gpus"):
        for month in range(4, 10):
            then = analysis.on(date(2015, month, 1)).components["GPU old batch"]
            period, actual = what_followed(then.from_log, analysis.components[then.name].from_log, 30)
            count = then.planner.count(period)
            yield date(2015, month, 1), f"{count.mean:.1f}", actual, f"{1 - count.cdf(actual - 1):.2g}"


TABLES = {table.__name__: table for table in (real, ratios, peers, totals, settings, left_out, small, exported, wave)}
