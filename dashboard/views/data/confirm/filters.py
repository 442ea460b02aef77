"""Row filters: keep or leave out rows by their value in any column."""

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.data.confirm.batch import Batch
from dashboard.views.data.confirm.choices import Choices

_MOST_VALUES = 500  # listed; any other can be typed
_RELATIONS = {"=": "is", "!=": "is not"}


def in_force(batch: Batch) -> list[str]:
    return [topic for topic, value in batch.understood.items() if topic.startswith("where ") and value]


def show_errors(choices: Choices) -> None:
    """Draw the error of each filter that names a value which no row has, with a button to remove the filter."""
    for topic, message in choices.batch.faulty_filters(choices.given).items():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.error(plain(message))
            choices.button("Remove this filter", f"remove faulty {topic}", {topic: ""})


def show(choices: Choices) -> None:
    for topic in in_force(choices.batch):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/filter_alt: {plain(choices.label(topic))}")
            choices.button("Remove the filter", f"remove {topic}", {topic: ""}, type="tertiary")
    key = f"{choices.key} filter {len(in_force(choices.batch))}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        headers = list(choices.batch.first.preview)
        header = st.selectbox("Keep only rows where", headers, None, key=key, placeholder="Column", width=200)
        if header is None:
            return
        relation = st.selectbox(
            "Relation", list(_RELATIONS), 0, _RELATIONS.__getitem__, f"{key} is", label_visibility="hidden", width=100
        )
        counts = choices.batch.cells(header).value_counts().drop("", errors="ignore").head(_MOST_VALUES)
        values = st.multiselect(
            "Any of these values",
            list(counts.index),
            format_func=lambda value: f"{value} ({counts[value]:,})" if value in counts else value,
            key=f"{key} {header}",
            accept_new_options=True,
        )
        condition = f"where {header}{relation}{','.join(values)}"
        choices.button("Apply the filter", "apply filter", {condition: "keep"}, disabled=not values)
