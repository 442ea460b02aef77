"""What if we repair, inspect or design differently?"""

import streamlit as st

from dashboard.views import assumptions, controls, layout, session
from dashboard.views.typed import Start
from dashboard.views.what_if import hidden, repair, replacement, system

QUESTIONS = {
    "repair": "Repair policy",
    "replacement": "Scheduled replacement",
    "hidden": "Hidden failures",
    "system": "System from parts",
}

toolbar = layout.toolbar()
analysis = session.analysis()
asked = session.link().get("tab", "")
question = asked if asked in QUESTIONS else "repair"
with toolbar:
    component = controls.pick_component(analysis, whole=None) if analysis and question != "system" else None
    controls.tied(
        st.segmented_control,
        "what if",
        question,
        lambda choice: session.relink(tab=choice),
        label="Question",
        options=list(QUESTIONS),
        format_func=QUESTIONS.get,
        required=True,
    )
if analysis:
    analysis.prepare(session.progress)
    assumptions.beside_the_result(analysis)

if question == "system":
    system.show(analysis)
else:
    {"repair": repair, "replacement": replacement, "hidden": hidden}[question].show(Start.of(component))
