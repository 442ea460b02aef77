"""The controls that set a fleet's limit and prices, for all assets or for a group."""

from dataclasses import asdict
from functools import partial
from typing import Any

import streamlit as st

from core.systems.limits import Criterion, Limit
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.offers import offered_limit
from dashboard.analysis.limit_settings import BY_GROUP, LIMIT_KEYWORDS, GroupAmount, groups_of
from dashboard.output import text
from dashboard.output.life_limits.terms import CRITERIA, limit_words, terms
from dashboard.views.shared import controls
from data.model.notes import InputError
from data.store import Store

_PRICES = {
    "failure_cost": ("Cost of a failure", "As logged", "Stands in for the logged cost of each failure."),
    "downtime_cost": ("Cost of an hour's downtime", "None", "Added for each hour of downtime in the log."),
    "resale_value": ("Resale value", "None", "What an asset fetches when it is replaced. Used with a purchase price."),
}
_NUMBER: dict[str, Any] = {"value": None, "format": "%.10g"}
_LARGEST = 1e15  # beyond this, floats no longer hold whole numbers exactly


def choose_limit(store: Store, analysis: Analysis) -> Criterion:
    """Draw the limit's controls and return the chosen criterion. The saved limit holds until another has a value."""
    saved, seen = analysis.options.limit, store.settings()
    usual = saved.criterion if saved else "failures"
    # The key names the saved criterion, so that the choice follows a limit that was saved elsewhere.
    criterion: Criterion = st.selectbox(
        "Limit on",
        list(CRITERIA),
        list(CRITERIA).index(usual),
        lambda option: CRITERIA[option],
        key=f"criterion {store.key} {usual}",
        width=190,
    )
    words, limit = terms(criterion, analysis.unit), saved if saved and saved.criterion == criterion else None

    def save(typed: float | None) -> None:
        _save_limit(store, None if typed is None else Limit(criterion, _positive(typed) / words.scale), seen)

    shown = text.rounded(words.scale * limit.value, 9) if limit else None
    look = {"label": text.plain(words.field), "placeholder": "Not set", "width": 200, "step": _step(shown)}
    controls.bound_widget(st.number_input, "limit", shown, save, **_NUMBER | look)
    with st.popover("Prices and groups", icon=":material/tune:", key="prices and groups"):
        _prices_and_groups(store, analysis, limit)
    return criterion


def offer(store: Store, analysis: Analysis, criterion: Criterion, saved: Limit | None) -> None:
    """Ask for a limit of the chosen kind, with a button for one that few assets are past."""
    offered, seen = offered_limit(analysis, criterion), store.settings()
    named = analysis.assets.table["in_service"].any()
    gain = "which assets to replace, and when" if named else "at what age a typical asset reaches it"
    needed = "the purchase price" if criterion == "economic" else "a limit"
    ask = f"{'Or enter your own' if offered else 'Enter ' + needed} above, to see {gain}."
    kept = f" Until then, the saved limit ({limit_words(saved, analysis.unit)}) holds elsewhere." if saved else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        if offered:
            st.button(
                text.plain(f"Set the limit to {limit_words(offered, analysis.unit)}"),
                type="primary",
                on_click=lambda: controls.attempt(lambda: _save_limit(store, offered, seen)),
            )
        st.markdown(text.plain(ask + kept), width="stretch")


def _save_limit(store: Store, limit: Limit | None, seen: dict[str, Any]) -> None:
    """Save the fleet's limit, unless it has changed from the settings that were `seen`."""
    store.save_setting("limit", limit and asdict(limit), seen.get("limit"))


def _prices_and_groups(store: Store, analysis: Analysis, limit: Limit | None) -> None:
    seen, attributes = store.settings(), analysis.fleet.attributes
    groups = [(str(name), value) for name, column in attributes.items() for value in sorted(set(column) - {""})]
    group = st.selectbox(
        "For",
        [(), *groups],
        format_func=lambda pair: ": ".join(pair) or "All assets",
        disabled=not groups,
        help="Groups come from columns such as Model or Depot, in the log or the assets table.",
        width=320,
    )
    labels = {name: (label, 1.0) for name, (label, _, _) in _PRICES.items()}
    if limit:
        words = terms(limit.criterion, analysis.unit)
        labels = {LIMIT_KEYWORDS[limit.criterion]: (words.field, words.scale)} | labels
    if group:
        for name, (label, scale) in labels.items():
            _group_amount(store, name, group, label, scale)
        if not limit:
            st.caption("Set a limit for all assets first. A group can then have its own.")
    else:
        for name, (label, placeholder, explained) in _PRICES.items():
            look = {"label": label, "placeholder": placeholder, "help": explained, "step": _step(seen.get(name))}
            controls.setting(st.number_input, store, name, min_value=0.0, max_value=_LARGEST, **_NUMBER | look)
        _discount_rate(store)
    for name, (label, scale) in labels.items():
        if own := groups_of(seen, name):
            listed = "; ".join(f"{one.attribute} {one.value}: {text.number(scale * one.amount, 9)}" for one in own)
            st.caption(text.plain(f"{label}, by group. {listed}."), width=320)


def _group_amount(store: Store, name: str, group: tuple[str, ...], label: str, scale: float) -> None:
    """Draw the field for one group's own value of a setting. Clearing it gives the group the fleet's value."""
    seen = store.settings()
    own = next((one.amount for one in groups_of(seen, name) if one[:2] == group), None)
    shown = None if own is None else text.rounded(scale * own, 9)
    look = {"label": text.plain(label), "placeholder": "As for all assets", "step": _step(shown)}
    save = partial(_save_group_amount, store, seen, name, group, scale)
    controls.bound_widget(st.number_input, f"group {name}", shown, save, **_NUMBER | look)


def _save_group_amount(
    store: Store, seen: dict[str, Any], name: str, group: tuple[str, ...], scale: float, typed: float | None
) -> None:
    amounts = [one for one in groups_of(seen, name) if one[:2] != group]
    if typed is not None:
        amount = 0.0 if typed == 0 and name in _PRICES else _positive(typed) / scale
        amounts.append(GroupAmount(group[0], group[1], amount))
    store.save_setting(name + BY_GROUP, amounts or None, seen.get(name + BY_GROUP))


def _discount_rate(store: Store) -> None:
    seen = store.settings().get("discount_rate")
    controls.bound_widget(
        st.number_input,
        "discount rate",
        seen and text.rounded(100 * seen, 9),
        lambda typed: store.save_setting("discount_rate", typed / 100 if typed else None, seen),
        label="Discount rate (% a year)",
        placeholder="None",
        help="Later costs count for less by this much a year. Used with a purchase price.",
        min_value=0.0,
        max_value=99.0,
        step=1.0,
        **_NUMBER,
    )


def _positive(typed: float) -> float:
    if not 1 / _LARGEST < typed <= _LARGEST:
        raise InputError(f"{typed:g} cannot be used. Enter a number above 0 and up to 10¹⁵, or clear the field.")
    return typed


def _step(value: float | None) -> float:
    """Return the step of a field's buttons: one in the value's second digit."""
    return 10.0 ** (int(f"{value:e}".partition("e")[2]) - 1) if value else 1.0
