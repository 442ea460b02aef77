"""Review: what needs attention this week?"""

from datetime import date

import streamlit as st

from dashboard.analysis.review import PERIODS, Review, review_of
from dashboard.output import text
from dashboard.output.failures import fleet_table
from dashboard.output.review.sentences import freshness, headline
from dashboard.views.review import actions, attention, detail, meeting
from dashboard.views.shared import assumptions, controls, layout, session
from data.model.days import day_ending
from data.store import Store

METHOD = """
A **period** is the last 7, 30 or 91 days up to the as-of date. It is held against the planning forecast as it
stood before the period began.

**Failing more** means that a component's failures, in this period or in a longer window, were too unlikely under
its own forecast. The bar rises with the number of components, so that on a steady fleet at most one review in ten
has a false alert. The customary 2σ level is in the table for comparison; it raises no alerts.

A **stock-out** is flagged from a chance of one in four. A **rogue serial** has three removals, or four with no
fault found, within 12 months. A **bad actor** fails at least half as much again as its age and use explain, and
beyond chance. **Life limit** alerts need a limit of your own, and look 180 days ahead.

**Closing** a review freezes its forecasts. Later reviews score them, and no import changes them.
"""


def show(store: Store) -> None:
    """Show the Review page of the open fleet."""
    toolbar = layout.toolbar()
    analysis = layout.require_analysis()
    review = review_of(analysis, store.settings(), store, session.progress)
    with toolbar:
        if analysis.as_of:
            look = {
                "label": "Period",
                "options": list(PERIODS),
                "format_func": str.capitalize,
                "required": True,
            }
            controls.setting(st.segmented_control, store, "period", **look)
        st.space("stretch")
        meeting.buttons(store, review)

    layout.headline(headline(review))
    if analysis.as_of:
        _figures(review)
    assumptions.beside_the_result(analysis)
    left, right = st.columns([5, 2], gap="medium")
    with left:
        attention.show(store, review)
    with right:
        actions.latest_fix(review)
        meeting.since_last_time(review)
    actions.show(store, review)
    if analysis.as_of:
        detail.show(review)
    else:
        layout.table(fleet_table(analysis), "components")
    layout.method(METHOD)


def _figures(review: Review) -> None:
    analysis, period, forecast = review.analysis, review.period, review.forecast
    age, stale = freshness(review, date.today())
    unrecorded = review.days_unrecorded == review.days
    against = (
        f"forecast {text.failures(forecast[0])} (likely {forecast[1]:,} to {forecast[2]:,})"
        if forecast
        else "no forecast yet"
    )
    cards = [
        (
            f"Failures in the {review.days} days to {text.day(day_ending(analysis.now))}",
            "No records yet" if unrecorded else f"{review.actual:,}",
            against,
        ),
        (
            f"Plan for the next {period}",
            text.failures(review.next_period.expected),
            f"likely {text.band(review.next_period)}",
        ),
        (
            f"Records end on {text.day(analysis.records_end or day_ending(analysis.now))}",
            f":orange[{age}]" if stale else age,
            "import a newer log"
            if stale
            else f"last log entry {text.day(review.last_logged)}"
            if review.last_logged
            else "",
        ),
    ]
    for column, (label, value, remark) in zip(st.columns(3), cards, strict=True):
        column.metric(label, value, delta_description=remark, border=True)
