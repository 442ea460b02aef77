"""The Failures page's look at one component's life law: the verdict, the evidence, and the override."""

from itertools import cycle

import streamlit as st

from core.estimation.fits import FAMILIES
from core.estimation.survival import kaplan_meier, mean_cumulative
from dashboard.analysis.component import Component
from dashboard.analysis.law_check import law_check
from dashboard.charts import life_law as charts
from dashboard.output.life_law import fits_table, how_well_it_fits, verdict
from dashboard.output.text import plain
from dashboard.views.shared import controls, layout, session


def show(component: Component) -> None:
    """Show the fitted laws against the record, and let the user choose another."""
    history, confidence = component.history, component.setup.confidence
    st.markdown(f"**{plain(verdict(component))}**")
    if not component.estimate.model:
        return
    st.markdown(plain(component.planner.reasoning))
    _override(component)
    if history.lives.failures:
        observed = component.cached("kaplan_meier", lambda: kaplan_meier(history.lives, confidence))
        left, right = st.columns(2)
        with left:
            layout.show(charts.survival(component, observed))
        with right:
            layout.show(charts.probability_plot(component, observed))
    else:
        st.info("No single life has a known length, so there is no Kaplan–Meier curve. The counts are matched instead.")
    _against_the_record(component)
    if history.replaced:
        counted = component.cached("mean_cumulative", lambda: mean_cumulative(history, confidence))
        layout.show(charts.mean_cumulative(component, counted))
    layout.table(fits_table(component), "fits")


def _against_the_record(component: Component) -> None:
    layout.heading("Does the law fit the record?")
    st.markdown(plain(how_well_it_fits(component)))
    for place, comparison in zip(cycle(st.columns(2)), law_check(component).comparisons.values()):
        with place:
            layout.show(charts.observed_against_expected(component, comparison))


def _override(component: Component) -> None:
    store, seen = session.store(), component.setup.law or ""
    titles = {"": "The one that the data supports"} | {family.name: family.title for family in FAMILIES}
    if store:
        controls.bound_widget(
            st.selectbox,
            "pick law",
            seen,
            lambda law: store.edit_component(component.name, "law", law, seen),
            label="Law to use",
            options=list(titles),
            format_func=titles.get,
            width=260,
        )
