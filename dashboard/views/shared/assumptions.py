"""What had to be assumed about a fleet, with the way to remove each assumption."""

import streamlit as st

from dashboard.analysis.fleet import Analysis
from dashboard.output import text
from dashboard.views.shared import controls, layout, notes, remedies, session, setting_controls
from data.model.fleet import Fleet
from data.model.notes import InputError
from data.model.tables import Layout


def beside_the_result(analysis: Analysis) -> None:
    """Show the notes that bear most on a page's numbers, with the others folded under them."""
    notes.beside_the_result(analysis.notes, session.store())


def show_error(error: InputError) -> None:
    """Show why there is no result, with the control that puts it right if there is one."""
    st.error(text.plain(str(error)))
    if error.remedy and (store := session.store()) and not store.is_empty:
        with st.container(horizontal=True, vertical_alignment="center"):
            remedies.control(error.remedy, store, "error")


def panel() -> None:
    """Show the fleet's settings, every note, and the rows that do not count."""
    store = session.store()
    if not store or store.is_empty:
        return
    with st.container(horizontal=True):
        for name in _settings_for(session.analysis_cache(store).fleet):
            setting_controls.show(name, store)
        levels = sorted({0.8, 0.9, 0.95, 0.99, store.settings().get("confidence", 0.9)})
        controls.setting(
            st.selectbox,
            store,
            "confidence",
            label="Confidence of bands",
            options=levels,
            format_func=text.percent,
            width=150,
        )
    layout.show_errors()
    try:
        analysis = layout.require_analysis()
    except InputError as error:
        show_error(error)
        return
    if analysis.notes:
        notes.list_notes(analysis.notes, store)
    else:
        st.markdown("Nothing had to be assumed.")
    if len(left_out := analysis.left_out):
        layout.heading("Rows that were read but do not count")
        layout.table(left_out.rename(columns=str.capitalize), "rows_not_counted")


def _settings_for(fleet: Fleet) -> list[str]:
    """The settings that can change this fleet's figures."""
    applies = {
        "fleet_size": True,
        "in_service": fleet.layout.has_dates,
        "clock": fleet.layout.has_dates and fleet.unit not in (None, "days"),
        "records_from": fleet.layout.has_dates,
        "late_log": fleet.layout is Layout.DATED,
        "meter": not fleet.layout.has_dates,
        "histories_end": fleet.layout is Layout.BY_AGE,
    }
    return [name for name, holds in applies.items() if holds]
