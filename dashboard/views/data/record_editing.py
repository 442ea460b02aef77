"""The form that edits one record of the log, and the list of edits with their undo."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.output import text
from dashboard.views.data.changes import attempt
from dashboard.views.data.history import cell
from dashboard.views.shared import layout
from data.merging.differences import plain
from data.model.tables import COLUMNS, DATE, NUMBER, Kind, Table
from data.store import Store
from data.store.corrections.record_edits import RecordEdit, editable_fields, events_of

_FIRST_DAY = date(1900, 1, 1)


def form(store: Store, record: pd.Series, rows: pd.DataFrame) -> None:
    """Draw the fields of `record`, one of `rows`, with the button that saves those that were changed."""
    log, number = store.log_outline(), int(str(record.name))
    seen = {field: _shown(field, record.get(field)) for field in editable_fields(log)}
    prefix = f"record {number} {store.revision()}"

    def save() -> None:
        typed = {field: st.session_state[f"{prefix} {field}"] for field in seen}
        changed = {field: value for field, value in typed.items() if value != seen[field]}
        store.edit_record(number, changed, {field: record.get(field) for field in changed})

    with st.form("record", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for field, value in seen.items():
            _input(log, field, value, rows, f"{prefix} {field}")
        st.form_submit_button("Save the record", type="primary", on_click=attempt(save, "The record was saved."))


def _shown(field: str, value: Any) -> Any:
    """Convert a stored value to the type that its input widget takes."""
    if plain(value) is None:
        return None
    return value.date() if COLUMNS[Kind.LOG][field] == DATE else plain(value)


def _input(log: Table, field: str, value: Any, rows: pd.DataFrame, key: str) -> None:
    label = {"meter": f"Meter ({text.units(log.unit or 'time')})", "downtime": "Downtime (hours)"}.get(field)
    label = label or field.capitalize()
    if COLUMNS[Kind.LOG][field] == DATE:
        first, last = min(value or _FIRST_DAY, _FIRST_DAY), max(value or date.today(), date.today())
        st.date_input(label, value, first, last, key=key, format="YYYY-MM-DD", width=120)
    elif COLUMNS[Kind.LOG][field] == NUMBER:
        st.number_input(label, value=value, step=1.0, key=key, format="%.10g", width=120)
    elif field == "event":
        events = list(dict.fromkeys([*map(str, events_of(log.layout)), value]))
        st.selectbox(label, events, events.index(value), lambda event: event.replace("_", " "), key=key, width=150)
    else:
        names = sorted(set(rows[field].unique()) - {""}, key=str.casefold) if field in rows else []
        st.selectbox(label, names, names.index(value) if value else None, key=key, accept_new_options=True, width=180)


def edits(store: Store, found: list[RecordEdit]) -> None:
    """Draw the edits in force, of which the ticked ones can be undone."""
    layout.heading("Your edits")
    table = pd.DataFrame(
        {
            "Record": edit.label,
            "Field": edit.field.capitalize(),
            "Imported": cell(edit.imported),
            "Your value": cell(edit.value),
            "Edited on": text.day(edit.at.astimezone()),
        }
        for edit in found
    )
    key = f"edits {store.revision()}"
    selection = st.dataframe(table, hide_index=True, key=key, on_select="rerun", selection_mode="multi-row")
    chosen = [found[place] for place in selection["selection"]["rows"]]
    with st.container(horizontal=True, vertical_alignment="center"):
        undo = attempt(lambda: store.undo_edits([(edit.record, edit.field) for edit in chosen]), "Undone.")
        st.button("Undo the ticked edits", icon=":material/undo:", disabled=not chosen, on_click=undo)
        st.caption("An edit stands whatever later files say of the same record.")
