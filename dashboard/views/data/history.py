"""Past imports: their files, their rejected rows, and undo."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.output import text
from dashboard.views.data.changes import attempt
from dashboard.views.shared import layout
from dashboard.views.shared.notes import list_notes
from data.store import Import, Outcome, Store

_ROWS_IN_VIEW, _HEIGHT = 7, 290  # pixels; a longer list of changes scrolls, so that the card below stays in view


def panel(store: Store) -> None:
    imports = store.imports()
    if not imports:
        return
    listing, details = st.columns([3, 2], gap="large")
    with listing:
        selection = st.dataframe(
            _table(imports),
            hide_index=True,
            key=f"imports {store.key} {imports[0].id}",
            on_select="rerun",
            selection_mode="single-row-required",
            column_config={"When": st.column_config.DatetimeColumn(format="D MMM YYYY, HH:mm")},
        )
    chosen = imports[next(iter(selection["selection"]["rows"]), 0)]
    with details:
        _details(store, chosen, is_latest=chosen is imports[0])
    if chosen.rejected:
        layout.heading("Rows that were left out")
        layout.table(store.rejected(chosen.id), "rejected_rows")


def effect(outcome: Outcome) -> str:
    """Describe what an import did, such as "added 12 rows and updated 3"."""
    counts = {
        "added": outcome.added,
        "updated": outcome.updated,
        "removed": outcome.removed,
        "left out": outcome.rejected,
    }
    done = [(verb, count) for verb, count in counts.items() if count]
    if not done:
        return "changed nothing"
    (verb, count), *rest = done
    *first, last = [f"{verb} {text.counted(count, 'row')}", *(f"{verb} {count:,}" for verb, count in rest)]
    return f"{', '.join(first)} and {last}" if first else last


def list_changes(outcome: Outcome) -> None:
    """Draw the stored values that would change, old beside new."""
    if not outcome.changed:
        return
    lines = [
        {"Record": row.record, "Field": name.replace("_", " ").capitalize(), "Stored": cell(old), "New": cell(new)}
        for row in outcome.changed
        for name, old, new in (
            [(name, row.old[name], row.new[name]) for name in row.new]
            or [("record", row.old.get("event", "kept"), "removed")]
        )
    ]
    st.dataframe(pd.DataFrame(lines), hide_index=True, height="content" if len(lines) <= _ROWS_IN_VIEW else _HEIGHT)
    if (total := outcome.updated + outcome.removed) > len(outcome.changed):
        st.caption(f"The first {len(outcome.changed):,} of {total:,} records that change.")


def cell(value: float | str | None) -> str:
    """Format a stored value for a table."""
    return f"{value:,.10g}" if isinstance(value, float) else value or "–"


def _table(imports: Sequence[Import]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "When": past.at.astimezone().replace(tzinfo=None),
            "Files": ", ".join(past.files),
            "Added": past.added,
            "Updated": past.updated,
            "Already there": past.unchanged,
            "Left out": past.rejected,
        }
        for past in imports
    )


def _details(store: Store, past: Import, is_latest: bool) -> None:
    st.markdown(f"**This import {effect(past)}.** Its files, as they were uploaded:")
    with st.container(horizontal=True):
        for place, name in enumerate(past.files):
            st.download_button(
                text.plain(name),
                partial(_original, store, past.id, place),
                name,
                key=f"original {place}",
                on_click="ignore",
                icon=":material/download:",
            )
    if is_latest:
        with st.popover("Undo this import", icon=":material/undo:", key=f"undo {past.id}"):
            st.markdown(
                "The records go back to what they were before, and the files above are no longer kept. "
                "Your edits, closed reviews and actions stay."
            )
            undo = attempt(lambda: store.undo(past.id), "The import was undone.")
            st.button("Undo it", type="primary", on_click=undo, key=f"undo it {store.key} {past.id}")
    else:
        st.caption("Imports are undone one at a time, from the latest back.")
    list_notes(past.notes)


def _original(store: Store, import_id: int, place: int) -> bytes:
    return store.originals(import_id)[place].content
