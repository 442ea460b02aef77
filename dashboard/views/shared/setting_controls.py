"""The widget for each setting that says what a fleet's files do not."""

from datetime import date
from typing import Any

import streamlit as st

from dashboard.analysis.settings import scope_of
from dashboard.output import text
from dashboard.views.shared import controls, session
from data.store import Store

_COUNT = {"value": None, "min_value": 1, "step": 1, "width": 160}
_LOOKS: dict[str, dict[str, Any]] = {
    "fleet_size": {
        "label": "Fleet size",
        "placeholder": "Units in all",
        "help": "All units that the records cover, failed or not. Leave it empty if the files name them all.",
        **_COUNT,
    },
    "in_service": {
        "label": "In service today",
        "placeholder": "Units today",
        "help": "Give this if units have left the fleet and the files do not say when.",
        **_COUNT,
    },
    "meter": {"placeholder": "Highest in the log", "value": None, "min_value": 0.0, "width": 220},
    "records_from": {
        "label": "Log is complete from",
        "help": "Set this if the assets were in service before the records begin.",
        "value": None,
        "min_value": date(1900, 1, 1),
        "format": "YYYY-MM-DD",
        "width": 160,
    },
    "clock": {"label": "Count life in", "width": 190},
    "histories_end": {"label": "Each history ends", "width": 220},
    "late_log": {"label": "If the log seems to begin late", "width": 230},
}
CHOICES = {
    "clock": {"": "As the files suggest", "meter": "The log's meter", "days": "Days"},
    "histories_end": {"": "At the reading reached", "last-event": "At its own last event"},
    "late_log": {"assume": "Assume that it began late", "warn": "Only warn", "no": "Nothing failed before it"},
}


def show(name: str, store: Store, **look: Any) -> None:
    """Draw the widget for a setting. `look` is laid over its usual arguments."""
    look = _LOOKS[name] | look
    if name == "meter":
        units = text.units(session.analysis_cache(store).fleet.unit or "time")
        look["label"] = text.plain(f"Reading reached ({units})")
    if name in CHOICES:
        _choice(store, name, CHOICES[name], **look)
    else:
        controls.setting(st.date_input if name == "records_from" else st.number_input, store, name, **look)


def save(store: Store, name: str, value: Any, seen: dict[str, Any]) -> None:
    """Save a setting, unless it has changed from the settings that were `seen`."""
    store.save_setting(name, value, seen.get(name))
    if name == "late_log" and seen.get("complete_from_service"):  # the first release's name for late_log "no"
        store.save_setting("complete_from_service", None, True)


def _choice(store: Store, name: str, options: dict[str, str], key: str = "", **look: Any) -> None:
    seen = store.settings()
    controls.bound_widget(
        st.selectbox,
        key or f"setting {name}",
        getattr(scope_of(seen), name) or "",
        lambda value: save(store, name, value or None, seen),
        options=list(options),
        format_func=options.get,
        **look,
    )
