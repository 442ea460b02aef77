"""What if we repair, inspect or design differently?"""

import streamlit as st

from dashboard.views.shared import assumptions, controls, layout, session
from dashboard.views.shared.scenario_inputs import Start
from dashboard.views.what_if import hidden, repair, replacement, system

TABS = {"Repairs": repair, "Schedule": replacement, "Checks": hidden, "Parts": system}
EXPLAINED = "\n".join(f"- **{name}**: {tab.QUESTION}" for name, tab in TABS.items())

toolbar = layout.toolbar()
analysis = session.analysis()
chosen = toolbar.segmented_control(
    "What if we change the",
    list(TABS),
    default="Repairs",
    required=True,
    key="what if",
    persist_state="session",
    help=EXPLAINED,
)
answer = st.container(gap="xsmall")
answer.markdown(f"**:gray[{TABS[chosen].QUESTION}]**")
if analysis:
    analysis.prepare(session.progress)
    assumptions.beside_the_result(analysis)

if chosen != "Parts":
    with toolbar:
        component = controls.pick_component(analysis, whole=None) if analysis else None
    TABS[chosen].show(Start.of(component, analysis), answer)
else:
    system.show(analysis, answer)
