"""From uploaded files to a fleet: what would change, and the button that changes it."""

from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

from dashboard import text
from dashboard.views import session
from dashboard.views.assumptions import in_page_words
from dashboard.views.data import history
from dashboard.views.data.upload import uploaded_readings
from data.notes import InputError, Note
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, fleet_of
from data.store import Outcome, Store
from data.tables import Kind, fold

Upload = tuple[Sequence[SourceFile], Sequence[Reading], Answers]


def panel(store: Store | None) -> None:
    """Without a `store`, the files can only become a new fleet."""
    files, decision = st.columns([2, 1], gap="large")
    with files:
        upload = uploaded_readings(store.answers() if store else NO_ANSWERS)
    with decision:
        if upload is None:
            _advice(store)
            return
        logs = [reading for reading in upload[1] if reading.table and reading.table.kind is Kind.LOG]
        belongs = store is not None and (not logs or _shares_an_asset(store, logs))
        if store and belongs:
            _offer_merge(store, upload, belongs)
        if logs:
            _offer_new_fleet(upload, logs[0].file, is_first_choice=not belongs)
        if store and not belongs:
            _offer_merge(store, upload, belongs)
        if not store and not logs:
            st.info("A new fleet needs a failure log. Add one to these files.")


def _shares_an_asset(store: Store, logs: Sequence[Reading]) -> bool:
    """Whether the logs look like this fleet's own. In a life table, components stand in for assets."""
    if store.is_empty:
        return True
    fleet = session.workbench(store).records.fleet
    given = [log.table.rows for log in logs if log.table]
    column = "asset" if fleet.log["asset"].ne("").any() else "component"
    known = [rows for rows in (fleet.log, fleet.usage, fleet.assets) if column in rows]
    old, new = ({fold(name) for rows in side for name in rows[column].unique()} for side in (known, given))
    return not old.isdisjoint(new)


def _advice(store: Store | None) -> None:
    if store and not store.is_empty:
        st.caption(
            "Exports may overlap: a record that the fleet already has is not added again. You will see what "
            "changes before anything is saved, and an import can be undone."
        )
    else:
        st.caption(
            "Only the failure log is needed. Tables of usage, assets and components make the answers better, "
            "and can be added at any time."
        )


def _offer_merge(store: Store, upload: Upload, belongs: bool) -> None:
    with st.container(border=True):
        st.markdown(f"**{'Merge' if belongs else 'Or merge'} into {text.plain(store.name)}**")
        try:
            outcome = _preview(store, upload)
        except InputError as error:
            (st.error if belongs else st.caption)(text.plain(in_page_words(str(error))))
            return
        if not belongs:
            st.markdown(":orange[This log names none of that fleet's assets.]")
        _show(outcome, already_shown={note for reading in upload[1] for note in reading.notes})
        if not (outcome.added or outcome.updated or outcome.rejected):
            st.markdown("The fleet already has everything in these files.")
        elif st.button("Merge", type="primary" if belongs else "secondary", width="stretch"):
            _merge(lambda: store, upload)


def _show(outcome: Outcome, already_shown: set[Note]) -> None:
    with st.container(horizontal=True):
        st.metric("To add", f"{outcome.added:,}")
        st.metric("To update", f"{outcome.updated:,}")
        st.metric("Already there", f"{outcome.unchanged:,}")
    if outcome.rejected:
        st.markdown(f":orange[{text.counted(outcome.rejected, 'row')} cannot be used], and will be kept aside.")
    history.list_notes([note for note in outcome.notes if note not in already_shown])


def _preview(store: Store, upload: Upload) -> Outcome:
    files, readings, answers = upload
    state = (store.revision(), [past.id for past in store.imports()], hash(tuple(files)), answers)
    if st.session_state.get("preview", (None,))[0] != state:
        with st.spinner("Comparing with the stored records…"):
            st.session_state["preview"] = (state, store.preview(readings, files))
    return st.session_state["preview"][1]


def _offer_new_fleet(upload: Upload, file: str, is_first_choice: bool) -> None:
    library, stem = session.library(), " ".join(Path(file).stem.replace("_", " ").split()) or "Fleet"
    usual = library.free_name(stem[:1].upper() + stem[1:])
    with st.form("new fleet"):
        st.markdown("**Start a fleet with these files**" if is_first_choice else "**Or start a new fleet**")
        name = st.text_input("Name", placeholder=usual, max_chars=80)
        label = "Show the results" if is_first_choice else "Create the fleet"
        if st.form_submit_button(label, type="primary" if is_first_choice else "secondary", width="stretch"):
            _merge(lambda: _create(name.strip() or usual, upload[1]), upload)


def _create(name: str, readings: Sequence[Reading]) -> Store:
    fleet_of(readings)  # files that make no fleet must not leave an empty one behind
    return session.library().create(name)


def _merge(target: Callable[[], Store], upload: Upload) -> None:
    try:
        with st.spinner("Saving…"):
            store = target()
            outcome = store.merge(*upload)
    except InputError as error:
        st.error(text.plain(in_page_words(str(error))))
        return
    st.toast(f"The import {history.effect(outcome)}.", icon=":material/check:")
    session.open_fleet(store.key)
