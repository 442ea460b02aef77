"""The Add files tab: how the uploaded files were read, what they would change, and the button that imports them."""

from collections.abc import Callable, Mapping
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.output import text
from dashboard.views.data import clock, confirm, history
from dashboard.views.data.upload import Upload, pick_files
from dashboard.views.shared import session
from data.merging.loader import require_one_fleet
from data.model.notes import InputError
from data.model.tables import fold
from data.reading import NO_ANSWERS, usable
from data.store import Outcome, Store


def panel(store: Store | None) -> None:
    """Draw the file picker, the reading of the files, and the offer to merge them into `store` or start a fleet."""
    files, decision = st.columns([3, 1], gap="medium")
    with files:
        upload = pick_files(store.answers() if store else NO_ANSWERS)
        changes = st.container()
        if upload:
            confirm.show(upload.readings, upload.given)
    with decision:
        if not upload:
            _advice(store)
            return
        if upload.is_ready:
            _offer(store, upload, changes)
        else:
            _explain_not_ready(upload)
        if any(upload.given.values()):
            st.button("Forget my answers", on_click=upload.given.clear, type="tertiary", icon=":material/undo:")


def _advice(store: Store | None) -> None:
    st.space("small")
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


def _explain_not_ready(upload: Upload) -> None:
    """Say why the files cannot be imported yet."""
    with st.container(border=True):
        st.markdown("**Nothing is saved yet**")
        if any(reading.problem for reading in upload.readings):
            st.markdown("A file cannot be read. Change the choices on its card, or remove it from the list.")
        elif confirm.has_faulty_filter(upload.readings, upload.given):
            st.markdown("Remove the filter that names a value which no row has.")
        elif questions := {(r.signature, question.topic) for r in upload.readings for question in r.questions}:
            st.markdown("The figures follow the suggested answers. Accept them, or choose your own.")
            if len(questions) > 1:
                accept = upload.readings, upload.given
                st.button("Accept all suggestions", on_click=confirm.accept_suggestions, args=accept, width="stretch")
        else:
            st.markdown("No table is being read. Say what one of them is.")


def _offer(store: Store | None, upload: Upload, changes: DeltaGenerator) -> None:
    belongs = store is not None and not store.is_empty and (not upload.logs or _shares_an_asset(store, upload))
    if store and (belongs or (store.is_empty and not upload.logs)):
        _offer_merge(store, upload, changes, belongs=True)
    if upload.logs:
        _offer_new_fleet(upload, store if store and store.is_empty else None, is_first_choice=not belongs)
    if store and not store.is_empty and not belongs:
        _offer_merge(store, upload, changes, belongs=False)
    if not store and not upload.logs:
        st.info("A new fleet needs a failure log. Add one to these files.")


def _shares_an_asset(store: Store, upload: Upload) -> bool:
    """Whether the logs look like this fleet's own. In a life table, components stand in for assets."""
    fleet = session.analysis_cache(store).fleet
    given = [log.table.rows for log in upload.logs if log.table]
    column = "asset" if fleet.log["asset"].ne("").any() else "component"
    known = [rows for rows in (fleet.log, fleet.usage, fleet.assets) if column in rows]
    old, new = ({fold(name) for rows in side for name in rows[column].unique()} for side in (known, given))
    return not old.isdisjoint(new)


def _offer_merge(store: Store, upload: Upload, changes: DeltaGenerator, belongs: bool) -> None:
    with st.container(border=True):
        st.markdown(f"**{'Merge' if belongs else 'Or merge'} into {text.plain(store.name)}**")
        try:
            outcome = _preview(store, upload)
        except InputError as error:
            (st.error if belongs else st.caption)(text.plain(str(error)))
            return
        if not belongs:
            st.markdown(":orange[This log names none of that fleet's assets.]")
        with st.container(horizontal=True):
            st.metric("To add", f"{outcome.added:,}", width="content")
            st.metric("To update", f"{outcome.updated:,}", width="content")
            st.metric("Already there", f"{outcome.unchanged:,}", width="content")
            if outcome.removed:
                st.metric("To remove", f"{outcome.removed:,}", width="content")
        on_the_cards = {note for reading in upload.readings for note in reading.notes}
        history.list_notes([note for note in outcome.notes if note not in on_the_cards])
        if outcome.changed:
            with changes.expander(
                text.counted(outcome.updated + outcome.removed, "stored record") + " would change", belongs
            ):
                history.list_changes(outcome)
        if not outcome.has_effect:
            st.markdown("The fleet already has everything in these files.")
        elif st.button("Merge", type="primary" if belongs else "secondary", width="stretch"):
            _merge(lambda: store, upload, {})


def _preview(store: Store, upload: Upload) -> Outcome:
    state = (store.key, store.revision(), [past.id for past in store.imports()], upload.readings, upload.answers)
    if st.session_state.get("preview", (None,))[0] != state:
        with st.spinner("Comparing with the stored records…"):
            st.session_state["preview"] = (state, store.preview(usable(upload.readings), upload.files))
    return st.session_state["preview"][1]


def _offer_new_fleet(upload: Upload, empty: Store | None, is_first_choice: bool) -> None:
    """Draw the form that starts a fleet. The files go into `empty` if it is given, and otherwise into a new fleet."""
    stem = " ".join(Path(upload.logs[0].file).stem.replace("_", " ").split()) or "Fleet"
    usual = session.library().free_name(stem[:1].upper() + stem[1:])
    with st.container(border=True) if is_first_choice else st.expander("Or start a new fleet"):
        if is_first_choice:
            st.markdown(f"**Start {text.plain(empty.name) if empty else 'a fleet'} with these files**")
        settings = clock.choose(upload)
        with st.form("new fleet", border=False):
            name = "" if empty else st.text_input("Name", placeholder=usual, max_chars=80)
            label = "Show the results" if is_first_choice else "Create the fleet"
            if st.form_submit_button(label, type="primary" if is_first_choice else "secondary", width="stretch"):
                _merge(lambda: empty or _create(name.strip() or usual, upload), upload, settings)


def _create(name: str, upload: Upload) -> Store:
    require_one_fleet(usable(upload.readings))  # files that make no fleet must not leave an empty one behind
    return session.library().create(name)


def _merge(target: Callable[[], Store], upload: Upload, settings: Mapping[str, str]) -> None:
    try:
        with st.spinner("Saving…"):
            store = target()
            outcome = store.merge(upload.files, usable(upload.readings), upload.answers)
            for name, value in settings.items():
                store.save_setting(name, value, store.settings().get(name))
    except InputError as error:
        st.error(text.plain(str(error)))
        return
    st.toast(f"The import {history.effect(outcome)}.", icon=":material/check:")
    session.open_fleet(store.key)
