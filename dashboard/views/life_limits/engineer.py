"""The Life limits page's view of a typical asset: the rate by age, the service life and the γ-percent life."""

import streamlit as st

from dashboard.analysis.cost_limits import economic_lives
from dashboard.analysis.life_limits import AssetLimits, ages_to_show, fleet_life, oldest_age, rate_by_age
from dashboard.analysis.life_limits.service_life import follows_renewal
from dashboard.charts.life_limits import fleet as charts
from dashboard.output import text
from dashboard.output.life_limits import typical
from dashboard.output.life_limits.assets import is_set
from dashboard.views.shared import controls, layout
from data.store import Store

_FURTHEST = 5  # times the oldest age; a longer axis would squeeze the record into a corner


def show(limits: AssetLimits, store: Store) -> None:
    """Show the observed and the fitted rate by age, and under a limit the life of a typical asset."""
    analysis, system = limits.analysis, limits.analysis.system
    if not system:
        st.info("Nothing has failed yet, so there is no failure rate to draw.")
        return
    life = fleet_life(analysis, limits.limit) if limits.limit and is_set(limits) else None
    if life and life.limit.criterion == "economic":
        groups = economic_lives(analysis, life.limit)
        for group in groups:
            st.markdown(text.plain(typical.economic_life(analysis, group, len(groups) > 1)))
    elif life and len(limits.table):
        st.markdown(
            text.plain(typical.service_life(analysis, life) + " That is the mean service life." * bool(life.mean))
        )
    oldest = oldest_age(analysis)
    rates = rate_by_age(analysis, min(1.2 * max(oldest, (life and life.mean) or 0), _FURTHEST * oldest))
    layout.show(charts.rates_by_age(rates, analysis.unit, life))
    st.caption(
        f"{typical.CURVES[rates.kind]} describes this record best. The fitted curve is for a typical asset today, so "
        "it can lie off the dots where the fleet's level of failures has changed over the years."
    )
    if not (life and (stated := typical.gamma_life(analysis, life))):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shares = sorted({0.5, 0.8, 0.9, 0.95, 0.99, analysis.options.gamma})
        controls.setting(st.selectbox, store, "gamma", label="γ", options=shares, format_func=text.percent, width=110)
        st.markdown(text.plain(stated), width="stretch")
    if life.limit.flow or follows_renewal(analysis):
        until = ages_to_show(analysis, life.mean)[-1]
        layout.show(analysis.cached(("gamma", life), lambda: charts.gamma_curve(system, life, until, analysis.unit)))
