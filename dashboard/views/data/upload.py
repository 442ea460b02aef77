"""The upload panel: files in, and out again once nothing about them is in doubt."""

from collections.abc import Sequence

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard.text import plain
from dashboard.views.data import upload_card
from data.reading import Answers, Reading, SourceFile, learned, survey, usable
from data.templates import TEMPLATES


def uploaded_readings(remembered: Answers) -> tuple[list[SourceFile], list[Reading], Answers] | None:
    """The files, their readings and the answers to keep; None with no file, or with an open question."""
    uploads = st.file_uploader(
        "CSV, text, Excel or ODS files, several at once if you like",
        accept_multiple_files=True,
        key="upload",
    )
    if not uploads:
        st.session_state.pop("upload survey", None)
        _templates()
        return None
    files = [SourceFile(upload.name, upload.getvalue()) for upload in uploads]
    given = _given(uploads)
    answers = remembered
    for scopes in given.values():
        answers |= Answers(scopes)
    readings = _survey(files, [upload.file_id for upload in uploads], answers)
    for number, reading in sorted(enumerate(readings, 1), key=lambda pair: pair[1].skipped):
        upload_card.show(reading, given[reading.file].setdefault(reading.place, {}), f"table {number}")
    kept = [reading for reading in readings if not reading.skipped]
    if not kept or not all(reading.table for reading in kept):
        return None
    return files, usable(readings), remembered | learned(readings)


def _given(uploads: Sequence[UploadedFile]) -> dict[str, dict[str, dict[str, str]]]:
    """This visit's answers by file name, then by sheet. They go when their file does."""
    before = st.session_state.get("upload answers", {})
    st.session_state["upload answers"] = now = {u.file_id: before.get(u.file_id, {}) for u in uploads}
    return {upload.name: now[upload.file_id] for upload in uploads}


def _survey(files: Sequence[SourceFile], ids: list[str], answers: Answers) -> list[Reading]:
    """Read again only when a file or an answer has changed."""
    key = ids, {scope: dict(given) for scope, given in answers.scopes.items() if given}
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
