"""What if we repair, inspect or design differently?"""

import streamlit as st

from dashboard.views.shared import assumptions, controls, layout, session
from dashboard.views.shared.scenario_inputs import Start
from dashboard.views.what_if import hidden, repair, replacement, system

QUESTIONS = {"Repairs": repair.show, "Schedule": replacement.show, "Checks": hidden.show}
EXPLAINED = """
- **Repairs**: what if they were deeper, slower or limited in number?
- **Schedule**: does it pay to change parts before they fail?
- **Checks**: how often to look for failures that do not show?
- **Parts**: how reliable is a system built from a parts list?
"""

toolbar = layout.toolbar()
analysis = session.analysis()
question = toolbar.segmented_control(
    "What if we change the",
    [*QUESTIONS, "Parts"],
    default="Repairs",
    required=True,
    key="what if",
    persist_state="session",
    help=EXPLAINED,
)
answer = st.container()
if analysis:
    analysis.prepare(session.progress)
    assumptions.beside_the_result(analysis)

if question in QUESTIONS:
    with toolbar:
        component = controls.pick_component(analysis, whole=None) if analysis else None
    QUESTIONS[question](Start.of(component), answer)
else:
    system.show(analysis, answer)
