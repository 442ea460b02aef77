"""The Failures page's answer: the plan in the chosen measure, how the last plans did, and one component's mean life."""

import streamlit as st

from dashboard.analysis.amount_timeline import amount_timeline
from dashboard.analysis.amounts import all_notes, measures
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.timeline import Timeline, timeline
from dashboard.output.adjustments import what_moves_the_plan
from dashboard.output.failures import amount_outlook, cost_of_the_work, headline_life, outlook
from dashboard.output.findings import findings
from dashboard.output.future import what_is_counted
from dashboard.output.life_law import quantile_method
from dashboard.output.text import plain
from dashboard.output.timeline import how_the_last_did
from dashboard.views.shared import controls, layout, notes, session


def pick_measure(analysis: Analysis) -> str:
    """Return "failures", or the fleet's "cost" or "downtime" if the user chose that. The choice is kept in the URL."""
    offered, chosen = ["failures", *measures(analysis)], session.link().get("measure")
    if len(offered) == 1:
        return "failures"
    return controls.bound_widget(
        st.segmented_control,
        "pick measure",
        chosen if chosen in offered else "failures",
        lambda measure: session.relink(measure=None if measure == "failures" else measure),
        label="Show",
        options=offered,
        format_func=str.capitalize,
        required=True,
    )


def show(analysis: Analysis, component: Component | None, measure: str) -> Timeline:
    """Show the answer with its notes, and return the timeline that it speaks of."""
    if measure == "failures":
        periods = timeline(analysis, component, session.progress)
        answer = f"{outlook(analysis, component)} {cost_of_the_work(analysis, component)}"
    else:
        periods = amount_timeline(analysis, measure, component, session.progress)
        answer = amount_outlook(analysis, measure, component)
    more = "The Budget tab below has the next year by month." if measure == "cost" and analysis.as_of else ""
    counted = f"{what_moves_the_plan(analysis, component)} {what_is_counted(analysis)}"
    layout.headline(answer, f"{counted} {how_the_last_did(periods)} {more}")
    if component and measure == "failures":
        _mean_life(analysis, component)
    shown = ["downtime" if measure == "downtime" else "cost"]
    notes.beside_the_result(all_notes(analysis, shown, [component] if component else None), session.store())
    return periods


def _mean_life(analysis: Analysis, component: Component) -> None:
    left, right = st.columns(2, gap="large")
    left.markdown(plain(headline_life(analysis, component)))
    right.markdown(plain(quantile_method(component, name_the_law=False)))
    for sentence in findings(component).values():
        st.info(plain(sentence), icon=":material/troubleshoot:")
