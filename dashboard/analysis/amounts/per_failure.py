"""What one job on a component usually costs, and how long it keeps its asset out of service."""

import numpy as np

from dashboard.analysis.amounts.work import priced_work
from dashboard.analysis.component import Component
from dashboard.analysis.cost_records import REMOVALS
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE


def usual_amount(analysis: Analysis, measure: str, component: Component, kind: int = FAILURE) -> float | None:
    """Return the cost or downtime of one such job, as the forecasts take it; None unless it is logged or typed."""
    priced, work = priced_work(analysis, measure), REMOVALS * list(analysis.components).index(component.name) + kind
    known = (priced.logged[work] or priced.typed[work]) and priced.amounts.mean[work] > 0
    return float(priced.amounts.mean[work]) if known else None


def use_per_hour(analysis: Analysis) -> float | None:
    """Return the use that an asset loses in an hour out of service; None if the records do not tell it."""
    if analysis.unit == "days":
        return 1 / 24
    if not analysis.as_of:
        return 1.0 if analysis.unit == "hours" else None
    pace = analysis.observed.clock.pace[analysis.assets.in_scope]
    return float(np.mean(pace[pace > 0])) / 24 if (pace > 0).any() else None
