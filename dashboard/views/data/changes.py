"""Buttons that change a fleet."""

from collections.abc import Callable

import streamlit as st

from dashboard.output.text import plain
from data.model.notes import InputError


def attempt(change: Callable[[], object], done: str) -> Callable[[], None]:
    """Return a button callback that runs `change`, then shows `done` or the error.

    It runs before the page is drawn again, so `change` holds what the user saw on clicking.
    """

    def run() -> None:
        try:
            change()
        except InputError as error:
            st.session_state["complaint"] = str(error)
        else:
            st.toast(plain(done), icon=":material/check:")

    return run
