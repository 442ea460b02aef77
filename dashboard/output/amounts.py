"""Cost, downtime and availability in words and in JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from dashboard.analysis.amounts import AmountForecast, amount_plan, availability, last_year, measures
from dashboard.analysis.amounts.fleet_use import YEAR
from dashboard.analysis.amounts.forecasts import component_plans
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.output import text

_MEASURES = ("cost", "downtime")
_BLANK_SHARE = 0.005  # of a past total; less is lost in its rounding


def amount(value: float) -> str:
    """Format a cost or a number of hours, such as 0.4, 86 or 441,000."""
    return text.number(round(value, 1 if abs(value) < 10 else 0))


def share(value: float) -> str:
    """Format an availability, with two figures of its distance from 100%, such as 87.0%, 98.8% or 99.95%."""
    return f"{100 * value:.{min(max(1 - math.floor(math.log10(100 - 100 * value or 10)), 1), 4)}f}%"


def with_band(forecast: AmountForecast, measure: str) -> str:
    """Format a forecast of "cost", "downtime" or "availability", such as "6,000 hours (likely 4,400 to 7,800)"."""
    shown = share if measure == "availability" else amount
    hours = " hours" * (measure == "downtime")
    return f"{shown(forecast.expected)}{hours} (likely {shown(forecast.low)} to {shown(forecast.high)})"


def amounts_outlook(analysis: Analysis) -> str:
    """Return the sentences on the cost, downtime and availability over the horizon; "" if there is neither measure."""
    plans = {measure: plan for measure in measures(analysis) if (plan := amount_plan(analysis, measure))}
    if not plans:
        return ""
    expected = " and ".join(f"a {measure} of about {with_band(plan, measure)}" for measure, plan in plans.items())
    words = f"In {text.ahead(analysis.horizon, analysis.unit)}, expect {expected}."
    if (up := availability(analysis)) and up.expected:
        before = f", against {share(up.past)} in the last 12 months" if up.past is not None else ""
        words += f" That is an availability of {with_band(up.expected, 'availability')}{before}."
    return words


def spent(analysis: Analysis, measure: str, components: Sequence[Component] | None = None) -> str:
    """Return a sentence on the cost or downtime of the last 12 months, as logged."""
    actual, observed = last_year(analysis, measure, components), analysis.observed
    days = analysis.now - observed.start[observed.count > 0].min(initial=analysis.now)
    period = "The last 12 months" if days >= YEAR else f"The {text.counted(days, 'day')} on record"
    verb, hours = ("cost", "") if measure == "cost" else ("had", " hours out of service")
    if actual.blank and not actual.logged:
        return f"At these rates, {period.lower()} {verb} about {amount(actual.blank)}{hours}."
    words = f"{period} {verb} {actual.logged:,.0f}{hours}"
    if actual.doubtful:
        words += f", or {actual.logged - actual.doubtful:,.0f} without what looks mistyped"
    if actual.blank > _BLANK_SHARE * actual.total:
        words += f", and about {amount(actual.blank)} more for jobs that log none"
    return f"{words}."


def amounts_document(analysis: Analysis) -> dict[str, Any]:
    """Return the `cost` and `downtime` over the horizon; each is None if the fleet has no such measure."""
    return {measure: (plan := amount_plan(analysis, measure)) and asdict(plan) for measure in _MEASURES}


def component_amounts(analysis: Analysis) -> dict[str, dict[str, Any]]:
    """Return the same for each component by name."""
    plans = {measure: component_plans(analysis, measure) for measure in _MEASURES}
    return {
        name: {measure: asdict(found[name]) if found else None for measure, found in plans.items()}
        for name in analysis.components
    }


def availability_document(analysis: Analysis) -> dict[str, float | None] | None:
    """Return the availability of the last 365 days, and that expected over the horizon with its band."""
    if not (found := availability(analysis)):
        return None
    ahead = asdict(found.expected) if found.expected else dict.fromkeys(("expected", "low", "high"))
    return {"past": found.past} | ahead
