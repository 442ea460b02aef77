"""The papers' comparison of λ with the life law at each age, for the engineer."""

import streamlit as st

from core.systems.lambda_error import Measure
from dashboard.analysis.constant_rate import ConstantRate, error_by_age
from dashboard.charts import lambda_error as charts
from dashboard.output.lambda_error import by_age
from dashboard.output.life_law import law_name
from dashboard.output.text import plain
from dashboard.views.shared import layout, session

METHOD = """
The measures are **failures** so far (λt against the renewal function), the **flow** of failures in a position that is
refilled, the **hazard** of a part that has not failed yet, and the **MTBF**, which is 1 / flow. For the whole fleet,
the curves are those of one asset with all its components. They assume that every failed part is replaced by a new one,
that none is changed on a schedule, and that nothing changes with the date. Where the dots leave the curve, believe the
dots.
"""


def pick_measure(measures: list[Measure], key: str) -> Measure:
    """Return the measure that the user has chosen to compare."""
    look = {"format_func": charts.MEASURES.__getitem__, "label_visibility": "collapsed"}
    return st.segmented_control("Compare", measures, default="flow", required=True, key=key, **look) or "flow"  # type: ignore[call-overload]


def show(constant: ConstantRate) -> None:
    """Show a measure by λ and by the life law, and λ's error in percent."""
    unit = constant.analysis.unit
    shown = error_by_age(constant, pick_measure(list(charts.MEASURES), "law measure"), session.progress)
    model = shown.component and shown.component.estimate.model
    law = law_name(model) if model else "each component's own law"
    st.markdown(
        plain(
            f"Against {law}, which is fitted to all history and knows of no recent change: {by_age(shown.error, unit)}"
        )
    )
    left, right = st.columns([3, 2])
    with left:
        layout.show(charts.both_methods(shown.error, unit, shown.observed), "by law")
    with right:
        layout.show(charts.in_percent(shown.error, unit))
    layout.method(METHOD)
