"""Data: is my file read correctly, and what does the fleet hold?"""

import streamlit as st

from dashboard import text
from dashboard.views import assumptions, controls, layout, session
from dashboard.views.data import adding, editing, fleets, history, naming, records
from data.store import Store

TABS = {
    "add": ("Add files", adding.panel),
    "imports": ("Imports", history.panel),
    "assumptions": ("Assumptions", lambda _: assumptions.panel()),
    "records": ("Records", records.panel),
    "components": ("Components", editing.components),
    "spellings": ("Spellings", naming.panel),
    "assets": ("Assets", editing.assets),
    "fleets": ("Fleets", fleets.panel),
}


def headline(store: Store | None) -> str:
    if not store or not (imports := store.imports()):
        return "Upload a failure log as your system exports it."
    latest = imports[0]
    return f"The latest import, on {text.day(latest.at.astimezone())}, {history.effect(latest)}."


def offered(store: Store | None) -> list[str]:
    if store and not store.is_empty:
        return list(TABS)
    return ["add", "imports", "fleets"] if store and store.imports() else ["add", "fleets"]


store = session.store()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    controls.pick_fleet()
    layout.say(headline(store))
layout.complaints()

titles = {TABS[name][0]: name for name in offered(store)}
chosen = next((title for title, name in titles.items() if name == session.link().get("tab")), "Add files")
tabs = controls.tied(
    st.tabs, "data tab", chosen, lambda title: session.relink(tab=titles[title]), tabs=list(titles)
)
with tabs[list(titles).index(chosen)]:
    TABS[titles[chosen]][1](store)
