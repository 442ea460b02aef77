"""What every page shows in place of its own content while its fleet's file is damaged."""

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.shared import layout, session
from data.model.notes import InputError
from data.store import Damaged, repair


def show(damage: Damaged) -> None:
    """Say what is damaged, and offer the repair and the other fleets."""
    layout.headline("This fleet's file is damaged.")
    layout.show_errors()
    st.markdown(
        f"The damage is in **{damage.parts}**, so no figures are shown. A repair takes what is needed from the "
        "automatic backups and the files that you imported, and says whether anything was lost. The damaged file "
        f"is kept. If this happens again, have the disk that holds {plain(str(damage.path))} checked.",
        width=860,
    )
    if st.button("Repair this fleet", type="primary", icon=":material/build:"):
        _repair(damage)
    layout.heading("Or go on without it")
    with st.container(horizontal=True):
        for entry in session.library().fleets():
            if entry.key != damage.key and st.button(plain(entry.name), key=f"other {entry.key}"):
                session.open_fleet(entry.key)
        if st.button("Set this fleet aside", help="Moves its file to the folder “deleted”, beside it."):
            _set_aside(damage)


def show_repair() -> None:
    """Show the result of this fleet's repair, until the user has read it."""
    key = f"repair {session.link().get('fleet')}"
    if result := st.session_state.get(key):
        (st.warning if result.losses else st.success)(plain(result.summary))
        st.button("I have read this", on_click=st.session_state.pop, args=(key,))


def _repair(damage: Damaged) -> None:
    try:
        with st.spinner("Repairing the fleet…"):
            st.session_state[f"repair {damage.key}"] = repair(damage.path)
        session.relink(fleet=damage.key)
    except InputError as error:
        st.session_state["complaint"] = str(error)
    st.rerun()


def _set_aside(damage: Damaged) -> None:
    try:
        session.library().delete(damage.key)
    except InputError as error:
        st.session_state["complaint"] = str(error)
    session.open_fleet(None)
