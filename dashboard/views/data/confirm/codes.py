"""The event codes with their counts, and the kind of event that each stands for."""

import pandas as pd
import streamlit as st

from dashboard.views.data.confirm.choices import KINDS, Choices, describe
from data.model.tables import Event
from data.reading.questions.answers import OTHER_CODES

_ROWS_IN_VIEW, _ROW_HEIGHT = 6, 28


def show(choices: Choices) -> None:
    batch = choices.batch
    if not batch.codes:
        every_row = f"event {OTHER_CODES}"
        kind = batch.understood.get(every_row, Event.FAILURE)
        choices.select(every_row, value=kind, label="No column tells events apart. Every row is")
        return
    # The table's toolbar floats above it, and without this line would cover the button of the last note.
    st.caption("Double-click under “Counts as” to change a code.")
    _table(list(batch.codes), choices)
    if len(batch.codes) > _ROWS_IN_VIEW:
        _set_several(list(batch.codes), choices)


def _table(topics: list[str], choices: Choices) -> None:
    batch, kind_of = choices.batch, {description: kind for kind, description in KINDS.items()}
    kinds = [describe(batch.understood.get(topic, ""), KINDS) for topic in topics]
    # The table keeps its key, and so its scroll position, for as long as only its own edits change it.
    state = st.session_state.setdefault(f"{choices.key} codes", {"kinds": {}, "version": 0})
    if state["kinds"] != (now := dict(zip(topics, kinds, strict=True))):
        state.update(kinds=now, version=state["version"] + 1)
    key = f"{choices.key} codes {state['version']}"

    def answer() -> None:
        edits = {topics[int(row)]: cells["Kind"] for row, cells in st.session_state[key]["edited_rows"].items()}
        state["kinds"].update(edits)
        choices.answer({topic: kind_of[kind] for topic, kind in edits.items() if kind in kind_of})

    st.data_editor(
        pd.DataFrame({"Code": map(choices.label, topics), "Rows": batch.codes.values(), "Kind": kinds}),
        key=key,
        on_change=answer,
        hide_index=True,
        disabled=["Code", "Rows"],
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(topics), _ROWS_IN_VIEW) + 36,
        column_config={
            "Code": st.column_config.TextColumn(batch.understood.get("column event") or "Code", width=150),
            "Rows": st.column_config.NumberColumn(format="localized", width=55),
            "Kind": st.column_config.SelectboxColumn(
                "Counts as",
                help="Service is work in which nothing had failed and no part was renewed.",
                options=list(dict.fromkeys([*kind_of, *kinds])),
                required=True,
                width=175,
            ),
        },
    )


def _set_several(topics: list[str], choices: Choices) -> None:
    name = f"{choices.key} several codes"
    with (
        st.popover(f"Set several of the {len(topics):,} codes", type="tertiary", key=name),
        st.form(f"{name} form", border=False),
    ):
        st.multiselect(
            "Codes", topics, format_func=choices.label, key=f"{name} chosen", placeholder="Type to search", width=380
        )
        st.selectbox("Count as", list(KINDS), format_func=KINDS.__getitem__, key=f"{name} kind")
        st.form_submit_button(
            "Set them",
            on_click=lambda: choices.answer(
                dict.fromkeys(st.session_state[f"{name} chosen"], st.session_state[f"{name} kind"])
            ),
        )
