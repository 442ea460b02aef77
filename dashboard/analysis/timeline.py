"""Actual and predicted failures period by period, running on into the forecast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from core.distributions.counts import Count, Forecast
from core.estimation.likelihood import predicted_by
from core.forecasting.methods import constant_rate_forecast
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently

_STEPS = (1, 7, 14, 30, 91, 182, 365, 730, 1825)  # period lengths in days that are familiar from the calendar
_MOST_PAST, _FEWEST_AHEAD, _MOST_AHEAD = 50, 4, 16  # periods that a chart shows legibly
_MOST_PAST_UNDATED = 16  # life tables hold few failures, so their periods are wider
_OVERRUN = 0.05  # of a period; a horizon that overruns by less gets no further period


@dataclass(frozen=True, eq=False)
class Timeline:
    """Cumulative failure counts at `edges`, which lie whole periods before and after the as-of date.

    Without dates the edges are ages. `actual` and `fitted` end at the as-of date, `plans` and `quantile` begin there,
    and `constant`, the count at the rate λ, covers both.
    """

    analysis: Analysis
    step: float
    horizon: float
    edges: Array
    actual: Array
    fitted: Array
    constant: Array
    plans: list[Forecast]
    quantile: Array | None

    @property
    def past(self) -> int:
        """The number of edges up to and including the as-of date."""
        return self.actual.size

    @property
    def is_sparse(self) -> bool:
        """Whether there is less than about one failure a period, so that a running total reads better than bars."""
        return bool(self.actual[-1] < self.past)

    @cached_property
    def period_plans(self) -> list[Forecast]:
        """The forecast of each period ahead, with the same relative uncertainty of rate as the total up to it."""
        periods, before = [], 0.0
        for plan in self.plans:
            mean, total = max(plan.expected - before, 0), max(plan.expected, 1e-12)
            spread = max(plan.count.variance - total, 0) / total**2
            periods.append(Forecast(mean, Count.of(mean, mean + spread * mean**2), plan.confidence))
            before = plan.expected
        return [self.plans[0], *periods[1:]]


def timeline(analysis: Analysis, component: Component | None = None, progress: Progress = silently) -> Timeline:
    """Return the timeline of one component, or of the whole fleet."""
    components = [component] if component else list(analysis.components.values())
    key = ("timeline", component, analysis.horizon)
    return analysis.cached(key, lambda: _timeline(analysis, components, progress))


def _timeline(analysis: Analysis, components: Sequence[Component], progress: Progress) -> Timeline:
    now, dated = analysis.now, bool(analysis.as_of)
    span = max(now - min(item.history.first_day for item in components), 1e-9)
    reach = ForecastPeriod.over(components[0].history, analysis.horizon).days
    step = _step(max(span / (_MOST_PAST if dated else _MOST_PAST_UNDATED), reach / _MOST_AHEAD), dated)
    past = now - step * np.arange(math.ceil(span / step - 1e-9), -1, -1)
    past[0] -= 0 if dated else 1e-9 * step  # so that a failure at age 0 falls in the first period
    ahead = [Horizon(step * (k + 1), dated) for k in range(max(_FEWEST_AHEAD, math.ceil(reach / step - _OVERRUN)))]
    rows = [
        item.cached(("past", step, past.size, len(ahead)), partial(_counts, item, past, ahead))
        for item in progress(components, "Fitting the past")
    ]
    actual, fitted, constant = (np.sum(column, axis=0) for column in zip(*rows, strict=True))
    law = components[0].estimate.quantile.law if len(components) == 1 else None
    quantile = (
        np.array([0, *(ForecastPeriod.over(components[0].history, h).expected(law) for h in ahead)]) if law else None
    )
    edges = np.concatenate([past, [now + horizon.amount for horizon in ahead]])
    plans = [analysis.plan(horizon, components) for horizon in ahead]
    return Timeline(analysis, step, reach, edges, actual, fitted, constant, plans, quantile)


def _counts(component: Component, past: Array, ahead: list[Horizon]) -> tuple[Array, Array, Array]:
    """Return a component's cumulative actual, fitted and constant-rate counts."""
    history, estimate = component.history, component.estimate
    fitted = predicted_by(history, estimate.model.law, past) if estimate.model else np.zeros(past.size)
    so_far = [constant_rate_forecast(exposure, estimate.field_mtbf) for exposure in history.exposure_by(past)]
    constant = np.concatenate([so_far, [so_far[-1] + component.lambda_expected(horizon) for horizon in ahead]])
    for horizon in ahead:  # cached here, so that the progress bar covers this work
        component.plan(horizon)
    return history.failures_by(past), fitted, constant


def _step(least: float, dated: bool) -> float:
    """Return the shortest round period length that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    steps = _STEPS if dated else (power, 2 * power, 2.5 * power, 5 * power, 10 * power)
    return next((step for step in steps if step >= least), math.ceil(least))
