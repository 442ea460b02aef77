"""The track record: forecasts made at past dates, scored against what happened."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.distributions.counts import Forecast
from core.distributions.laws import Weibull
from core.estimation.fits import fit
from core.forecasting.planning import Planner
from core.forecasting.renewal_forecast import ForecastPeriod

METHODS = ("plan", "quantile", "weibull", "lambda", "trailing")
FEWEST_FAILURES = 3  # known at an origin, for it to be tried
_TRAILING_STEPS = 4


@dataclass(frozen=True)
class Trial:
    """Each method's forecast for one step after the day `origin` ends; `low` and `high` belong to the plan."""

    component: str
    origin: float
    actual: int
    low: int
    high: int
    forecasts: dict[str, float]


@dataclass(frozen=True)
class Scores:
    """`errors` are Σ|forecast − actual| / Σ actual, None if nothing failed. `coverage` is that of the plan's band."""

    trials: int
    failures: int
    errors: dict[str, float | None]
    coverage: float | None


def trial(component: str, planner: Planner, outlook: ForecastPeriod, actual: int) -> Trial:
    """Where a method has no estimate, the constant rate stands in for it."""
    estimate, history = planner.estimate, outlook.history
    count = planner.count(outlook)
    plan = Forecast(count.mean, count, estimate.confidence)
    constant = outlook.exposure / estimate.field_mtbf if estimate.field_mtbf else 0.0
    window = history.now - np.array([_TRAILING_STEPS * outlook.days, 0])
    failures, exposure = np.diff(history.failures_by(window))[0], np.diff(history.exposure_by(window))[0]
    weibull = fit(Weibull, estimate.evidence)
    forecasts = {
        "plan": plan.expected,
        "quantile": outlook.expected(estimate.quantile.law) if estimate.quantile.law else constant,
        "weibull": outlook.expected(weibull.law) if weibull else constant,
        "lambda": constant,
        "trailing": float(failures / exposure * outlook.exposure) if exposure > 0 else constant,
    }
    return Trial(component, history.now, actual, plan.low, plan.high, forecasts)


def score(trials: Sequence[Trial]) -> Scores:
    failures = sum(trial.actual for trial in trials)
    errors = {
        method: sum(abs(trial.forecasts[method] - trial.actual) for trial in trials) / failures if failures else None
        for method in METHODS
    }
    covered = sum(trial.low <= trial.actual <= trial.high for trial in trials)
    return Scores(len(trials), failures, errors, covered / len(trials) if trials else None)
