"""What the plan would have said of the periods on which λ is judged."""

import numpy as np

from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.constant_rate.comparison import ConstantRate
from dashboard.analysis.progress import Progress, silently
from data.model.days import day_ending
from data.model.notes import InputError

MOST_REPLAYED = 15  # components; each takes about half a second, and λ stands in for those that fail less


def past_plans(constant: ConstantRate, progress: Progress = silently) -> Array:
    """Return the plan made before each past period, scaled like λ's forecast to the use that followed."""
    key = ("past plans", constant.source, constant.step, *constant.rates)
    return constant.analysis.cached(key, lambda: _replay(constant, progress))


def _replay(constant: ConstantRate, progress: Progress) -> Array:
    records = {item: each.record for item, each in constant.by_component.items()}
    replayed = sorted(records, key=lambda item: -records[item].actual.sum())[:MOST_REPLAYED]
    edges, plans = constant.period_edges.tolist(), constant.record.expected.copy()
    for period in progress(np.flatnonzero(constant.record.tried).tolist(), "Replaying past forecasts"):
        try:
            earlier = constant.analysis.replayed(day_ending(edges[period])).components
        except InputError:  # the records had not begun
            continue
        for item in replayed:
            if records[item].tried[period] and (
                rate := _planned_rate(earlier.get(item.name), item.unit, constant.step)
            ):
                exposure = item.history.exposure_between(edges[period], edges[period + 1])
                plans[period] += rate * exposure - records[item].expected[period]
    return plans


def _planned_rate(then: Component | None, unit: str, days: int) -> float | None:
    """Return the failures planned for each unit of use, if the component was running and on the same clock."""
    if not (then and then.unit == unit and (exposure := then.exposure_ahead(Horizon(days)))):
        return None
    return then.plan(Horizon(days)).expected / exposure
