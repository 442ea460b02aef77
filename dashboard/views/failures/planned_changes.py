"""The tab on which a plan is typed, and shown beside the present one."""

from datetime import timedelta
from functools import partial
from typing import Any

import streamlit as st

from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.plan_comparison import compare_plans
from dashboard.analysis.typed_plan import PLAN_SETTINGS, unknown_effect_notes
from dashboard.api.planned_changes import MOST_ASSETS, MOST_USE
from dashboard.charts.plan_comparison import side_by_side
from dashboard.output import future, text
from dashboard.views.shared import controls, layout, session
from data.histories.changes import NO_CHANGES
from data.model.tables import Layout
from data.store import Store

_KINDS = {
    "add_assets": "Add assets",
    "retire": "Retire an asset",
    "retire_oldest": "Retire the oldest assets",
    "future_use": "Change the use",
    "change_every": "Change a part on a schedule",
}
_FURTHEST = timedelta(days=36_500)  # as the longest horizon


def show(analysis: Analysis, component: Component | None) -> None:
    """Show the form, the stored changes, and what they do to the plan."""
    store = session.store()
    assert store
    stored = {name: store.settings().get(name) for name in PLAN_SETTINGS}
    st.markdown("**What if the fleet, its use or a schedule changes?**")
    _form(analysis, component, store, stored)
    _listing(analysis, store, stored)
    if not analysis.changes:
        if listed := future.what_is_counted(analysis.with_changes(NO_CHANGES)):
            st.markdown(text.plain(f"From the dates in the assets table: {listed[0].lower()}{listed[1:]}"))
        return
    present, typed = compare_plans(analysis, component)
    st.markdown(f"**{text.plain(future.comparison_sentence(present, typed))}**")
    for note in unknown_effect_notes(typed.components):
        st.markdown(text.plain(note.message))
    totals, picture = st.columns(2, gap="medium")
    with totals:
        layout.table(future.comparison_table(present, typed), "planned_changes")
    with picture:
        layout.show(side_by_side(present, typed))
    if len(typed.components) > 1:
        layout.table(future.component_comparison(present, typed), "planned_changes_by_component")


def _form(analysis: Analysis, component: Component | None, store: Store, stored: dict[str, Any]) -> None:
    offered = {
        "add_assets": analysis.fleet.layout is not Layout.LIFE_TABLE,
        "retire": analysis.fleet.layout is not Layout.LIFE_TABLE and len(_in_service(analysis)),
        "retire_oldest": analysis.fleet.layout is not Layout.LIFE_TABLE,
        "future_use": analysis.horizon.in_days,
        "change_every": any(item.history.replaced for item in analysis.components.values()),
    }
    if not (kinds := [kind for kind, applies in offered.items() if applies]):
        st.markdown("A life table has no assets to add or retire, and its parts are not replaced.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox("Change", kinds, format_func=_KINDS.__getitem__, width=250, key="planned change")
        change = _interval(analysis, component) if kind == "change_every" else [_value(analysis, kind), _day(analysis)]
        # A component has one interval and an asset one last day, so a new one takes the place of the old.
        others = [old for old in stored[kind] or () if kind not in ("change_every", "retire") or old[0] != change[0]]
        save = partial(store.save_setting, kind, [*others, change], stored[kind])
        if st.button("Add to the plan", type="primary"):  # a callback would miss a value typed just before the click
            controls.attempt(save)
            st.rerun()


def _in_service(analysis: Analysis) -> list[str]:
    return list(analysis.assets.table.query("in_service").index)


def _value(analysis: Analysis, kind: str) -> object:
    if kind == "retire":
        return st.selectbox("Asset", _in_service(analysis), width=200)
    if kind == "future_use":
        return st.number_input("Percent of today's use", 0, MOST_USE, 110, 5, width=200)
    return st.number_input("How many", 1, MOST_ASSETS, 1, width=200)


def _day(analysis: Analysis) -> str | None:
    if not analysis.as_of:
        return None
    first = analysis.as_of + timedelta(days=1)
    day = st.date_input("Date", first, first, first + _FURTHEST, format="YYYY-MM-DD", width=140)
    return day.isoformat() if day else None


def _interval(analysis: Analysis, component: Component | None) -> list[object]:
    names = [name for name, item in analysis.components.items() if item.history.replaced]
    name = st.selectbox(
        "Component", names, names.index(component.name) if component and component.name in names else 0, width=220
    )
    usual = text.rounded(analysis.components[name].estimate.field_mtbf or 365, 1)
    amount = st.number_input(
        "Every", 0.0, None, usual, max(usual / 10, 1.0), "%.10g", help="0 for no schedule.", width=160
    )
    unit = st.selectbox("Unit", dict.fromkeys([text.units(analysis.unit), *["days"] * bool(analysis.as_of)]), width=130)
    return [name, amount, unit == "days"]


def _listing(analysis: Analysis, store: Store, stored: dict[str, Any]) -> None:
    if not any(stored.values()):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        for kind, changes in stored.items():
            for number, change in enumerate(changes or ()):
                remove = partial(store.save_setting, kind, changes[:number] + changes[number + 1 :] or None, changes)
                st.button(
                    text.plain(future.change_sentence(kind, change, analysis.unit)),
                    key=f"remove {kind} {number} {change}",
                    icon=":material/close:",
                    help="Remove this change",
                    on_click=controls.attempt,
                    args=(remove,),
                )
    st.caption("These are saved with the fleet. Every page and the report count them until you remove them.")
