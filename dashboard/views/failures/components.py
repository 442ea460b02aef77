"""The Failures page's table of components, and the findings on those that fail most."""

import streamlit as st

from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.output.failures import fleet_table, for_the_manager, with_amounts
from dashboard.output.findings import fleet_findings
from dashboard.output.text import ahead, plain
from dashboard.views.shared import layout

_MOST_FINDINGS = 8  # listed for a whole fleet; the rest show when their component is chosen


def show(analysis: Analysis, component: Component | None) -> None:
    """Show each component's plan and mean life."""
    st.caption(plain(f"Failures on record, and the plan for {ahead(analysis.horizon, analysis.unit)}."))
    table = with_amounts(for_the_manager(fleet_table(analysis)), analysis)
    layout.table(table, "components", {"Component": st.column_config.Column(pinned=True)})
    if not component and (lines := fleet_findings(analysis.components.values(), _MOST_FINDINGS)):
        layout.heading("Findings")
        st.markdown("\n".join(f"- {plain(line)}" for line in lines))
