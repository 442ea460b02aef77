"""The latest failures, against what was forecast before they happened."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from core.distributions.counts import Count
from core.forecasting.alerts import if_unchanged, tail_probability
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress
from data.histories import ObservedAssets, build_observation
from data.model.days import day_ending
from data.model.notes import InputError

_PAST_PERIODS = 26  # enough to measure how much counts scatter, and recent enough to reflect today's fleet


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
    observed = analysis.observed

    @cache
    def earlier() -> ObservedAssets | None:
        try:
            return build_observation(observed.records, replace(observed.scope, as_of=day_ending(observed.now - days)))
        except InputError:  # the records had not begun
            return None

    def compute(component: Component) -> Recent:
        return _recent(component, days, earlier())

    components = progress(only or list(analysis.components.values()), f"Checking the last {days} days")
    return {item: item.cached(("recent", days), partial(compute, item)) for item in components}


def _recent(component: Component, days: int, earlier: ObservedAssets | None) -> Recent:
    now = component.observed.now
    actual, exposure = (
        component.history.failures_between(now - days, now),
        component.history.exposure_between(now - days, now),
    )
    if not earlier or earlier.unit != component.unit:
        return Recent(days, actual)
    then = Component(component.name, component.setup, earlier)
    outlook = ForecastPeriod.over(then.history, Horizon(days))
    if not (then.history.exposure and outlook.exposure):
        return Recent(days, actual)
    # Assets that joined or flew more must not look like a rise in the rate.
    forecast = then.planner.count(replace(outlook, run=outlook.run * exposure / outlook.exposure))
    edges = earlier.now - days * np.arange(_PAST_PERIODS, -1, -1)
    past = np.diff(then.history.failures_by(edges[edges + days > then.history.first_day]))
    return Recent(
        days, actual, forecast, tail_probability(if_unchanged(forecast.mean, past, then.history.failures), actual)
    )
