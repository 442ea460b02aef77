"""How far the season and the plan's other adjustments move it."""

from collections.abc import Sequence
from functools import partial

from core.forecasting.planning.planner import Adjustment
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component

_LEAST_CHANGE = 0.05  # a smaller one is lost in the plan's rounding and band


def plan_adjustments(components: Sequence[Component], horizon: Horizon) -> dict[Adjustment, float]:
    """Return the total plan over what it would be without each adjustment, for those that move it noticeably."""
    total, without = 0.0, dict.fromkeys(Adjustment, 0.0)
    for component in components:
        plan = component.plan(horizon).expected
        total += plan
        for adjustment, factor in component.cached(("adjustments", horizon), partial(_own, component, horizon)).items():
            without[adjustment] += plan / factor
    return {key: total / plan for key, plan in without.items() if plan and abs(total / plan - 1) >= _LEAST_CHANGE}


def _own(component: Component, horizon: Horizon) -> dict[Adjustment, float]:
    return component.planner.adjustments(component.period(horizon))
