"""The Failures page's tab for the engineer: the scatter ν, the life laws, and the quantile method's accuracy."""

import streamlit as st

from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.output.failures import fleet_table, for_the_engineer, other_forecasts
from dashboard.output.text import plain
from dashboard.views.failures import life_law, quantile_accuracy
from dashboard.views.shared import controls, layout


def show(analysis: Analysis, component: Component | None) -> None:
    """Show every component's law and quantile estimate, and then the evidence for one component."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.pick_nu(analysis, component)
        st.markdown(plain(other_forecasts(analysis, component)), width="stretch")
    layout.table(for_the_engineer(fleet_table(analysis)), "laws", {"Component": st.column_config.Column(pinned=True)})
    shown = component or max(analysis.components.values(), key=lambda item: item.history.failures)
    layout.heading(f"Life law of {shown.name}")
    if not component:
        st.caption("This component fails most. Choose another at the top.")
    life_law.show(shown)
    accuracy = st.expander("Accuracy of the quantile method", key="quantile accuracy", on_change="rerun")
    if accuracy.open:
        with accuracy:
            quantile_accuracy.show(shown)
