"""The forecasting methods that are compared. To add one, write a class like those below and list it in `METHODS`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from core.distributions.counts import Forecast
from core.distributions.laws import Weibull
from core.distributions.renewal import AccuracyError
from core.estimation.estimate import Estimate
from core.forecasting.planning import Planner
from core.forecasting.renewal_forecast import ForecastPeriod

TRAILING_PERIODS = 4  # a year of quarters, the usual window of a reliability report


@dataclass(frozen=True, eq=False)
class ForecastTask:
    """What a method is given: one component's records up to a date, and the `period` to forecast after it."""

    planner: Planner
    period: ForecastPeriod

    @property
    def estimate(self) -> Estimate:
        return self.planner.estimate

    @cached_property
    def plan(self) -> Forecast:
        """The planning forecast with its band."""
        count = self.planner.count(self.period)
        return Forecast(count.mean, count, self.estimate.confidence)


class ForecastMethod(Protocol):
    """A way to forecast failures. `key` names it in JSON, and `title` in tables and charts."""

    key: str
    title: str

    def expected(self, task: ForecastTask) -> float | None:
        """Return the failures expected in the task's period, or None if the records are too few for this method."""


def constant_rate_forecast(exposure: float, mtbf: float | None) -> float:
    """Return the failures expected in `exposure` at the constant rate λ = 1 / `mtbf`, or 0 if there is no MTBF."""
    return exposure / mtbf if mtbf else 0.0


class PlanMethod:
    """The forecast to plan with, from `core.forecasting.planning`."""

    key, title = "plan", "Plan"

    def expected(self, task: ForecastTask) -> float:
        return task.plan.expected


class QuantileMethod:
    """The renewal forecast under the DN law of the quantile estimate (docs/papers.md)."""

    key, title = "quantile", "Quantile method"

    def expected(self, task: ForecastTask) -> float | None:
        law = task.estimate.quantile.law
        return task.period.expected(law) if law else None


class WeibullMethod:
    """The renewal forecast under the maximum-likelihood Weibull law."""

    key, title = "weibull", "Weibull"

    def expected(self, task: ForecastTask) -> float | None:
        fitted = task.estimate.verdict.fits[Weibull.name]
        try:
            return task.period.expected(fitted.law) if fitted else None
        except AccuracyError:  # a shape that is too extreme to forecast with
            return None


class LambdaMethod:
    """A constant rate: all failures so far over all exposure so far."""

    key, title = "lambda", "Constant rate λ"

    def expected(self, task: ForecastTask) -> float:
        return constant_rate_forecast(task.period.exposure, task.estimate.field_mtbf)


class TrailingMethod:
    """A constant rate, measured over the last `TRAILING_PERIODS` periods of the same length."""

    key, title = "trailing", "Recent rate"

    def expected(self, task: ForecastTask) -> float | None:
        history = task.period.history
        window = history.now - np.array([TRAILING_PERIODS * task.period.days, 0])
        failures, exposure = np.diff(history.failures_by(window))[0], np.diff(history.exposure_by(window))[0]
        return float(failures / exposure * task.period.exposure) if exposure > 0 else None


METHODS: tuple[ForecastMethod, ...] = (
    PlanMethod(),
    QuantileMethod(),
    WeibullMethod(),
    LambdaMethod(),
    TrailingMethod(),
)
