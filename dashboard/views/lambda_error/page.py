"""λ-method error: how wrong is the constant rate?"""

import streamlit as st

from dashboard.analysis.constant_rate import ConstantRate
from dashboard.charts import lambda_error as charts
from dashboard.output.lambda_error import SOURCES, by_age, in_failures, lambda_table
from dashboard.output.life_law import law_name
from dashboard.views.lambda_error import datasheet
from dashboard.views.shared import assumptions, controls, layout, session

METHOD = """
The λ-method takes one constant rate for every age. Here it stands against the life law that the data supports:
**failures** so far (λt against the renewal function), the **flow** of failures in a position that is refilled,
the **hazard** of a part that has not failed yet, and the **MTBF**, which is 1 / flow. For the whole fleet, the
curves are those of one asset with all its components.

The error in failures is the difference from the planning forecast, for the parts in service at their present ages.
"""


def show_fleet() -> None:
    analysis = layout.require_analysis()
    with toolbar:
        component = controls.pick_component(analysis)
        controls.pick_horizon(analysis)
        source = st.selectbox("λ from", list(SOURCES), format_func=SOURCES.__getitem__, width=220)
    components = [component] if component else list(analysis.components.values())
    constant = ConstantRate.of(analysis, components, source)
    if not constant.rates:
        reasons = {
            "datasheet": "No datasheet MTBF is given for a component that has failed. Add it on the Data page.",
            "mean life": "The mean life is not known from these records, so take λ from the field.",
            "field": "Nothing has failed yet, so there is no field rate and no life law to compare.",
        }
        layout.headline(reasons[source])
        return
    answer, choice = st.container(), st.container()
    measure = choice.segmented_control(
        "Compare",
        list(charts.MEASURES),
        format_func=charts.MEASURES.__getitem__,
        default="flow",
        required=True,
        label_visibility="collapsed",
    )
    error = constant.error(measure or "flow", session.progress)
    model = next(iter(constant.rates)).estimate.model
    law = law_name(model) if model and len(constant.rates) == 1 else "each component's own law"
    part = (
        f" It covers {len(constant.rates)} of {len(components)} components."
        if len(constant.rates) < len(components)
        else ""
    )
    with answer:
        layout.headline(in_failures(constant), f"{by_age(error, analysis.unit)} The comparison is with {law}.{part}")
        assumptions.beside_the_result(analysis)
    left, right = st.columns([3, 2])
    with left:
        layout.show(charts.both_methods(error, analysis.unit))
    with right:
        layout.show(charts.in_percent(error, analysis.unit))
    layout.table(lambda_table(analysis, source), "lambda_error")
    layout.method(METHOD)


toolbar = layout.toolbar()
if session.analysis():
    show_fleet()
    theory = st.expander(
        "What a datasheet's λ does to the MTTF of a part and of a system", key="datasheet", on_change="rerun"
    )
    if theory.open:
        with theory:
            datasheet.show()
else:
    datasheet.show()
