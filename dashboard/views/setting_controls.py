"""The widget for each setting that says what a fleet's files do not."""

from datetime import date
from typing import Any

import streamlit as st

from dashboard import text
from dashboard.settings import scope_of
from dashboard.views import controls, session
from data.store import Store

_LATE_LOG = {"assume": "Assume that it began late", "warn": "Only warn", "no": "Nothing failed before it"}
_HISTORIES_END = {"": "At the reading reached", "last-event": "At its own last event"}


def show(name: str, store: Store, **look: Any) -> None:
    """The widget for a setting. `look` is laid over its usual arguments."""
    units = text.units(session.workbench(store).records.fleet.unit or "time")
    count = {"value": None, "min_value": 1, "step": 1, "width": 160}
    if name == "fleet_size":
        usual = count | {"label": "Fleet size", "placeholder": "Units in all"}
        hint = "All units that the records cover, failed or not. Leave it empty if the files name them all."
        controls.setting(st.number_input, store, name, **usual | {"help": hint} | look)
    elif name == "in_service":
        usual = count | {"label": "In service today", "placeholder": "Units today"}
        hint = "Give this if units have left the fleet and the files do not say when."
        controls.setting(st.number_input, store, name, **usual | {"help": hint} | look)
    elif name == "meter":
        usual = {"label": text.plain(f"Reading reached ({units})"), "placeholder": "Highest in the log", "width": 220}
        controls.setting(st.number_input, store, name, value=None, min_value=0.0, **usual | look)
    elif name == "records_from":
        usual = {"label": "Log is complete from", "min_value": date(1900, 1, 1), "format": "YYYY-MM-DD", "width": 160}
        hint = "Set this if the assets were in service before the records begin."
        controls.setting(st.date_input, store, name, value=None, **usual | {"help": hint} | look)
    elif name == "clock":
        clocks = {"": "As the files suggest", "meter": "The log's meter", "days": "Days"}
        _choice(store, name, clocks, **{"label": "Count life in", "width": 190} | look)
    elif name == "histories_end":
        _choice(store, name, _HISTORIES_END, **{"label": "Each history ends", "width": 220} | look)
    else:
        _choice(store, name, _LATE_LOG, **{"label": "If the log seems to begin late", "width": 230} | look)


def save(store: Store, name: str, value: Any, seen: dict[str, Any]) -> None:
    """Save a setting, unless it has changed from the settings that were `seen`."""
    store.save_setting(name, value, seen.get(name))
    if name == "late_log" and seen.get("complete_from_service"):  # the first release's name for late_log "no"
        store.save_setting("complete_from_service", None, True)


def _choice(store: Store, name: str, options: dict[str, str], key: str = "", **look: Any) -> None:
    seen = store.settings()
    controls.tied(
        st.selectbox,
        key or f"setting {name}",
        getattr(scope_of(seen), name) or "",
        lambda value: save(store, name, value or None, seen),
        options=list(options),
        format_func=options.get,
        **look,
    )
