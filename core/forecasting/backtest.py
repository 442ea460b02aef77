"""The back-test: forecasts made at past dates, scored against what happened."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.forecasting.methods import METHODS, ForecastTask, LambdaMethod
from core.forecasting.planning import Planner
from core.forecasting.renewal_forecast import ForecastPeriod

FEWEST_FAILURES = 3  # on record at an origin; with fewer, a law with two parameters cannot be judged


@dataclass(frozen=True)
class Trial:
    """One component's `actual` failures in the step after day `origin`, and each method's forecast by its key.

    `low` and `high` are the plan's band.
    """

    component: str
    origin: float
    actual: int
    low: int
    high: int
    forecasts: dict[str, float]


@dataclass(frozen=True)
class Scores:
    """The summary of some trials.

    `errors` are Σ|forecast − actual| / Σ actual by method key, or None if nothing failed. `coverage` is the share
    of trials in which the plan's band held the actual count.
    """

    trials: int
    failures: int
    errors: dict[str, float | None]
    coverage: float | None


def trial(component: str, planner: Planner, period: ForecastPeriod, actual: int) -> Trial:
    """Forecast `period` by every method. A method that has no estimate is given the constant-rate forecast."""
    task = ForecastTask(planner, period)
    fallback = LambdaMethod().expected(task)
    expected = {method.key: method.expected(task) for method in METHODS}
    forecasts = {key: fallback if value is None else value for key, value in expected.items()}
    return Trial(component, period.history.now, actual, task.plan.low, task.plan.high, forecasts)


def score(trials: Sequence[Trial]) -> Scores:
    """Return each method's error over the trials, and the coverage of the plan's band."""
    failures = sum(trial.actual for trial in trials)

    def error(key: str) -> float | None:
        return sum(abs(trial.forecasts[key] - trial.actual) for trial in trials) / failures if failures else None

    covered = sum(trial.low <= trial.actual <= trial.high for trial in trials)
    errors = {method.key: error(method.key) for method in METHODS}
    return Scores(len(trials), failures, errors, covered / len(trials) if trials else None)
