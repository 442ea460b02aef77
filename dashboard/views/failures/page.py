"""Failures: did we fail as forecast, and what is coming?"""

import streamlit as st

from dashboard.analysis.timeline import timeline
from dashboard.output.failures import fleet_table, for_the_manager, outlook
from dashboard.output.future import what_is_counted
from dashboard.output.timeline import how_the_last_did, period_table
from dashboard.views.failures import budget, chart, engineer, mean_life, planned_changes, track_record
from dashboard.views.shared import assumptions, controls, layout, session

METHOD = """
**Plan** is the forecast to order parts on. It weighs the life law and the recent level of failures by how well
each has forecast this component so far. Its band holds the scatter of counts and the uncertainty of the model.

**Past plans** were each made from the records before their period, for the use that the fleet then really had. A log
without dates has none, and shows the life law fitted to its failures, where agreement proves little.

**Mean life** is that of a new part fitted today and run to failure. Its range carries the doubt about which law
holds. The law in use is tested against the failures by age, fitting date, earlier repairs and asset, and a clear and
large gap is reported as a **finding**.

The **quantile method** estimates mean life from the first few failures, assuming the DN law with the scatter
ν, and forecasts from each part's present age. It is marked *rejected* where the failures contradict that law.

**λ** is failures divided by exposure over all history, the usual MTBF figure.
"""

toolbar = layout.toolbar()
analysis = layout.require_analysis()
with toolbar:
    component = controls.pick_component(analysis)
    controls.pick_horizon(analysis)

periods = timeline(analysis, component, session.progress)
layout.headline(outlook(analysis, component), f"{what_is_counted(analysis)} {how_the_last_did(periods)}".strip())
if component:
    mean_life.show(analysis, component)
assumptions.beside_the_result(analysis)
chart.show(periods, component)

names = ["Components", "Budget", "Planned changes", "Periods", "Track record", "For the engineer"]
tabs = dict(zip(names, st.tabs(names, key="failures tab", on_change="rerun"), strict=True))
with tabs["Components"]:
    layout.table(
        for_the_manager(fleet_table(analysis)), "components", {"Component": st.column_config.Column(pinned=True)}
    )
    if not component:
        mean_life.show_findings(analysis)
with tabs["Periods"]:
    layout.table(period_table(periods)[::-1], "periods")
sections = {"Budget": budget, "Planned changes": planned_changes, "Track record": track_record}
for name, section in (sections | {"For the engineer": engineer}).items():
    if tabs[name].open:
        with tabs[name]:
            section.show(analysis, component)
layout.method(METHOD)
