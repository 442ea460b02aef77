"""Data: is my file read correctly, and what does the fleet hold?"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.output import text
from dashboard.views.data import adding, editing, fleets, history, naming, reading, records
from dashboard.views.shared import assumptions, controls, layout, session
from data.store import Store

TABS: dict[str, Callable[[Any], None]] = {
    "Add files": adding.panel,
    "Imports": history.panel,
    "Reading": reading.panel,
    "Assumptions": lambda _: assumptions.panel(),
    "Records": records.panel,
    "Components": editing.components,
    "Spellings": naming.panel,
    "Assets": editing.assets,
    "Fleets": fleets.panel,
}


def headline(store: Store | None) -> str:
    if not store or not (imports := store.imports()):
        return "Upload a failure log as your system exports it."
    latest = imports[0]
    return f"The latest import, on {text.day(latest.at.astimezone())}, {history.effect(latest)}."


def offered(store: Store | None) -> list[str]:
    if store and not store.is_empty:
        return list(TABS)
    return ["Add files", "Imports", "Reading", "Fleets"] if store and store.imports() else ["Add files", "Fleets"]


store = session.store()
with st.container():
    controls.pick_fleet()
layout.headline(headline(store))
layout.show_errors()
titles = offered(store)
for title, tab in zip(titles, st.tabs(titles, key="data tab", on_change="rerun"), strict=True):
    if tab.open:
        with tab:
            TABS[title](store)
