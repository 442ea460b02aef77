"""What a closed review froze, and how it compares with today. Stored fleets hold this shape: only add to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from core.distributions.counts import Forecast
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.review.alerts import Alert, AlertKind
from dashboard.output import text
from dashboard.output.documents import plain_values
from data import store
from data.model.days import end_of
from data.model.tables import fold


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

    @property
    def outcome(self) -> str:
        if self.actual > self.high:
            return "above the band"
        if self.elapsed < self.days:
            return f"after {self.elapsed} of the {self.days} days"
        return "below the band" if self.actual < self.low else "within the band"


def freeze(analysis: Analysis, days: int, alerts: Sequence[Alert]) -> dict[str, Any]:
    def forecast(plan: Forecast) -> dict[str, Any]:
        return {"expected": plan.expected, "low": plan.low, "high": plan.high}

    frozen = {
        "days": days,
        "unit": analysis.unit,
        "plan": forecast(analysis.plan(Horizon(days))),
        "components": {
            name: {
                "plan": forecast(item.plan(Horizon(days))),
                "failures": item.history.failures,
                "life": _life(item),
            }
            for name, item in analysis.components.items()
        },
        "alerts": {alert.topic: alert.sentence for alert in alerts},
    }
    return plain_values(frozen)


def scored(analysis: Analysis, closed: store.ClosedReview, component: Component | None = None) -> Scored | None:
    """The fleet's frozen forecast, or a component's, against what has happened since."""
    frozen = _then(closed, component) if component else closed.frozen
    if not frozen:
        return None
    begin, days = end_of(closed.as_of), closed.frozen["days"]
    end = max(min(begin + days, analysis.roster.now, analysis.roster.records.latest), begin)
    actual = sum(
        item.history.failures_between(begin, end)
        for item in ([component] if component else analysis.components.values())
    )
    return Scored(closed.as_of, days, round(end - begin), **frozen["plan"], actual=actual)


def revisions(analysis: Analysis, closed: store.ClosedReview) -> Iterator[tuple[bool, Alert]]:
    """Mean lives that are new, or have left their interval by a tenth or more; and whether each has fallen."""
    unit = text.units(analysis.unit)
    for name, item in analysis.components.items() if closed.frozen["unit"] == analysis.unit else ():
        then, now = _then(closed, item), _life(item)
        before = then and then["life"]
        if now and not before and not (then and then["failures"]):
            yield (
                False,
                Alert(
                    AlertKind.REVISED,
                    f"{name} has a first estimate of its mean life: {text.number(now['mean'])} {unit}.",
                    name,
                ),
            )
        elif (
            now
            and before
            and not before["low"] <= now["mean"] <= before["high"]
            and abs(now["mean"] / before["mean"] - 1) > 0.1
        ):
            change = f"from {text.number(before['mean'])} to {text.number(now['mean'])} {unit}"
            yield (
                now["mean"] < before["mean"],
                Alert(AlertKind.REVISED, f"{name}: mean life revised {change}.", name),
            )


def changes(analysis: Analysis, closed: store.ClosedReview, alerts: Sequence[Alert]) -> list[str]:
    """What is different since `closed`, a sentence each."""
    found, score = [], scored(analysis, closed)
    if score and score.elapsed:
        forecast = f"{text.failures(score.expected)} failures (likely {score.low:,} to {score.high:,})"
        found.append(
            f"It forecast {forecast} up to {text.day(score.as_of + timedelta(score.days))}; {score.actual:,} "
            f"happened, {score.outcome}."
        )
    before = sum(row["failures"] for row in closed.frozen["components"].values())
    added = sum(item.history.failures for item in analysis.components.values()) - before
    found.append(f"{text.counted(abs(added), 'failure')} {'fewer' if added < 0 else 'more'} on record.")
    topics, earlier = {alert.topic for alert in alerts}, set(closed.frozen["alerts"])
    found.append(
        f"Alerts: {len(topics - earlier)} new, {len(earlier - topics)} cleared, {len(topics & earlier)} still there."
    )
    return found + [alert.sentence for fallen, alert in revisions(analysis, closed) if not fallen]


def _life(component: Component) -> dict[str, float] | None:
    model = component.estimate.model
    if not model or component.estimate.mean_is_out_of_sight:
        return None
    return {"mean": model.law.mean, "low": model.low, "high": model.high}


def _then(closed: store.ClosedReview, component: Component) -> dict[str, Any] | None:
    return next((row for name, row in closed.frozen["components"].items() if fold(name) == fold(component.name)), None)
