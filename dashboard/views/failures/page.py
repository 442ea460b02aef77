"""Failures: did we fail as forecast, and what is coming, in failures, cost and downtime?"""

import streamlit as st

from dashboard.output.timeline import period_table
from dashboard.views.failures import answer, budget, chart, components, engineer, planned_changes, track_record
from dashboard.views.shared import controls, layout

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
    measure = answer.pick_measure(analysis)

periods = answer.show(analysis, component, measure)
chart.show(periods, component)

SECTIONS = {
    "Components": components.show,
    "Budget": budget.show,
    "Planned changes": planned_changes.show,
    "Periods": lambda *_: layout.table(period_table(periods)[::-1], "periods"),
    "Track record": track_record.show,
    "For the engineer": engineer.show,
}
for tab, show in zip(st.tabs(list(SECTIONS), key="failures tab", on_change="rerun"), SECTIONS.values(), strict=True):
    if tab.open:
        with tab:
            show(analysis, component)
layout.method(METHOD)
