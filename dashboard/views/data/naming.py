"""Merge two spellings of one component, or separate them again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import text
from dashboard.views import layout, session
from dashboard.views.data.changes import attempt
from data.store import Store
from data.names import near_matches

MOST_SUGGESTED = 8


def panel(store: Store) -> None:
    fleet = session.workbench(store).records.fleet
    counts = fleet.log["component"].value_counts().drop("", errors="ignore").to_dict()
    counts |= {name: 0 for name in store.components()["component"] if name not in counts}
    merging, merged = st.columns(2, gap="large")
    with merging:
        _choose(store, sorted(counts, key=str.casefold))
        _suggest(store, counts)
    with merged:
        _merged(store)


def _choose(store: Store, names: list[str]) -> None:
    st.caption("Names that differ only in capitals or spacing already count as one. Others are merged only by you.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        spelling = st.selectbox("Count this name", names, index=None)
        into = st.selectbox("as this component", names, index=None)
        merge = attempt(lambda: store.merge_spelling(spelling or "", into or ""), f"{spelling} now counts as {into}.")
        st.button("Merge", type="primary", disabled=not (spelling and into), on_click=merge)


def _suggest(store: Store, counts: dict[str, int]) -> None:
    pairs = _near_matches(tuple(counts))[:MOST_SUGGESTED]
    if pairs:
        layout.heading("Are these the same?")
    for spelling, into in pairs:
        first, second = (f"**{text.plain(n)}** ({text.counted(counts[n], 'record')})" for n in (spelling, into))
        merge = attempt(partial(store.merge_spelling, spelling, into), f"{spelling} now counts as {into}.")
        _line(f"{first} looks like {second}", "Merge these", merge)


@st.cache_data(max_entries=8, show_spinner=False)
def _near_matches(names: tuple[str, ...]) -> list[tuple[str, str]]:
    return near_matches(names)


def _merged(store: Store) -> None:
    if spellings := store.spellings():
        layout.heading("Merged")
    for spelling, into in spellings.items():
        separate = attempt(partial(store.separate_spelling, spelling), f"{spelling} stands alone again.")
        _line(f"**{text.plain(spelling)}** counts as **{text.plain(into)}**", "Separate", separate)


def _line(markdown: str, button: str, on_click: Callable[[], None]) -> None:
    words, action = st.columns([3, 1], vertical_alignment="center")
    words.markdown(markdown)
    action.button(button, key=markdown, on_click=on_click, width="stretch")
