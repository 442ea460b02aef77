"""What had to be assumed about a fleet, with the way to remove each assumption."""

import re
import textwrap
from datetime import date

import streamlit as st

from dashboard import text
from dashboard.analysis import Analysis
from dashboard.views import controls, layout, session
from data.days import date_of
from data.histories.doubts import begins_late
from data.notes import InputError, Note
from data.reading.questions.answers import without_flags
from data.store import Store

_MOST_LISTED = 60


def beside_the_result(analysis: Analysis) -> None:
    """The question or the warning that bears most on a page's numbers, with the other notes folded under it."""
    store, notes = session.store(), analysis.notes
    if store and analysis.roster.only_failed_assets:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                ":orange[:material/warning:] **How many are in the fleet?** The log names only units that failed. "
                "Until the others are counted, lives look shorter and rates higher than they are.",
                width="stretch",
            )
            _fleet_size(store, label_visibility="collapsed", width=190)
        notes = tuple(note for note in notes if "--fleet-size" not in note.message)
    if store and begins_late(analysis.roster) and not store.settings().get("complete_from_service"):
        _ask_about_earlier_failures(store, date_of(analysis.roster.records.events.day.min()))
    notes = tuple(note for note in notes if "first record is on" not in note.message)
    warnings = [note for note in notes if note.level == "warning"]
    if warnings:
        more = f" ({text.counted(len(notes) - 1, 'more note')})" if len(notes) > 1 else ""
        gist = textwrap.shorten(in_page_words(warnings[0].message), 170, placeholder="…")
        with st.expander(text.plain(gist) + more, icon=":material/warning:"):
            _list(notes)
    elif notes:
        with st.expander(text.counted(len(notes), "note") + " on the data", icon=":material/info:", type="compact"):
            _list(notes)


def _ask_about_earlier_failures(store: Store, first: date) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":orange[:material/warning:] **Are failures before {text.day(first)} missing from the log?** The assets "
            "were in service long before. These figures assume that nothing failed then; if it did, they are wrong.",
            width="stretch",
        )
        for label, name, value in [
            ("Yes, the log starts there", "records_from", first.isoformat()),
            ("No, nothing failed", "complete_from_service", True),
        ]:
            if st.button(label):
                store.save_setting(name, value, None)
                st.rerun()


def panel() -> None:
    """For the Data page: the answers that the files do not give, every note, and the rows that do not count."""
    store = session.store()
    if not store or store.is_empty:
        return
    fleet = session.workbench(store).records.fleet
    look: dict[str, object]
    with st.container(horizontal=True):
        _fleet_size(store, width=200, help="All assets, failed or not. Leave it empty if the files name them all.")
        if fleet.layout.has_dates:
            look = {
                "label": "Log is complete from",
                "value": None,
                "min_value": date(1900, 1, 1),
                "format": "YYYY-MM-DD",
            }
            help_ = "Set this if the assets were in service before the records begin."
            controls.setting(st.date_input, store, "records_from", width=200, help=help_, **look)
        else:
            label = text.plain(f"Reading reached ({text.units(fleet.unit or 'time')})")
            look = {"label": label, "value": None, "min_value": 0.0, "placeholder": "Highest in the log"}
            controls.setting(st.number_input, store, "meter", width=220, **look)
        levels = sorted({0.8, 0.9, 0.95, 0.99, store.settings().get("confidence", 0.9)})
        controls.setting(
            st.selectbox,
            store,
            "confidence",
            label="Confidence of bands",
            options=levels,
            format_func=text.percent,
            width=180,
        )
    layout.complaints()
    try:
        analysis = layout.require_analysis()
    except InputError as error:
        st.error(text.plain(in_page_words(str(error))))
        return
    if analysis.notes:
        _list(analysis.notes)
    else:
        st.markdown("Nothing had to be assumed.")
    if len(left_out := analysis.left_out):
        layout.heading("Rows that were read but do not count")
        layout.table(left_out.rename(columns=str.capitalize), "rows_not_counted")


def in_page_words(message: str) -> str:
    """A message names the command line's flag; in the dashboard the same choice is on the Data page."""
    message = re.sub(r" \(--(fleet-size|records-from|meter)\)", " (Data page, Assumptions)", message)
    return without_flags(message)


def _fleet_size(store: Store, **look: object) -> None:
    controls.setting(
        st.number_input,
        store,
        "fleet_size",
        label="Fleet size",
        value=None,
        min_value=1,
        step=1,
        placeholder="Units in all",
        **look,
    )


def _list(notes: tuple[Note, ...]) -> None:
    lines = [
        f"- {':orange[**Warning.**] ' * (note.level == 'warning')}{text.plain(in_page_words(note.message))}"
        for note in notes[:_MOST_LISTED]
    ]
    if len(notes) > _MOST_LISTED:
        lines.append(f"- And {len(notes) - _MOST_LISTED:,} more, which are all in the report's workbook.")
    st.markdown("\n".join(lines))
