"""Actual and predicted failures period by period, running on into the forecast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from core.distributions.counts import Count, Forecast
from core.estimation.likelihood import predicted_by
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently
from dashboard.output import text
from dashboard.output.tables import expected
from data.model.days import date_of, day_ending

_STEPS = (1, 7, 14, 30, 91, 182, 365, 730, 1825)  # days
_MOST_PAST, _FEWEST_AHEAD, _MOST_AHEAD = 50, 4, 16  # periods


@dataclass(frozen=True, eq=False)
class Timeline:
    """Cumulative counts at `edges`, which are whole periods back from the as-of date, and then on from it.

    Without dates the edges are ages. `fitted` ends at the as-of date; `plans` and `quantile` begin there.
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
        return self.actual.size

    @property
    def is_sparse(self) -> bool:
        """Failures are so few that their running total says more than the bars."""
        return bool(self.actual[-1] < self.past)

    @cached_property
    def period_plans(self) -> list[Forecast]:
        """Each period ahead by itself, as uncertain in its level as the total up to it."""
        periods, before = [], 0.0
        for plan in self.plans:
            mean, total = max(plan.expected - before, 0), max(plan.expected, 1e-12)
            spread = max(plan.count.variance - total, 0) / total**2
            periods.append(Forecast(mean, Count.of(mean, mean + spread * mean**2), plan.confidence))
            before = plan.expected
        return [self.plans[0], *periods[1:]]

    @property
    def period(self) -> str:
        return f"{text.number(self.step)} {'days' if self.analysis.as_of else text.units(self.analysis.unit)}"

    def table(self) -> pd.DataFrame:
        blank, dated = [None] * (self.past - 1), self.analysis.as_of
        table = {
            "From": [date_of(edge) for edge in self.edges[:-1]] if dated else self.edges[:-1].clip(0),
            "To": [day_ending(edge) for edge in self.edges[1:]] if dated else self.edges[1:],
            "Actual": np.diff(self.actual),
            "Fitted": map(expected, np.diff(self.fitted)),
            "Plan": map(expected, [*blank, *(plan.expected for plan in self.period_plans)]),
            "Likely": [*[""] * len(blank), *map(text.band, self.period_plans)],
            "λ": map(expected, np.diff(self.constant)),
        }
        return pd.DataFrame({title: pd.Series(list(column)) for title, column in table.items()})


def timeline(analysis: Analysis, component: Component | None = None, progress: Progress = silently) -> Timeline:
    components = [component] if component else list(analysis.components.values())
    key = ("timeline", component, analysis.horizon)
    return analysis.cached(key, lambda: _timeline(analysis, components, progress))


def _timeline(analysis: Analysis, components: Sequence[Component], progress: Progress) -> Timeline:
    now, dated = analysis.roster.now, bool(analysis.as_of)
    span = max(now - min(item.history.first_day for item in components), 1e-9)
    reach = ForecastPeriod.over(components[0].history, analysis.horizon).days
    step = _step(max(span / (_MOST_PAST if dated else 16), reach / _MOST_AHEAD), dated)
    past = now - step * np.arange(math.ceil(span / step - 1e-9), -1, -1)
    past[0] -= 0 if dated else 1e-9 * step  # so that a failure at age 0 falls in the first period
    ahead = [Horizon(step * (k + 1), dated) for k in range(max(_FEWEST_AHEAD, math.ceil(reach / step - 0.05)))]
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
    history, estimate = component.history, component.estimate
    fitted = predicted_by(history, estimate.model.law, past) if estimate.model else np.zeros(past.size)
    so_far = history.exposure_by(past) / (estimate.field_mtbf or np.inf)
    constant = np.concatenate([so_far, [so_far[-1] + component.lambda_expected(horizon) for horizon in ahead]])
    for horizon in ahead:
        component.plan(horizon)
    return history.failures_by(past), fitted, constant


def _step(least: float, dated: bool) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    steps = _STEPS if dated else (power, 2 * power, 2.5 * power, 5 * power, 10 * power)
    return next((step for step in steps if step >= least), math.ceil(least))
