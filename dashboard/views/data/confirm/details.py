"""The smaller tabs of a card: components from text, the file's format, each table, and rows to look at."""

import pandas as pd
import streamlit as st

from dashboard.output.text import counted
from dashboard.views.data import component_rules
from dashboard.views.data.confirm import summary
from dashboard.views.data.confirm.choices import FILE_TOPICS, TEXT_COLUMN, TEXT_RULES, Choices
from data.reading.questions.answers import NO_COLUMN
from data.reading.reader import PREVIEW_ROWS

_PREVIEW_HEIGHT = 215
_MOST_LEFT_OUT = 1000  # shown; the download has all


def components(choices: Choices) -> None:
    header = choices.batch.understood.get(TEXT_COLUMN, NO_COLUMN)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choices.select(TEXT_COLUMN, value=header, width=290)
        if header:
            rules_button(choices, "tab")
    if not header:
        st.caption("Where no column names the component, rules can take it from a complaint or a description.")


def rules_button(choices: Choices, place: str) -> None:
    if st.button("See and edit the rules", key=f"{choices.key} rules {place}"):
        _edit_rules(choices)


@st.dialog("Rules for components", width="large")
def _edit_rules(choices: Choices) -> None:
    understood = choices.batch.understood
    texts = choices.batch.kept_cells(understood[TEXT_COLUMN])
    if rules := component_rules.editor(texts, understood.get(TEXT_RULES), f"{choices.key} rules"):
        choices.answer({TEXT_RULES: rules})
        st.rerun()


def file_format(choices: Choices) -> None:
    with st.container(horizontal=True):
        for topic in FILE_TOPICS:
            if topic in choices.batch.understood or topic in ("table", "header-row"):
                choices.select(topic, width=260)


def each_table(choices: Choices, apart: set[str]) -> None:
    """Draw each table's row count, and a control that gives a table its own card by adding it to `apart`."""
    batch, key = choices.batch, f"{choices.key} apart"
    if batch.rows.read:
        counts = summary.by_table(batch)
        numbers = dict.fromkeys(counts.columns[1:], st.column_config.NumberColumn(format="localized"))
        st.dataframe(counts, hide_index=True, column_config=numbers)
    st.selectbox(
        "Give a table its own answers, or leave it unread",
        batch.places,
        None,
        key=key,
        on_change=lambda: apart.add(st.session_state.pop(key)),
        placeholder="Choose a table",
        width=400,
    )


def first_rows(choices: Choices) -> None:
    st.caption("As written in the file")
    _rows(choices.batch.first.preview)
    if table := choices.batch.first.proposal:
        rows = table.rows.head(PREVIEW_ROWS).astype({"row": int}).set_index("row").drop(columns="file")
        st.caption("As read")
        _rows(rows.loc[:, (rows.notna() & rows.ne("")).any()])


def left_out(choices: Choices) -> None:
    rejected = choices.batch.rejected
    if len(rejected) > _MOST_LEFT_OUT:
        st.caption(f"The first {_MOST_LEFT_OUT:,} of {counted(len(rejected), 'row')}")
    shown = rejected.head(_MOST_LEFT_OUT).set_index("row")
    _rows(shown if len(choices.batch.readings) > 1 else shown.drop(columns="file"))


def _rows(rows: pd.DataFrame) -> None:
    dates = {name: st.column_config.DatetimeColumn(format="D MMM YYYY") for name in rows.select_dtypes("datetime")}
    st.dataframe(
        rows.rename_axis("Row"),
        height=_PREVIEW_HEIGHT if len(rows) > 5 else "auto",
        placeholder="–",
        column_config=dates,
    )
