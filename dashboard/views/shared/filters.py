"""The toolbar's choice of assets by their attributes, such as depot and model."""

from functools import partial

import streamlit as st

from dashboard.analysis.fleet import AnalysisCache
from dashboard.output import text
from dashboard.views.shared import controls, session

_LABEL_WIDTH = 19  # letters; a longer label would wrap the toolbar


def pick_assets(cache: AnalysisCache) -> None:
    """Draw one button that names the chosen assets and opens a list of values for each attribute."""
    if session.link().get("group") not in cache.groups:
        session.relink(group=None)
    values = {str(name): sorted(set(column.unique()) - {""}) for name, column in cache.fleet.attributes.items()}
    values = {name: found for name, found in values.items() if len(found) > 1}
    chosen = [*filter(None, [session.link().get("group")]), *(value for _, value in session.only())]
    if not (values or chosen):
        return
    label = ", ".join(chosen) or "All assets"
    label = label if len(label) <= _LABEL_WIDTH else label[: _LABEL_WIDTH - 1] + "…"
    with st.popover(
        text.plain(label), icon=":material/filter_list:", type="primary" if chosen else "secondary", key="pick assets"
    ):
        for name, options in values.items():
            picked = [value for attribute, value in session.only() if attribute == name]
            controls.bound_widget(
                st.multiselect,
                f"pick only {name}",
                picked,
                partial(_choose, name),
                label=text.plain(name),
                options=list(dict.fromkeys([*options, *picked])),
                placeholder="Any",
                width=300,
            )
        st.button("Show all assets", disabled=not chosen, on_click=partial(session.relink, group=None, only=None))


def _choose(attribute: str, values: list[str]) -> None:
    pairs = [*(pair for pair in session.only() if pair[0] != attribute), *((attribute, value) for value in values)]
    session.relink(only=["=".join(pair) for pair in pairs])
