"""Life limits: which assets are worth keeping, and until when?"""

from dataclasses import replace

import streamlit as st

from dashboard.analysis.life_limits import asset_limits
from dashboard.analysis.limit_checks import cost_notes
from dashboard.output.life_limits.assets import is_set
from dashboard.output.life_limits.sentences import answer, caveats, what_to_do
from dashboard.output.text import plain
from dashboard.views.life_limits import assets, engineer, limit_controls, track_record
from dashboard.views.shared import controls, layout, notes, session

METHOD = """
Each asset has **its own failure rate**: the fleet's rate at its age, times a factor from its own record. With few
failures the factor stays near 1. It is the *rate against peers* in the list.

A limit on the **number of failures** is reached on the day of that failure in the log. Until then, its date is the
day by which the asset has an even chance of getting there. A limit on the **failure rate**, **MTBF** or
**maintenance cost** is reached when the asset's own expected figure crosses it, so one bad year does not settle it.

The **economic life** is the age at which the purchase price, less the resale value, plus all costs so far, is least
for each unit of use. An asset is due once keeping it costs more than that.

An asset is **due** if its date is within a year. Dates assume that it goes on at its recent daily use, and that
nothing is replaced meanwhile.
"""

toolbar = layout.toolbar()
analysis, store = layout.require_analysis(), session.store()
assert store
with toolbar:
    criterion = limit_controls.choose_limit(store, analysis)
    if not analysis.as_of:
        controls.pick_horizon(analysis)
saved = analysis.options.limit
without_limit = replace(analysis, options=replace(analysis.options, limit=None, limit_groups=()))
if saved and saved.criterion != criterion:  # another kind of limit is chosen, and has no value yet
    analysis = without_limit
with st.spinner("Forecasting each asset…"):
    limits = asset_limits(analysis)
    headline = answer(limits)

layout.headline(headline)
if limits.proposed:
    limit_controls.offer(store, analysis, criterion, saved)
elif limits.obstacle:
    st.markdown("Prices are under **Prices and groups** above, and files and their columns on the **Data** page.")
    limits = asset_limits(without_limit)
else:
    st.markdown(plain(what_to_do(limits)))
if not (analysis.system or is_set(limits)):
    st.stop()
priced = is_set(limits) and criterion in ("cost", "economic")
notes.beside_the_result([*analysis.notes, *(cost_notes(analysis) if priced else ())], store)

if limits.table.empty:
    engineer.show(limits, store)
else:
    assets.show_paths(limits)
    if left_out := caveats(limits):
        st.markdown(f":small[{plain(left_out)}]")
    sections = {
        "Replacement list": lambda: assets.show_list(limits),
        "Replacements by year": lambda: assets.show_years(limits),
        assets.ONE_ASSET: lambda: assets.show_one(limits),
        "Track record": lambda: track_record.show(analysis),
        "For the engineer": lambda: engineer.show(limits, store),
    }
    for tab, show in zip(assets.tabs(list(sections), limits), sections.values(), strict=True):
        if tab.open:
            with tab:
                show()
layout.method(METHOD)
