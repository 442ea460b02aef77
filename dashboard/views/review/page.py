"""Review: what needs attention this week?"""

from datetime import date

import numpy as np
import streamlit as st

from dashboard.analysis.past_forecasts import expect_past_forecasts
from dashboard.analysis.review import PERIODS, Review, review_of
from dashboard.analysis.review.periods import charted_measures, key_figures, replayed_edges
from dashboard.charts import review as charts
from dashboard.output import text
from dashboard.output.failures import fleet_table, for_the_manager
from dashboard.output.review.figures import MEASURE_NAMES, next_period, recorded, remark
from dashboard.output.review.sentences import freshness, headline
from dashboard.views.review import actions, attention, detail, meeting
from dashboard.views.shared import controls, layout, notes, session
from data.store import Store

METHOD = """
A **period** is the last 7, 30 or 91 days up to the as-of date. It is held against the planning forecast as it
stood before the period began. Figures in brackets are likely ranges. Cost and downtime include service work.

**Failing more** means that a component's failures, in this period or in a longer window, were too unlikely under
its own forecast. The bar rises with the number of components, so that on a steady fleet at most one review in ten
has a false alert. The customary 2σ level is in the table for comparison; it raises no alerts.

The **watch list** holds the components whose rate has more likely than not risen. Expect some of them to be chance.

**Did the fix work?** compares the failures since an action was done with those to expect without it. That figure
discounts a peak by the chance that it was luck, or of a kind that has passed before. A verdict needs four weeks.

A **stock-out** is flagged from a chance of one in four. A **rogue serial** has three removals, or four with no
fault found, within 12 months. A **bad actor** fails at least half as much again as its age and use explain, and
beyond chance. **Life limit** alerts need a limit of your own, and look 180 days ahead.

**Closing** a review freezes its forecasts. Later reviews score them, and no import changes them.
"""


def show(store: Store) -> None:
    """Show the Review page of the open fleet."""
    toolbar = layout.toolbar()
    analysis = layout.require_analysis(prepared=False)
    review = review_of(analysis, store.settings(), store, session.progress)
    expect_past_forecasts(analysis, *replayed_edges(review))
    analysis.prepare(session.progress)
    with toolbar:
        measure = _choices(store, review) if analysis.as_of else None
        st.space("stretch")
        meeting.buttons(store, review)

    layout.headline(headline(review))
    if measure:
        _against_the_plan(review, measure)
    notes.beside_the_result(review.notes, store)
    left, right = st.columns([5, 2], gap="medium")
    with left:
        attention.show(store, review)
        actions.show(store, review)
    with right:
        actions.latest_fix(review)
        meeting.since_last_time(review)
    if analysis.as_of:
        detail.show(review)
    else:
        layout.table(for_the_manager(fleet_table(analysis)), "components")
    layout.method(METHOD)


def _choices(store: Store, review: Review) -> str:
    """Draw the choice of period, and return the measure chosen for the chart."""
    look = {"label": "Period", "options": list(PERIODS), "format_func": str.capitalize, "required": True}
    controls.setting(st.segmented_control, store, "period", **look)
    if len(measures := charted_measures(review)) == 1:
        return measures[0]
    return st.selectbox("Chart", measures, format_func=str.capitalize, width=125, filter_mode=None)


def _against_the_plan(review: Review, measure: str) -> None:
    figures = key_figures(review)
    left, right = st.columns([3, 2] if len(figures) > 2 else [4, 1], gap="medium")
    with left:
        layout.show(charts.against_the_plan(review, measure))
    with right:
        for row in np.array_split(np.arange(len(figures)), min(len(figures), 2)):
            for column, figure in zip(st.columns(row.size), figures[row[0] :], strict=False):
                label = f"{MEASURE_NAMES[figure.measure]} this {review.period}"
                value = recorded(figure.measure, figure.actual)
                column.metric(label, value, delta_description=text.plain(remark(figure)))
    age, stale = freshness(review, date.today())
    records = text.plain(f"The records end on {text.day(review.analysis.records_end or review.day)}, {age}")
    records = f":orange[{records}: import a newer log.]" if stale else f"{records}."
    st.markdown(f"{text.plain(next_period(review))} {records}")
