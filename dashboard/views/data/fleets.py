"""Create, rename, export, delete and bring back whole fleets."""

from collections.abc import Callable

import streamlit as st

from dashboard.output import text
from dashboard.views.data.changes import attempt
from dashboard.views.shared import layout, session
from dashboard.views.welcome import open_sample
from data.samples import demo
from data.store import Library, Store


def panel(store: Store | None) -> None:
    library = session.library()
    left, right = st.columns(2, gap="large")
    if store:
        with left:
            layout.heading("This fleet")
            _this_fleet(library, store)
    with right if store else left:
        layout.heading("Another fleet" if store else "A new fleet")
        create = attempt(lambda: _go_to(library.create(st.session_state["new name"])), "The fleet was created.")
        _name_form("new name", "Name of a new, empty fleet", "", "Create", create)
        _bring_back(library)
        if st.button("Open the demo", icon=":material/flight:"):
            open_sample(demo)


def _this_fleet(library: Library, store: Store) -> None:
    name = store.name
    key = f"rename {store.key} {name}"
    rename = attempt(lambda: library.rename(store.key, st.session_state[key], name), "The fleet was renamed.")
    _name_form(key, "Name", name, "Rename", rename)

    def delete() -> None:
        library.delete(store.key)
        session.relink(fleet=None)

    with st.container(horizontal=True):
        st.download_button(
            "Export a copy",
            store.export,
            f"{store.key}.fleet",
            on_click="ignore",
            icon=":material/download:",
            help="One file with every record, original file, setting, review and action.",
        )
        with st.popover("Delete", icon=":material/delete:", key=f"delete {store.key}"):
            st.markdown(
                f"**{text.plain(name)}** will be gone from this dashboard, for everyone. Its file moves to "
                f"{text.plain(str(library.bin))}, from where it can be brought back."
            )
            confirm = attempt(delete, f"{name} was deleted.")
            st.button("Delete this fleet", type="primary", on_click=confirm, key=f"delete it {store.key}")
    st.caption(f"Kept in {text.plain(str(store.path))}. A scheduled job can import into this file at any time.")
    _backups(library, store)


def _backups(library: Library, store: Store) -> None:
    layout.heading("Automatic backups")
    if not (backups := store.backups()):
        st.markdown("None yet. One is kept for each of the last days on which the fleet changed.")
        return
    by_time = {f"{text.day(one.at)}, {one.at:%H:%M:%S}": one for one in backups}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        backup = by_time[st.selectbox("The fleet as it was on", list(by_time))]
        restore = attempt(lambda: _go_to(library.restore(backup.read(), backup.path.name)), "The backup is open.")
        st.button("Open as another fleet", on_click=restore)
    st.caption("These lie on the same disk as the fleet. Against losing that disk, keep an exported copy elsewhere.")


def _name_form(key: str, label: str, value: str, button: str, on_click: Callable[[], None]) -> None:
    with st.form(f"form {key}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(label, value, key=key, max_chars=80)
        st.form_submit_button(button, on_click=on_click)


def _bring_back(library: Library) -> None:
    key = f"copy {session.link().get('fleet')}"  # so that it empties once the copy is open
    if copy := st.file_uploader("Or bring back an exported copy", type="fleet", key=key):
        restore = attempt(lambda: _go_to(library.restore(copy.getvalue(), copy.name)), "The fleet is back.")
        st.button("Bring it back", type="primary", on_click=restore)


def _go_to(store: Store) -> None:
    session.relink(fleet=store.key)
