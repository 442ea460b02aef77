"""Notes on a page: the few that matter most in view, each with its remedy, and the rest folded."""

from collections.abc import Iterable, Sequence

import streamlit as st

from dashboard.output import text
from dashboard.output.notes import NoteGroup, in_view, ranked
from dashboard.views.shared import remedies
from data.model.notes import Note
from data.store import Store

_MOST_LISTED = 60  # of one group; a longer list is slow to draw, and nobody reads it
_MOST_CONTROLS = 10


def beside_the_result(notes: Iterable[Note], store: Store | None) -> None:
    """Show the weightiest notes with their controls, and fold the rest."""
    groups = ranked(notes)
    shown = in_view(groups)
    if not groups:
        return
    with st.container(gap="xxsmall"):
        _rows(shown, store, "note")
        if folded := groups[len(shown) :]:
            label = text.counted(len(folded), "more note" if shown else "note") + " on the data"
            with st.expander(label, icon=":material/info:", type="compact", key="more notes"):
                _rows(folded, store, "folded note")


def list_notes(notes: Iterable[Note], store: Store | None = None, key: str = "listed note") -> None:
    """List every note. Given the `store` that they are about, each has the control that settles it."""
    with st.container(gap="xsmall"):
        _rows(ranked(notes), store, key)


def _rows(groups: Sequence[NoteGroup], store: Store | None, key: str) -> None:
    for number, group in enumerate(groups):
        with _row(group.worst):
            if group.others:
                with st.popover(group.others, type="tertiary"):
                    _others(group.notes[1:], store, f"{key} {number}")
            if store and group.worst.remedy:
                remedies.control(group.worst.remedy, store, f"{key} {number}")


def _row(note: Note) -> st.delta_generator.DeltaGenerator:
    """A line with the note's text, to which controls can be added."""
    icon = ":orange[:material/warning:]" if note.level == "warning" else ":gray[:material/info:]"
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    row.markdown(f"{icon} :small[{text.plain(note.message)}]", width="stretch")
    return row


def _others(notes: Sequence[Note], store: Store | None, key: str) -> None:
    """The rest of a group. A short one with a suggestion for each note, such as names to merge, has their buttons."""
    if store and all(note.remedy and note.remedy.value is not None for note in notes[:_MOST_CONTROLS]):
        for number, note in enumerate(notes[:_MOST_CONTROLS]):
            assert note.remedy
            with _row(note):
                remedies.suggestion(note.remedy, store, f"{key} {number}")
        notes = notes[_MOST_CONTROLS:]
    lines = [f"- {text.plain(note.message)}" for note in notes[:_MOST_LISTED]]
    if len(notes) > _MOST_LISTED:
        lines.append(f"- And {len(notes) - _MOST_LISTED:,} more, which are all in the report's workbook.")
    st.markdown("\n".join(lines))
