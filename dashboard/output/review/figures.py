"""The review's failures, cost, downtime and availability, as words and as a table."""

import math

import pandas as pd

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.review import Review
from dashboard.analysis.review.periods import KeyFigure, key_figures, last_year_of, plan_of
from dashboard.analysis.review.year import YEAR
from dashboard.analysis.timeline import Band
from dashboard.output import text

MEASURE_NAMES = {"failures": "Failures", "cost": "Cost", "downtime": "Downtime (hours)", "availability": "Availability"}


def recorded(measure: str, value: float | None) -> str:
    """Format what happened, in full."""
    if value is None:
        return "No records"
    if measure != "availability":
        return f"{value:,.0f}" if value >= 10 or value == round(value) else text.number(value, 2)
    decimals = (
        0 if value == 1 else min(max(1, -math.floor(math.log10(1 - value)) - 1), 4)
    )  # two figures of the time lost
    return f"{value:.{decimals}%}"


def planned(measure: str, plan: Band | None) -> str:
    """Format a plan with its likely range, such as "8.2 (3 to 14)"; a dash if there is none."""
    if not plan:
        return "–"
    if measure == "failures":
        return f"{text.failures(plan.expected)} ({plan.low:,.0f} to {plan.high:,.0f})"
    middle, low, high = (
        recorded(measure, value if measure == "availability" else text.rounded(value))
        for value in (plan.expected, plan.low, plan.high)
    )
    return f"{middle} ({low} to {high})"


def remark(figure: KeyFigure) -> str:
    """Say what a period's figure is to be held against."""
    if figure.doubtful:
        return f"{figure.doubtful:,.0f} of it may be mistyped"
    if figure.measure == "availability":
        return "of the time in service"
    return f"plan {planned(figure.measure, figure.beforehand)}" if figure.beforehand else "no plan was made"


def next_period(review: Review) -> str:
    """State the plan for the next period in each measure."""
    plans = {figure.measure: figure.next for figure in key_figures(review)}
    words = {"failures": "failures {}", "cost": "cost {}", "downtime": "hours down {}"}
    parts = [phrase.format(planned(measure, plans[measure])) for measure, phrase in words.items() if plans.get(measure)]
    return f"Plan for next {review.period}: {', '.join(parts)}."


def figure_table(review: Review) -> pd.DataFrame:
    """Tabulate each measure of a dated log: this period, the last 12 months, and the plans ahead."""
    period, rows = review.period, []
    for figure in key_figures(review):
        measure = figure.measure
        rows.append(
            {
                "Measure": MEASURE_NAMES[measure],
                f"This {period}": recorded(measure, figure.actual),
                "Its plan": planned(measure, figure.beforehand),
                "Last 12 months": recorded(measure, last_year_of(review, measure)[0]),
                f"Next {period}": planned(measure, figure.next),
                "Next 12 months": planned(measure, plan_of(review, measure, Horizon(YEAR))),
            }
        )
    return pd.DataFrame(rows)
