"""The parts of a page, in their order: toolbar, answer, chart, table, method. All take plain text."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.fleet import Analysis
from dashboard.charts.style import CONFIG
from dashboard.output.exports import csv_bytes
from dashboard.output.text import plain
from dashboard.views.shared import controls, filters, session


def toolbar() -> DeltaGenerator:
    """Draw the row that chooses the fleet, date and assets. A page adds its own controls with `with`."""
    row = st.container(horizontal=True, vertical_alignment="bottom")
    store = session.store()
    with row:
        controls.pick_fleet()
        if store and not store.is_empty:
            cache = session.analysis_cache(store)
            controls.pick_as_of(cache)
            filters.pick_assets(cache)
    show_errors()
    return row


def show_errors() -> None:
    """Show why the last change was refused, if it was."""
    place = st.container()  # always there, so that what follows keeps its place and its state
    if complaint := st.session_state.pop("complaint", None):
        place.error(plain(complaint))


def require_analysis(prepared: bool = True) -> Analysis:
    """Return the open fleet's analysis, computed if `prepared`. Without a fleet, link to the upload and stop."""
    analysis = session.analysis()
    if analysis is None:
        headline("This page needs a failure log.")
        st.page_link(session.HOME, label="Upload a log, or open the demo", icon=":material/arrow_forward:")
        st.stop()
    if not analysis.components:
        headline("No component has a record by this date. Choose a later one.")
        st.stop()
    if prepared:
        analysis.prepare(session.progress)
    return analysis


def headline(answer: str, more: str | None = None) -> None:
    """Show the page's answer, and what qualifies it."""
    st.subheader(plain(answer), anchor=False)
    if more:
        st.markdown(plain(more))


def heading(title: str) -> None:
    """Show the title of a section."""
    st.markdown(f"#### {plain(title)}", anchors=False)


def show(chart: go.Figure, key: str | None = None) -> None:
    """Show a chart."""
    st.plotly_chart(chart, config=CONFIG, key=key)


def table(rows: pd.DataFrame, name: str, columns: dict[str, Any] | None = None, **more: Any) -> None:
    """Show a table with its download, `name`.csv. `columns` is laid over the usual column configuration."""
    numbers = {  # the localized format stops at three decimals
        title: st.column_config.NumberColumn(format="localized" if column.equals(column.round(3)) else "plain")
        for title, column in rows.select_dtypes("number").items()
    }
    st.dataframe(rows, hide_index=True, placeholder="–", column_config=numbers | (columns or {}), **more)
    st.download_button(
        "Download CSV",
        lambda: csv_bytes(rows),
        f"{name}.csv",
        "text/csv",
        key=f"download {name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def method(markdown: str) -> None:
    """Show a fold on how the page's numbers are made. The text is Markdown, so it must hold none of the user's."""
    st.expander("How this is calculated").markdown(markdown)
