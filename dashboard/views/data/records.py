"""Find records, edit them, and exclude them with a reason or restore them."""

import pandas as pd
import streamlit as st

from dashboard.output import text
from dashboard.views.data import record_editing
from dashboard.views.data.changes import attempt
from data.merging.records import is_blank
from data.model.tables import Kind
from data.store import Store
from data.store.corrections.record_edits import RecordEdit

MOST_SHOWN = 1000
_ROWS_IN_VIEW, _HEIGHT = 6, 248  # pixels; on a laptop, the forms for a ticked record fit below
TABLES = {"Log": Kind.LOG, "Usage": Kind.USAGE}


def panel(store: Store) -> None:
    revision = store.revision()
    _list(store, revision)
    if edits := _edits(str(store.path), revision, store):
        record_editing.edits(store, edits)


@st.cache_resource(max_entries=2, show_spinner=False)
def _edits(path: str, revision: str, _store: Store) -> list[RecordEdit]:
    return _store.record_edits()


def _list(store: Store, revision: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = TABLES[st.segmented_control("Table", list(TABLES), default="Log", required=True) or "Log"]
        wanted = st.text_input("Find", placeholder="Asset, component, serial, id or 2024-03", width=330)
        only_excluded = st.toggle("Only excluded")
    rows = _records(str(store.path), revision, kind, store)
    found = _find(rows[rows["excluded"].ne("")] if only_excluded else rows, wanted)
    if found.empty:
        st.markdown("No record matches." if len(rows) else f"This fleet has no {kind} table.")
        return
    shown = found.head(MOST_SHOWN)
    selection = st.dataframe(
        _readable(shown),
        hide_index=True,
        height=_HEIGHT if len(shown) > _ROWS_IN_VIEW else "content",
        placeholder="–",
        key=f"records {revision} {kind} {only_excluded} {wanted}",  # a selection holds for this list only
        on_select="rerun",
        selection_mode="multi-row",
    )
    chosen = shown.iloc[selection["selection"]["rows"]]
    if chosen.empty:
        part = f"The latest {MOST_SHOWN:,} of " if len(found) > MOST_SHOWN else ""
        st.caption(f"{part}{text.counted(len(found), 'record')}. Tick one at the left to edit, exclude or restore it.")
        return
    if len(chosen) == 1 and kind is Kind.LOG:
        record_editing.form(store, chosen.iloc[0], rows)
    _buttons(store, kind, chosen)


@st.cache_resource(max_entries=2, show_spinner="Opening the records…")
def _records(path: str, revision: str, kind: Kind, _store: Store) -> pd.DataFrame:
    """Return the records, latest first, without the empty columns."""
    rows = _store.records(kind).iloc[::-1]
    rows = rows[[name for name in rows if name == "excluded" or not is_blank(rows[name]).all()]]
    dates = rows.select_dtypes("datetime")
    return rows.loc[dates.max(axis=1).sort_values(ascending=False, kind="stable").index] if dates.size else rows


def _find(rows: pd.DataFrame, wanted: str) -> pd.DataFrame:
    """Return the rows that contain every word of `wanted`."""
    for word in wanted.split():
        texts = rows.select_dtypes(["str", "datetime"] if word[0].isdigit() else "str").astype("str")
        texts = texts.drop(columns="file", errors="ignore")
        rows = rows[pd.DataFrame({n: texts[n].str.contains(word, case=False, regex=False) for n in texts}).any(axis=1)]
    return rows


def _readable(rows: pd.DataFrame) -> pd.DataFrame:
    dates = rows.select_dtypes("datetime")
    days = {n: dates[n].dt.date for n in dates if dates[n].dropna().dt.normalize().equals(dates[n].dropna())}
    first = ["excluded"] if rows["excluded"].ne("").any() else []
    rows = rows.assign(**days)[[*first, *rows.columns.drop("excluded")]]
    return rows.rename(columns={"excluded": "excluded because"}).rename(columns=str.capitalize)


def _buttons(store: Store, kind: Kind, chosen: pd.DataFrame) -> None:
    counting, excluded = chosen.index[chosen["excluded"].eq("")], chosen.index[chosen["excluded"].ne("")]
    with st.form("exclusion", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        if len(counting):
            these = text.counted(len(counting), "record")
            st.text_input("Reason", key="reason", placeholder="Such as: entered twice", width=330)
            exclude = attempt(lambda: store.exclude(counting, st.session_state["reason"], kind), f"Excluded {these}.")
            st.form_submit_button(f"Exclude {these}", on_click=exclude)
        if len(excluded):
            these = text.counted(len(excluded), "record")
            restore = attempt(lambda: store.restore(excluded, kind), f"Restored {these}.")
            st.form_submit_button(f"Restore {these}", on_click=restore)
