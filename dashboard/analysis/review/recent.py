"""The latest failures, against what was forecast before they happened."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.distributions.counts import Count
from core.forecasting.alerts import tail_probability
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import PastForecast, past_forecasts
from dashboard.analysis.progress import Progress


@dataclass(frozen=True, eq=False)
class Recent:
    """A component's failures in the last `days`, and the plan made before them, scaled to the actual use.

    `chance` is the probability of at least `actual` failures if the rate had not changed.
    """

    days: int
    actual: int
    forecast: Count | None = None
    chance: float = 1.0


def recent(
    analysis: Analysis, days: int, progress: Progress, only: Sequence[Component] = ()
) -> dict[Component, Recent]:
    """Compare the last `days` with the earlier forecast, for all components or `only` some."""
    components, edges = only or list(analysis.components.values()), (analysis.now - days, analysis.now)
    if not analysis.as_of:
        return {item: Recent(days, item.history.failures_between(*edges)) for item in components}
    (period,) = past_forecasts(analysis, edges, components, progress)
    return {item: _recent(days, period.by_component[item.name]) for item in components}


def _recent(days: int, past: PastForecast) -> Recent:
    if not (past.plan and past.unchanged):
        return Recent(days, past.actual)
    return Recent(days, past.actual, past.plan.count, tail_probability(past.unchanged, past.actual))
