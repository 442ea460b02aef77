"""Merge two spellings of one asset or component, or separate them again."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.output import text
from dashboard.views.data.changes import attempt
from dashboard.views.shared import layout, session
from data.merging.records import NAME
from data.model.names import near_matches
from data.model.tables import Kind
from data.store import Store

MOST_SUGGESTED = 8


def panel(store: Store) -> None:
    fleet = session.analysis_cache(store).fleet
    listed = {Kind.ASSETS: fleet.assets["asset"], Kind.COMPONENTS: store.components()["component"]}
    for kind, column in zip(listed, st.columns(2, gap="large"), strict=True):
        others = [*listed[kind], *fleet.usage.get(NAME[kind], pd.Series()).unique()]
        counts = dict.fromkeys(others, 0) | fleet.log[NAME[kind]].value_counts().to_dict()
        counts.pop("", None)
        with column:
            layout.heading(kind.capitalize())
            _choose(store, kind, sorted(counts, key=str.casefold))
            _suggest(store, kind, counts, tuple(listed[kind]))
            _merged(store, kind)
    st.caption("Names that differ only in capitals or spacing already count as one. A merge holds for later files too.")


def _choose(store: Store, kind: Kind, names: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        spelling = st.selectbox("Count this name", names, index=None, key=f"spelling {kind}")
        into = st.selectbox(f"as this {NAME[kind]}", names, index=None, key=f"meaning {kind}")
        merge = _merging(store, kind, spelling or "", into or "")
        st.button("Merge", type="primary", disabled=not (spelling and into), on_click=merge, key=f"merge {kind}")


def _merging(store: Store, kind: Kind, spelling: str, into: str) -> Callable[[], None]:
    return attempt(partial(store.merge_spelling, spelling, into, kind), f"{spelling} now counts as {into}.")


def _suggest(store: Store, kind: Kind, counts: dict[str, int], listed: tuple[str, ...]) -> None:
    pairs = _near_matches(counts, kind is Kind.ASSETS, listed)
    for spelling, into in pairs[:MOST_SUGGESTED]:
        first, second = (f"**{text.plain(n)}** ({text.counted(counts[n], 'record')})" for n in (spelling, into))
        _line(f"{first} looks like {second}", "Merge these", _merging(store, kind, spelling, into), kind)
    if len(pairs) > 1:
        more = f", with {len(pairs) - MOST_SUGGESTED:,} not shown" if len(pairs) > MOST_SUGGESTED else ""
        merge = attempt(partial(store.merge_names, pairs), f"{len(pairs):,} names were merged.")
        st.button(f"Merge all {len(pairs):,}{more}", on_click=merge, key=f"merge all {kind}")


@st.cache_data(max_entries=8, show_spinner=False)
def _near_matches(counts: dict[str, int], assets: bool, listed: tuple[str, ...]) -> list[tuple[str, str]]:
    return near_matches(counts, assets=assets, listed=listed)


def _merged(store: Store, kind: Kind) -> None:
    for spelling, into in store.spellings(kind).items():
        separate = attempt(partial(store.separate_spelling, spelling, kind), f"{spelling} stands alone again.")
        _line(f"**{text.plain(spelling)}** counts as **{text.plain(into)}**", "Separate", separate, kind)


def _line(markdown: str, button: str, on_click: Callable[[], None], kind: Kind) -> None:
    words, action = st.columns([3, 1], vertical_alignment="center")
    words.markdown(markdown)
    action.button(button, key=f"{kind} {markdown}", on_click=on_click, width="stretch")
