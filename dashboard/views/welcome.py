"""The first visit: upload a log, or open the demo."""

from types import ModuleType

import streamlit as st

from dashboard.views.data import adding, upload
from dashboard.views.shared import controls, layout, session
from data.reading import NO_ANSWERS, read
from data.samples import demo, receivers


def show() -> None:
    layout.show_errors()
    has_files = bool(st.session_state.get(upload.PICKER))
    with st.container():
        if has_files:
            layout.headline("Was your file read correctly?")
        else:
            _introduce()
    adding.panel(session.store())
    if not has_files:
        _other_ways_in()


def _introduce() -> None:
    st.space("medium")
    st.title("What will fail next, and what should we order?", anchor=False)
    st.markdown(
        "fleetlife reads your failure log as it was exported. It finds each component's mean life from as few "
        "as two or three failures, forecasts what is coming, and shows how its past forecasts did. "
        "Your files stay on this machine.",
        width=860,
    )
    layout.heading("Upload a log")


def _other_ways_in() -> None:
    layout.heading("Or look around first")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Open the demo", icon=":material/flight:"):
            open_sample(demo)
        if st.button("Or the paper's example: 3 failures in 50 receivers", type="tertiary"):
            open_sample(receivers)
    st.caption("The demo is a synthetic regional airline: no real operator, aircraft or part is in it.")
    if session.library().fleets():
        layout.heading("Or open one of your fleets")
        controls.pick_fleet()


def open_sample(sample: ModuleType) -> None:
    """Open a sample fleet, storing it like any other fleet the first time."""
    library = session.library()
    with st.spinner("Setting up the sample…"):
        key = next((entry.key for entry in library.fleets() if entry.name == sample.NAME), None)
        store = library.open(key) if key else library.create(sample.NAME)
        if store.is_empty:
            files = sample.files()
            store.merge(files, read(files), NO_ANSWERS)
            for name, value in sample.SETTINGS.items():
                store.save_setting(name, value, store.settings().get(name))
            for component, task, owner, agreed, due, done in sample.ACTIONS:
                action = store.add_action("action", "", component, None, task, owner, due, agreed)
                if done:
                    store.finish_action(action, done)
    session.open_fleet(store.key)
