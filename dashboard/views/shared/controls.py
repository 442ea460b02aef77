"""Widgets whose value lives in the URL or with the fleet, so that it is the same on every page."""

from collections.abc import Callable
from datetime import date
from typing import Any

import streamlit as st

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis, AnalysisCache
from dashboard.analysis.settings import DEFAULTS, TYPICAL_NU, parse_horizon
from dashboard.output import text
from dashboard.views.shared import session
from data.model.allowed import NU_RANGE, require_in_range
from data.model.notes import InputError
from data.store import Store

_ALL = ""


def attempt(change: Callable[[], object]) -> None:
    """Make a change that a widget asked for. If it is refused, the page says why."""
    try:
        change()
    except InputError as error:
        st.session_state["complaint"] = str(error)


def bound_widget(
    widget: Callable[..., Any], key: str, value: Any, save: Callable[[Any], object], /, **look: Any
) -> Any:
    """Draw a widget that shows `value` and hands a new one to `save`."""
    st.session_state[key] = value
    return widget(key=key, on_change=lambda: attempt(lambda: save(st.session_state[key])), **look)


def setting(widget: Callable[..., Any], store: Store, name: str, default: Any = None, /, **look: Any) -> Any:
    """Draw a widget for one of the fleet's settings. It never overwrites what another browser has saved since."""
    seen, key = store.settings().get(name), look.pop("key", f"setting {name}")
    value = DEFAULTS.get(name, default) if seen is None else seen
    if widget is st.date_input:
        return bound_widget(
            widget,
            key,
            value and date.fromisoformat(value),
            lambda new: store.save_setting(name, new and new.isoformat(), seen),
            **look,
        )

    def save(new: Any) -> None:
        require_in_range(name, new)
        store.save_setting(name, new, seen)

    return bound_widget(widget, key, value, save, **look)


def pick_fleet() -> None:
    """Let the user choose among the stored fleets."""
    names = {entry.key: entry.name for entry in session.library().fleets()}
    current = session.link().get("fleet")
    if names:
        look = {
            "label": "Fleet",
            "options": list(names),
            "format_func": names.get,
            "index": 0 if current in names else None,
            "width": 230,
        }
        bound_widget(
            st.selectbox,
            "pick fleet",
            current if current in names else None,
            lambda key: session.relink(fleet=key),
            **look,
        )


def pick_as_of(cache: AnalysisCache) -> None:
    """Let the user choose the as-of date of a dated log."""
    first, latest = cache.records_begin, cache.records_end
    if not (first and latest):
        return
    chosen = session.as_of() or latest
    bound_widget(
        st.date_input,
        "pick as_of",
        chosen,
        lambda day: session.relink(as_of=None if day in (None, latest) else day.isoformat()),
        label="As of",
        min_value=min(first, chosen),
        max_value=max(latest, date.today(), chosen),
        format="YYYY-MM-DD",
        width=125,
        help=f"Nothing later is used. The records end on {text.day(latest)}.",
    )


def pick_component(analysis: Analysis, whole: str | None = "Whole fleet") -> Component | None:
    """Return the chosen component, or None for the `whole` fleet. Without that choice, most failures come first."""
    components = analysis.components
    if len(components) <= 1:
        return next(iter(components.values()), None)
    usual = _ALL if whole else max(components, key=lambda name: components[name].history.failures)
    return components.get(pick("component", "Component", list(components), whole, 230, usual))


def pick(name: str, label: str, options: list[str], whole: str | None, width: int, usual: str = _ALL) -> str:
    """Return the choice from a list, which is kept in the URL under `name`."""
    if session.link().get(name) not in options:
        session.relink(**{name: None})
    return bound_widget(
        st.selectbox,
        f"pick {name}",
        session.link().get(name, usual),
        lambda value: session.relink(**{name: value}),
        label=label,
        options=[_ALL, *options] if whole else options,
        format_func=lambda option: option or whole,
        width=width,
    )


def pick_horizon(analysis: Analysis) -> None:
    """Let the user choose or type how far ahead to forecast."""

    def words(horizon: Horizon) -> str:
        return text.ahead(horizon, analysis.unit).removeprefix("the next ")

    def save(choice: str) -> None:
        typed = choice.replace(",", "").removesuffix(text.units(analysis.unit) if analysis.unit != "days" else "")
        horizon = parse_horizon(typed)
        _ = analysis.with_horizon(horizon).horizon  # refuses days where there are no dates
        session.relink(horizon=f"{horizon.amount:.15g}{'d' * horizon.in_days}")

    usual = analysis.with_horizon(None).horizon
    amounts = (7, 30, 90, 180, 365, 730) if usual.in_days else (usual.amount * times for times in (0.5, 1, 2, 5))
    offered = [words(Horizon(amount, usual.in_days)) for amount in amounts]
    bound_widget(
        st.selectbox,
        "pick horizon",
        words(analysis.horizon),
        save,
        label="Look ahead",
        options=list(dict.fromkeys([*offered, words(analysis.horizon)])),
        accept_new_options=True,
        width=150,
        help=f"Or type your own: 45d for days, or a number of {text.plain(text.units(analysis.unit))} for each unit.",
    )


def pick_nu(analysis: Analysis, component: Component | None) -> None:
    """Let the user choose the assumed scatter: a component's own if one of several is chosen, else the fleet's."""
    store = session.store()
    if not store:
        return
    listed = analysis.components_table.groupby("component")["nu"].last().dropna()
    own = component if component and (len(analysis.components) > 1 or component.name in listed) else None
    seen = listed.get(own.name) if own else store.settings().get("nu")

    def words(nu: float) -> str:
        return f"{nu:g} {TYPICAL_NU.get(nu, '')}".strip()

    def save(choice: str) -> None:
        typed = choice.replace(",", ".").split()[:1]
        nu = float(typed[0]) if typed and typed[0].replace(".", "", 1).isdecimal() else 0
        if not NU_RANGE[0] <= nu <= NU_RANGE[1]:
            raise InputError("The scatter ν must be a number from {} to {}.".format(*NU_RANGE))
        if own:
            store.edit_component(own.name, "nu", nu, seen)
        else:
            store.save_setting("nu", nu, seen)

    current = own.setup.nu if own else analysis.options.nu
    bound_widget(
        st.selectbox,
        "pick nu",
        words(current),
        save,
        label="Assumed scatter ν",
        options=[words(nu) for nu in sorted({*TYPICAL_NU, current})],
        accept_new_options=True,
        width=220,
        help="How much lives differ, as a share of their mean. The quantile method needs it while failures are "
        "few; later the data decide. Choose a typical value, or type one.",
    )
