"""The back-test: forecasts made at past dates, scored against what happened."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.distributions.counts import Forecast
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


@dataclass(frozen=True, eq=False)
class MethodForecasts:
    """The `plan` for one period with its band, and the failures `expected` by each method's key."""

    plan: Forecast
    expected: dict[str, float]

    def trial(self, component: str, origin: float, actual: int) -> Trial:
        """Return these forecasts beside the failures that followed."""
        return Trial(component, origin, actual, self.plan.low, self.plan.high, self.expected)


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


def forecast_by_every_method(planner: Planner, period: ForecastPeriod) -> MethodForecasts:
    """Forecast `period` by every method. A method that has no estimate is given the constant-rate forecast."""
    task = ForecastTask(planner, period)
    fallback = LambdaMethod().expected(task)
    expected = {method.key: method.expected(task) for method in METHODS}
    return MethodForecasts(task.plan, {key: fallback if value is None else value for key, value in expected.items()})


def trial(component: str, planner: Planner, period: ForecastPeriod, actual: int) -> Trial:
    """Forecast `period` by every method, and set the `actual` failures beside it."""
    return forecast_by_every_method(planner, period).trial(component, period.history.now, actual)


def score(trials: Sequence[Trial]) -> Scores:
    """Return each method's error over the trials, and the coverage of the plan's band."""
    failures = sum(trial.actual for trial in trials)

    def error(key: str) -> float | None:
        return sum(abs(trial.forecasts[key] - trial.actual) for trial in trials) / failures if failures else None

    covered = sum(trial.low <= trial.actual <= trial.high for trial in trials)
    errors = {method.key: error(method.key) for method in METHODS}
    return Scores(len(trials), failures, errors, covered / len(trials) if trials else None)
