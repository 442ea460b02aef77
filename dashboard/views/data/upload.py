"""The file picker, and the uploaded files read under the answers given so far."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.data.confirm import Given, has_faulty_filter
from data.model.tables import Kind
from data.reading import Answers, Reading, SourceFile, learned, survey
from data.templates import TEMPLATES

PICKER = "upload"  # the key of the file picker


@dataclass(frozen=True, eq=False)
class Upload:
    """Uploaded files and their readings. `given` holds this visit's answers, `remembered` those of earlier imports."""

    files: Sequence[SourceFile]
    readings: Sequence[Reading]
    given: Given
    remembered: Answers

    @property
    def is_ready(self) -> bool:
        """Whether there is something to import, and no question or problem holds it back."""
        kept = [reading for reading in self.readings if not reading.skipped]
        is_held_back = any(r.questions for r in self.readings) or has_faulty_filter(self.readings, self.given)
        return bool(kept) and all(reading.table for reading in kept) and not is_held_back

    @property
    def logs(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.proposal and reading.proposal.kind is Kind.LOG]

    @property
    def answers(self) -> Answers:
        """The answers to keep for the next export: those tied to a file's headers, not to its name."""
        signatures = {reading.signature for reading in self.readings}
        given = Answers({scope: dict(answers) for scope, answers in self.given.items() if scope in signatures})
        return self.remembered | given | learned(self.readings)


def pick_files(remembered: Answers) -> Upload | None:
    """Draw the file picker, and read what it holds."""
    picked = st.file_uploader(
        "CSV, text, Excel or ODS files, several at once if you like",
        accept_multiple_files=True,
        key=PICKER,
        label_visibility="collapsed" if st.session_state.get(PICKER) else "visible",
    )
    if not picked:
        for name in ("upload survey", "upload answers", "confirm batches", "confirm apart"):
            st.session_state.pop(name, None)
        _templates()
        return None
    files = [SourceFile(file.name, file.getvalue()) for file in picked]
    given = st.session_state.setdefault("upload answers", {})
    readings = _survey(files, [file.file_id for file in picked], remembered | Answers(given))
    for scope in given.keys() - {scope for reading in readings for scope in (reading.signature, reading.place)}:
        del given[scope]  # its file has been taken away
    return Upload(files, readings, given, remembered)


def _survey(files: Sequence[SourceFile], ids: list[str], answers: Answers) -> list[Reading]:
    """Return the readings of `files`, which are read again only when a file or an answer has changed."""
    key = ids, answers.to_json()
    if st.session_state.get("upload survey", [None])[0] != key:
        with st.spinner("Reading…"):
            st.session_state["upload survey"] = key, survey(files, answers)
    return st.session_state["upload survey"][1]


def _templates() -> None:
    with st.expander("No export to hand? Start from a template", type="compact"):
        for template in TEMPLATES:
            button, purpose = st.columns([1, 3], vertical_alignment="center")
            button.download_button(
                template.title,
                template.csv,
                template.file_name,
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )
            purpose.markdown(plain(template.purpose))
