"""Sentences that say when the season or another adjustment moves the plan."""

from typing import Any

from core.forecasting.planning.planner import Adjustment
from dashboard.analysis.adjustments import plan_adjustments
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis

_DOUBLED = 1.95  # rounds to 2, from where a factor reads better than a percentage
_SENTENCES = {  # for a rise, and for a fall
    Adjustment.SEASON: (
        "This time of year usually brings more failures, which {change}.",
        "This time of year usually brings fewer failures, which {change}.",
    ),
    Adjustment.LATE_REPORTS: ("The last weeks' failures seem not all reported yet; allowing for that {change}.",) * 2,
    Adjustment.ASSET_MIX: (
        "More of the work ahead falls to assets that fail often, which {change}.",
        "Less of the work ahead falls to assets that fail often, which {change}.",
    ),
    Adjustment.POOLING: ("Comparing the rarely failing components with each other {change}.",) * 2,
}


def adjustments_document(analysis: Analysis, component: Component | None = None) -> list[dict[str, Any]]:
    """Return the `code`, `factor` and `message` of each adjustment that moves the fleet's plan or a component's."""
    components = [component] if component else list(analysis.components.values())
    return [
        {"code": str(key), "factor": factor, "message": _SENTENCES[key][int(factor < 1)].format(change=_change(factor))}
        for key, factor in plan_adjustments(components, analysis.horizon).items()
    ]


def what_moves_the_plan(analysis: Analysis, component: Component | None = None) -> str:
    """Return those messages; empty if nothing moves the plan."""
    return " ".join(each["message"] for each in adjustments_document(analysis, component))


def _change(factor: float) -> str:
    if factor >= _DOUBLED:
        return f"multiplies the planned failures by {round(factor, 1):g}"
    share = round(abs(factor - 1) * 20) / 20
    return f"{'raises' if factor > 1 else 'lowers'} the planned failures by about {share:.0%}"
