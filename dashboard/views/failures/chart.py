"""The Failures page's main chart, with the choice of view and of the forecasts laid over it."""

import streamlit as st

from dashboard.analysis.component import Component
from dashboard.analysis.timeline import Timeline
from dashboard.charts import timeline as charts
from dashboard.output.failures import other_forecasts
from dashboard.output.text import plain
from dashboard.views.shared import controls, layout


def show(periods: Timeline, component: Component | None) -> None:
    """Show what happened against the plans."""
    place, row = st.container(), st.container(horizontal=True, vertical_alignment="center")
    view = row.segmented_control(
        "Chart",
        ["Per period", "Cumulative"],
        default="Cumulative" if periods.is_sparse else "Per period",
        required=True,
        label_visibility="collapsed",
    )
    overlays = []
    if periods.measure == "failures":
        overlays = controls.bound_widget(  # kept apart from the widget, which is not drawn for cost
            row.pills,
            "pick overlays",
            st.session_state.get("overlays", []),
            lambda chosen: st.session_state.update(overlays=chosen),
            label="Lay over the chart",
            options=list(charts.OVERLAYS),
            format_func=lambda key: f"Add: {charts.OVERLAYS[key][0]}",
            selection_mode="multi",
            label_visibility="collapsed",
        )
    if overlays:
        row.markdown(plain(other_forecasts(periods.analysis, component)), width="stretch")
    with place:
        layout.show((charts.cumulative if view == "Cumulative" else charts.per_period)(periods, overlays))
