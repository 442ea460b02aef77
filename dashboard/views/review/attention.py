"""The ranked alerts, each with a link to its evidence and a way to deal with it."""

from datetime import date, timedelta

import streamlit as st

from dashboard.analysis.review import Review
from dashboard.analysis.review.alerts import Alert, AlertKind
from dashboard.output.review.alerts import sentence, status
from dashboard.output.review.tables import log_table
from dashboard.output.text import counted, plain
from dashboard.views.shared import layout, session
from data.store import Store

_FIRST, _MOST = 6, 40
_EVIDENCE = {
    AlertKind.RATE: ("views/failures/page.py", "red"),
    AlertKind.STOCK: ("views/spares.py", "orange"),
    AlertKind.ROGUE: (None, "violet"),
    AlertKind.BAD_ACTOR: (None, "violet"),
    AlertKind.LIMIT: ("views/life_limits/page.py", "blue"),
    AlertKind.REVISED: ("views/failures/page.py", "blue"),
    AlertKind.DATASHEET: ("views/failures/page.py", "blue"),
}


def show(store: Store, review: Review) -> None:
    """Show the review's alerts, the most urgent first."""
    layout.heading("Needs attention")
    if not review.alerts:
        if review.analysis.as_of and review.days_unrecorded:
            st.info("No alerts so far, but the records of this period are not complete.")
        else:
            st.success("Nothing needs attention.")
    with st.container(gap="xsmall"):
        for alert in review.alerts[:_FIRST]:
            _row(store, review, alert)
    if rest := review.alerts[_FIRST:]:
        more = st.expander(counted(len(rest), "more alert"), type="compact", key="more alerts", on_change="rerun")
        with more, st.container(gap="xsmall"):
            for alert in rest[: _MOST * bool(more.open)]:
                _row(store, review, alert)
            if len(rest) > _MOST:
                st.caption("The report's workbook lists them all.")


def _row(store: Store, review: Review, alert: Alert) -> None:
    page, colour = _EVIDENCE[alert.kind]
    state, key = status(review, alert), f"{alert.topic} {alert.component}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":{'gray' if review.decision(alert) else colour}-badge[{alert.kind}]", width=115)
        st.markdown(plain(sentence(alert)) + (f" :gray-badge[{state}]" if state else ""), width="stretch")
        if st.button("Evidence", key=f"evidence {key}", type="tertiary", icon=":material/monitoring:"):
            if page:
                about = {"component": alert.component, "asset": alert.asset}
                st.switch_page(page, query_params=session.link() | {name: it for name, it in about.items() if it})
            _records(review, alert)
        if st.button("Act", key=f"act {key}", type="tertiary", icon=":material/edit_note:"):
            _act(store, review, alert)


@st.dialog("The removals on record", width="large")
def _records(review: Review, alert: Alert) -> None:
    st.markdown(plain(sentence(alert)))
    column, value = ("serial", alert.serial) if alert.serial else ("asset", alert.asset)
    layout.table(log_table(review.analysis, column, value or ""), "removals")


@st.dialog("What shall be done?")
def _act(store: Store, review: Review, alert: Alert) -> None:
    as_of, about = review.analysis.as_of or date.today(), (alert.topic, alert.component, alert.asset)
    st.markdown(plain(sentence(alert)))
    with st.form("action", border=False):
        action = st.text_input("Action", max_chars=300)
        left, right = st.columns(2)  # the calendar opens on focus, and must not cover the buttons
        owner = left.text_input("Owner", max_chars=80)
        due = right.date_input("Due", date.today() + timedelta(14), format="YYYY-MM-DD")
        with st.container(horizontal=True):
            added = st.form_submit_button("Add the action", type="primary")
            acknowledged = st.form_submit_button("Only acknowledge", help="It moves down the list for three months.")
    if added and not (action.strip() and owner.strip()):
        st.error("An action needs a description and an owner.")
    elif added or acknowledged:
        store.add_action(
            "action" if added else "acknowledged",
            *about,
            action.strip(),
            owner.strip(),
            due if added else None,
            as_of,
        )
        st.rerun()
