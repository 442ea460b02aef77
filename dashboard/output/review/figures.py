"""The review's failures, cost, downtime and availability, as words and as a table."""

import pandas as pd

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amounts import measures
from dashboard.analysis.review import Review
from dashboard.analysis.review.periods import KeyFigure, key_figures, last_year_of, plan_of
from dashboard.analysis.review.year import YEAR
from dashboard.analysis.timeline import PeriodPlan
from dashboard.output import text
from dashboard.output.amounts import amount, share

MEASURE_NAMES = {"failures": "Failures", "cost": "Cost", "downtime": "Downtime (hours)", "availability": "Availability"}


def recorded(measure: str, value: float | None) -> str:
    """Format what happened, in full."""
    if value is None:
        return "No records"
    return share(value) if measure == "availability" else f"{value:,.0f}" if value >= 10 else amount(value)


def planned(measure: str, plan: PeriodPlan | None, noun: str = "") -> str:
    """Format a plan with its likely range, such as "8.2 (3 to 14)"; a dash if there is none."""
    if not plan:
        return "–"
    if measure == "failures":
        return f"{text.failures(plan.expected)}{noun} ({plan.low:,.0f} to {plan.high:,.0f})"
    shown = share if measure == "availability" else amount
    return f"{shown(plan.expected)}{noun} ({shown(plan.low)} to {shown(plan.high)})"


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
    nouns = {"failures": " failures", "cost": " in cost", "downtime": " hours down"}
    parts = [planned(measure, plans[measure], noun) for measure, noun in nouns.items() if plans.get(measure)]
    return f"Plan for next {review.period}: {', '.join(parts)}."


def mistyped(review: Review) -> str:
    """Warn of what is probably mistyped in the cost and downtime of the last 12 months; empty if nothing is."""
    doubtful = {measure: last_year_of(review, measure)[1] for measure in measures(review.analysis)}
    found = [f"a {measure} of {value:,.0f}" for measure, value in doubtful.items() if value]
    return f"The last 12 months include {' and '.join(found)} that may be mistyped." if found else ""


def figure_table(review: Review) -> pd.DataFrame:
    """Tabulate each measure of a dated log: this period, the last 12 months, and the plans ahead."""
    period, rows = review.period, []
    year = "Last 12 months" if review.days_on_record >= YEAR else f"The {review.days_on_record} days on record"
    for figure in key_figures(review):
        measure = figure.measure
        rows.append(
            {
                "Measure": MEASURE_NAMES[measure],
                f"This {period}": recorded(measure, figure.actual),
                "Its plan": planned(measure, figure.beforehand),
                year: recorded(measure, last_year_of(review, measure)[0]),
                f"Next {period}": planned(measure, figure.next),
                "Next 12 months": planned(measure, plan_of(review, measure, Horizon(YEAR))),
            }
        )
    return pd.DataFrame(rows)
