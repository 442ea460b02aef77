"""What a closed review froze, and how it compares with today. Stored fleets hold this shape: only add to it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from typing import Any

from core.distributions.counts import Forecast
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import mean_life
from dashboard.analysis.review.alerts import Alert, RevisionAlert
from data import store
from data.model.days import end_of
from data.model.tables import fold

_MATERIAL_REVISION = 0.1  # with many failures an interval is narrow, and a smaller change would leave it too


@dataclass(frozen=True)
class Scored:
    """A frozen forecast for `days` after `as_of`, of which the records now cover `elapsed`."""

    as_of: date
    days: int
    elapsed: int
    expected: float
    low: int
    high: int
    actual: int


def freeze(analysis: Analysis, days: int) -> dict[str, Any]:
    """Return the forecasts for the next `days` and the mean lives. `output.review.closing.frozen` adds the alerts."""

    def forecast(plan: Forecast) -> dict[str, Any]:
        return {"expected": plan.expected, "low": plan.low, "high": plan.high}

    return {
        "days": days,
        "unit": analysis.unit,
        "plan": forecast(analysis.plan(Horizon(days))),
        "components": {
            name: {
                "plan": forecast(item.plan(Horizon(days))),
                "failures": item.history.failures,
                "life": _life(analysis, item),
            }
            for name, item in analysis.components.items()
        },
    }


def scored(analysis: Analysis, closed: store.ClosedReview, component: Component | None = None) -> Scored | None:
    """Compare the fleet's frozen forecast, or a component's, with the failures since. None if it has none."""
    frozen = _frozen_row(closed, component) if component else closed.frozen
    if not frozen:
        return None
    begin, days = end_of(closed.as_of), closed.frozen["days"]
    end = max(min(begin + days, analysis.now, analysis.observed.records.latest), begin)
    actual = sum(
        item.history.failures_between(begin, end)
        for item in ([component] if component else analysis.components.values())
    )
    return Scored(closed.as_of, days, round(end - begin), **frozen["plan"], actual=actual)


def frozen_plans(closed: Sequence[store.ClosedReview], days: int) -> dict[float, tuple[float, int, int]]:
    """Return the (expected, low, high) failures that reviews froze for periods of `days`, by the period's start."""
    plans = {end_of(review.as_of): review.frozen["plan"] for review in closed if review.frozen["days"] == days}
    return {begin: (plan["expected"], plan["low"], plan["high"]) for begin, plan in plans.items()}


def had_alert(closed: store.ClosedReview, alert: Alert) -> bool:
    """Return whether a closed review had this alert."""
    return any(
        alert.has_topic(topic, sentence.partition(" with the serial ")[0])
        for topic, sentence in closed.frozen["alerts"].items()
    )


def revisions(analysis: Analysis, closed: store.ClosedReview) -> list[RevisionAlert]:
    """Return the mean lives that are new since `closed`, or that the records have moved out of their interval.

    A frozen figure also differs from today's after a change of method or of settings. So one that has moved is
    computed again as of that day, unless the failures on record up to that day have themselves changed.
    """
    if closed.frozen["unit"] != analysis.unit:
        return []
    found, as_it_stood = [], cache(partial(analysis.replayed, closed.as_of))
    for name, item in analysis.components.items():
        then, now = _frozen_row(closed, item) or {"life": None, "failures": 0}, _life(analysis, item)
        before, failures = then["life"], item.history.failures_between(-math.inf, end_of(closed.as_of))
        same_records = abs(failures - then["failures"]) <= _MATERIAL_REVISION * failures
        if now and before and same_records and _has_moved(before, now["mean"]):
            before = analysis.cached(("life on", closed.as_of, name), partial(_life_then, as_it_stood, name))
        if now and (_has_moved(before, now["mean"]) if before else not then["failures"]):
            earlier_mean = before["mean"] if before else None
            found.append(RevisionAlert(component=name, before=earlier_mean, mean_life=now["mean"], unit=analysis.unit))
    return found


def failures_added(analysis: Analysis, closed: store.ClosedReview) -> int:
    """Return how many more failures are on record than at `closed`; negative if there are fewer."""
    before = sum(row["failures"] for row in closed.frozen["components"].values())
    return sum(item.history.failures for item in analysis.components.values()) - before


def _has_moved(before: dict[str, float], mean: float) -> bool:
    return not before["low"] <= mean <= before["high"] and abs(mean / before["mean"] - 1) > _MATERIAL_REVISION


def _life(analysis: Analysis, component: Component) -> dict[str, Any] | None:
    life = mean_life(analysis, component)
    return {"mean": life.mean, "low": life.low, "high": life.high} if life.mean else None


def _life_then(as_it_stood: Callable[[], Analysis], name: str) -> dict[str, Any] | None:
    earlier = as_it_stood()
    return _life(earlier, earlier.components[name]) if name in earlier.components else None


def _frozen_row(closed: store.ClosedReview, component: Component) -> dict[str, Any] | None:
    return next((row for name, row in closed.frozen["components"].items() if fold(name) == fold(component.name)), None)
