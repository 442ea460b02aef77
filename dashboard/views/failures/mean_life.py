"""The Failures page's mean life, with the quantile method's figure and the findings beside it."""

import streamlit as st

from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.output.failures import headline_life
from dashboard.output.findings import findings, fleet_findings
from dashboard.output.life_law import quantile_method
from dashboard.output.text import plain
from dashboard.views.shared import layout

_MOST_FINDINGS = 8  # listed for a whole fleet; the rest show when their component is chosen


def show(analysis: Analysis, component: Component) -> None:
    """Show one component's mean life and the quantile method's side by side, and its findings below."""
    left, right = st.columns(2, gap="large")
    left.markdown(plain(headline_life(analysis, component)))
    right.markdown(plain(quantile_method(component, name_the_law=False)))
    for sentence in findings(component).values():
        st.info(plain(sentence), icon=":material/troubleshoot:")


def show_findings(analysis: Analysis) -> None:
    """List the findings of the components that fail most."""
    if lines := fleet_findings(analysis.components.values(), _MOST_FINDINGS):
        layout.heading("Findings")
        st.markdown("\n".join(f"- {plain(line)}" for line in lines))
