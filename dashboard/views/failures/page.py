"""Failures: are we failing as predicted, and what is coming?"""

import streamlit as st

from dashboard.analysis.timeline import timeline
from dashboard.charts import failures as charts
from dashboard.output.failures import fleet_table, other_forecasts, outlook, period_table
from dashboard.output.life_law import quantile_is_contradicted
from dashboard.output.text import plain
from dashboard.views.failures import life_law, mean_life, quantile_accuracy, track_record
from dashboard.views.shared import assumptions, controls, layout, session

METHOD = """
**Plan** is the forecast to order parts on. It weighs the life law and the recent level of failures by how well
each has forecast this component so far. Its band holds the scatter of counts and the uncertainty of the model.

**Predicted**, for the past, is the life law at each position's real usage. It was fitted to these same
failures, so agreement there proves little: the **track record** is the test.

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
    controls.pick_nu(analysis, component)

layout.headline(outlook(analysis, component), other_forecasts(analysis, component))
only = component or (next(iter(analysis.components.values())) if len(analysis.components) == 1 else None)
if only:
    mean_life.show(analysis, only)
assumptions.beside_the_result(analysis)

periods = timeline(analysis, component, session.progress)
with_quantile = not (component and quantile_is_contradicted(component))
chart, choice = st.container(), st.container(horizontal=True, horizontal_alignment="right")
view = choice.segmented_control(
    "Chart",
    ["Per period", "Cumulative"],
    default="Cumulative" if periods.is_sparse else "Per period",
    required=True,
    label_visibility="collapsed",
)
with chart:
    layout.show((charts.cumulative if view == "Cumulative" else charts.per_period)(periods, with_quantile))

names = ["Components", "Periods", "Track record", "Life law", "Accuracy of the quantile method"]
components, by_period, record, law, accuracy = st.tabs(names, key="failures tab", on_change="rerun")
with components:
    layout.table(fleet_table(analysis), "components", {"Component": st.column_config.Column(pinned=True)})
    if not only:
        mean_life.show_findings(analysis)
with by_period:
    layout.table(period_table(periods), "periods")
if record.open:
    with record:
        track_record.show(analysis, component)
for tab, section in ((law, life_law), (accuracy, quantile_accuracy)):
    if tab.open:
        with tab:
            shown = component or max(analysis.components.values(), key=lambda item: item.history.failures)
            if not only:
                st.caption(plain(f"For {shown.name}, which fails most. Choose another component at the top."))
            section.show(shown)
layout.method(METHOD)
