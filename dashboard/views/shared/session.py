"""What one browser is looking at: the fleet, component, as-of date, filters and horizon in its URL."""

import os
import time
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NoReturn

import streamlit as st

from dashboard.analysis.fleet import Analysis, AnalysisCache
from dashboard.analysis.settings import options_of, parse_horizon, scope_of
from data.model.notes import InputError
from data.store import Damaged, Library, Store

HOME = "views/home.py"
_LINKED = ("fleet", "component", "asset", "as_of", "group", "only", "horizon", "measure")


def follow_link() -> None:
    """Take the fleet and choices from the URL. One that names no fleet, as after a click in the menu, changes none."""
    if "fleet" in st.query_params or "link" not in st.session_state:
        st.session_state["link"] = {name: value for name, value in _in_the_url().items() if name in _LINKED}
    if "fleet" not in link() and len(fleets := library().fleets()) == 1:
        link()["fleet"] = fleets[0].key
    relink()


def _in_the_url() -> dict[str, Any]:
    found = st.query_params
    return {name: found.get_all(name) if name == "only" else found[name] for name in found}


def link() -> dict[str, Any]:
    """Return the parts of the URL. Each is a text, but for `only`, which is a list of ATTRIBUTE=VALUE."""
    return st.session_state.setdefault("link", {})


def relink(**changes: str | list[str] | None) -> None:
    """Change parts of the URL; None drops one. Choosing another fleet drops all the others."""
    kept = link() if changes.get("fleet", link().get("fleet")) == link().get("fleet") else {}
    st.session_state["link"] = {name: value for name, value in (kept | changes).items() if value}
    if _in_the_url() != link():
        st.query_params.from_dict(link())


def open_fleet(key: str | None) -> NoReturn:
    """Go to the home page of a fleet, with its latest data; with None, to the first-visit page."""
    st.session_state["link"] = {"fleet": key} if key else {}
    st.switch_page(HOME, query_params=link())


def library() -> Library:
    """Return the folder of stored fleets."""
    return Library(os.environ.get("FLEETLIFE_DATA_DIR"))


def store() -> Store | None:
    """Return the fleet that the URL names. One that is missing or busy is dropped from it, with a message."""
    if "fleet" not in link():
        return None
    try:
        return library().open(link()["fleet"])
    except Damaged:
        raise
    except InputError as error:
        st.session_state["complaint"] = str(error)
        relink(fleet=None)
        return None


def analysis_cache(store: Store) -> AnalysisCache:
    """Return the cached results for the fleet's present data, which all browsers share."""
    return _analysis_cache(str(store.path), store.revision(), store)


@st.cache_resource(max_entries=3, show_spinner="Opening the fleet…")
def _analysis_cache(path: str, revision: str, _store: Store) -> AnalysisCache:
    return AnalysisCache(_store.fleet(), _store.path)


def as_of() -> date | None:
    """Return the as-of date in the URL, if it has a valid one."""
    try:
        return date.fromisoformat(link().get("as_of", ""))
    except ValueError:
        return None


def only() -> list[tuple[str, str]]:
    """Return the chosen (attribute, value) pairs."""
    return [(name, value) for name, _, value in (pair.partition("=") for pair in link().get("only", ()))]


def analysis() -> Analysis | None:
    """Return the open fleet's analysis, not yet computed; None if there is no fleet or it has no log."""
    current = store()
    if not current or current.is_empty:
        return None
    settings, bench = current.settings(), analysis_cache(current)
    horizon = parse_horizon(link()["horizon"]) if "horizon" in link() else None
    scope = scope_of(settings, as_of() if bench.fleet.layout.has_dates else None, link().get("group"), only())
    return bench.analysis(scope, options_of(settings, horizon), current.components())


def progress(items: Sequence[Any], label: str) -> Iterator[Any]:
    """Yield the items, with a progress bar once the work has taken half a second."""
    place, shown = st.empty(), time.monotonic() + 0.3
    for done, item in enumerate(items):
        if time.monotonic() - shown > 0.2:
            place.progress(done / len(items), f"{label}: {done} of {len(items)}")
            shown = time.monotonic()
        yield item
    place.empty()
