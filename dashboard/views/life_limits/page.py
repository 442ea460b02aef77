"""Life limits: when does each asset reach its limit state?"""

from dataclasses import asdict

import streamlit as st

from core.systems.limits import Criterion, Limit
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import ages_to_show, asset_lives, fleet_life, limit_in_use
from dashboard.charts import life_limits as charts
from dashboard.output import text
from dashboard.output.life_limits import assets_table, limit_basis, limit_state
from dashboard.views.shared import assumptions, controls, layout, session
from data.model.notes import InputError
from data.store import Store

METHOD = """
An asset's **failure flow** is the sum of its components' flows, each from the life law that its data supports,
with every failed part replaced by a new one. Scheduled changes are not assumed. The **mean service life** is the
first age at which the flow, the MTBF or the count of failures reaches the limit. Early failures of a new asset
are running-in, and do not count.

The **γ-percent life** is the age that a share γ of assets reach within the limit. For a count it is exact. For a
flow or an MTBF it is a quantile of the DN law round the mean service life, with the scatter of the √n rule.

Each asset's date assumes that it goes on at its pace of the last year.
"""


def choose_limit(store: Store, analysis: Analysis, limit: Limit) -> None:
    unit, seen = text.plain(text.units(analysis.unit)), store.settings().get("limit")
    per, label = {
        "flow": (1000, f"Most per 1,000 {unit}"),
        "mtbf": (1, f"Least MTBF ({unit})"),
        "failures": (1, "Most failures"),
    }[limit.criterion]

    def save(criterion: Criterion, value: float | None) -> None:
        if value is not None and value <= 0:
            raise InputError("A limit must be above 0. Clear the field for a proposed one.")
        store.save_setting("limit", value and asdict(Limit(criterion, value)), seen)

    def restate(criterion: Criterion) -> None:
        """The same age, in other terms."""
        age = fleet_life(analysis, limit).mean or ages_to_show(analysis, None)[-1]
        flow, count = float(system.flow(age)), float(system.expected_failures(age))
        flow = max(limit.flow or flow, system.steady_flow / 1000)
        save(
            criterion,
            text.rounded({"flow": flow, "mtbf": 1 / flow, "failures": max(round(count), 1)}[criterion]),
        )

    names = {"flow": "Failure flow", "mtbf": "MTBF", "failures": "Failures since new"}
    look = {"label": "Limit on", "options": list(names), "format_func": names.get, "width": 180}
    controls.bound_widget(st.selectbox, "criterion", limit.criterion, restate, **look)
    shown = text.rounded(per * limit.value, 9)
    look = {"label": label, "value": None, "format": "%g", "step": text.rounded(shown / 10, 1), "width": 190}
    controls.bound_widget(
        st.number_input, "limit", shown, lambda value: save(limit.criterion, value and value / per), **look
    )
    shares = sorted({0.5, 0.8, 0.9, 0.95, 0.99, analysis.options.gamma})
    look = {"label": "Share of assets", "options": shares, "format_func": text.percent, "width": 130}
    controls.setting(
        st.selectbox,
        store,
        "gamma",
        help="γ: the share of assets that should still be within the limit.",
        **look,
    )


toolbar = layout.toolbar()
analysis = layout.require_analysis()
with st.spinner("Adding up the components…"):
    store, found, limit = session.store(), analysis.system, limit_in_use(analysis)
    if not (store and found and limit):
        layout.headline("Nothing has failed yet, so there is no failure flow to hold against a limit.")
        st.stop()
    system, life = found, fleet_life(analysis, limit)
    assets, ages = asset_lives(analysis, life), ages_to_show(analysis, life.mean)
    crossing = analysis.cached(("crossing", life), lambda: charts.fleet_crossing(analysis, system, life))
    gamma = life.mean and analysis.cached(
        ("gamma", life), lambda: charts.gamma_curve(system, life, ages[-1], analysis.unit)
    )
with toolbar:
    choose_limit(store, analysis, limit)

layout.headline(limit_state(analysis, life), limit_basis(analysis, life))
assumptions.beside_the_result(analysis)
columns = st.columns([3, 2] if gamma else 1)
for column, chart in zip(columns, [crossing, gamma], strict=False):
    with column:
        layout.show(chart)
if life.mean and assets["remaining"].notna().any():
    layout.heading("When each asset gets there")
    layout.show(charts.assets_timeline(assets, analysis.as_of, analysis.unit))
if assets["age"].notna().any():
    layout.table(assets_table(analysis, life), "life_limits")
elif life.mean:
    st.info("No asset in service has a known age, so there are no dates. Add an assets table with in-service dates.")
layout.method(METHOD)
