"""λ-method error: how wrong has the constant rate been, and why?"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.constant_rate import ConstantRate, observed_error
from dashboard.analysis.constant_rate.comparison import MOST_REPLAYED
from dashboard.charts import lambda_error as charts
from dashboard.output import lambda_error as words
from dashboard.output.text import plain
from dashboard.views.lambda_error import datasheet, life_laws, parts_list
from dashboard.views.shared import assumptions, controls, layout, session

METHOD = f"""
**Past errors.** Before each period, λ and the plan are worked out from the records up to then, and are told how much
the fleet really ran. A datasheet's rate, or one from the mean life, is taken at today's value. The plan is replayed for
the {MOST_REPLAYED} components that fail most, and λ stands in for the others.

**Plan on λ?** No, if its past forecasts were one-sided or scattered by more than chance explains and by enough to
matter, or if its next forecast is outside the plan's range. Yes needs 20 failures or more.

**The gap** from λ to the plan has three parts. *Ageing* is what the present ages of the parts add at the long-run
level. *Fleet change* is the effect of assets having left that failed more or less often than the rest. *Recent change*
is the remainder: how far failures have lately run from their usual level. Both forecasts already allow for the number
of assets in service and their use.

**The rate by age** is failures over running time in each band of age, with the range that chance allows.
"""
_NO_RATE = {
    "datasheet": "No datasheet MTBF is given for a component that has failed. Add it on the Data page.",
    "mean life": "The mean life is not known from these records, so take λ from the field.",
    "field": "Nothing has failed yet, so there is no field rate to judge.",
}


def choose_rate() -> ConstantRate:
    """Return the λ of the component and source chosen in the toolbar."""
    analysis = layout.require_analysis()
    with toolbar:
        component = controls.pick_component(analysis)
        controls.pick_horizon(analysis)
        source = st.selectbox("λ from", list(words.SOURCES), format_func=words.SOURCES.__getitem__, width=220)
    return ConstantRate.of(analysis, [component] if component else list(analysis.components.values()), source)


def show_evidence(constant: ConstantRate) -> tuple[DeltaGenerator, DeltaGenerator] | None:
    """Show the verdict on λ, its past errors and the rate by age. Return the places for `add_past_plans`."""
    analysis = constant.analysis
    layout.headline(words.verdict(constant), words.detail(constant))
    assumptions.beside_the_result(analysis)
    has_past, by_age = bool(constant.record.tried.any()), observed_error(constant, session.progress)
    columns = st.columns(2 if has_past and by_age else 1, gap="medium")
    if by_age:
        with columns[-1]:
            st.markdown(f"**{plain(words.age_chart_title(by_age, len(constant.rates) > 1))}**")
            layout.show(charts.observed_against_lambda(by_age, analysis.unit))
    st.markdown(plain(words.causes(constant)))
    if not has_past:
        return None
    with columns[0]:
        st.markdown(f"**Failures by which each {words.period_name(constant.step)}'s forecast missed**")
        place = st.empty()
        with place:
            layout.show(charts.past_errors(constant, None), "past errors of λ")
        return place, st.container()


def add_past_plans(constant: ConstantRate, chart: DeltaGenerator, progress: DeltaGenerator) -> None:
    """Draw the past errors again with the plan's. That takes longest, so it is done when the rest is on screen."""
    with progress:
        plans = constant.past_plans(session.progress)
    with chart:
        layout.show(charts.past_errors(constant, plans), "past errors")


toolbar = layout.toolbar()
constant = choose_rate() if session.analysis() else None
places = None
if constant and constant.rates:
    places = show_evidence(constant)
    names = ["Components", "Against the life law", "A parts list", "A datasheet's rate"]
else:
    if constant:
        layout.headline(_NO_RATE[constant.source])
    names = ["A datasheet's rate", "A parts list"]
tabs = dict(zip(names, st.tabs(names, key="lambda tab", on_change="rerun"), strict=True))
for name, tab in tabs.items():
    if not tab.open:
        continue
    with tab:
        if name == "A datasheet's rate":
            datasheet.show()
        elif name == "A parts list":
            parts_list.show(session.analysis())
        elif constant and name == "Against the life law":
            life_laws.show(constant)
        elif constant:
            everything = ConstantRate.of(
                constant.analysis, list(constant.analysis.components.values()), constant.source
            )
            layout.table(words.lambda_table(everything), "lambda_error")
            layout.method(METHOD)
if constant and places:
    add_past_plans(constant, *places)
