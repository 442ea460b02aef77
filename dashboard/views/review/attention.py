"""The ranked alerts, each with a link to its evidence and a way to deal with it."""

import streamlit as st

from dashboard.analysis.review import Review
from dashboard.analysis.review.alerts import Alert, AlertKind, LikelyRise
from dashboard.output.review.alerts import kind_name, sentence, status
from dashboard.output.review.tables import log_table
from dashboard.output.text import counted, plain
from dashboard.views.review import actions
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
    """Show the review's alerts, the most urgent first, and the watch list."""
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
    if review.watch_list:
        st.markdown("**Watch list** :gray[· rises that are likely, but not yet certain]")
        with st.container(gap="xsmall"):
            for rise in review.watch_list:
                _row(store, review, rise)


def _row(store: Store, review: Review, alert: Alert) -> None:
    page, colour = _EVIDENCE[alert.kind]
    colour = "gray" if not review.is_waiting(alert) else "yellow" if isinstance(alert, LikelyRise) else colour
    state, key = status(review, alert), f"{alert.topic} {alert.component}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":{colour}-badge[{kind_name(alert)}]", width=115)
        st.markdown(plain(sentence(alert)) + (f" :gray-badge[{state}]" if state else ""), width="stretch")
        if st.button("Evidence", key=f"evidence {key}", type="tertiary", icon=":material/monitoring:"):
            if page:
                about = {"component": alert.component, "asset": alert.asset}
                st.switch_page(page, query_params=session.link() | {name: it for name, it in about.items() if it})
            _records(review, alert)
        if st.button("Act", key=f"act {key}", type="tertiary", icon=":material/edit_note:"):
            actions.on_alert(store, review, alert)


@st.dialog("The removals on record", width="large")
def _records(review: Review, alert: Alert) -> None:
    st.markdown(plain(sentence(alert)))
    column, value = ("serial", alert.serial) if alert.serial else ("asset", alert.asset)
    component = alert.component if alert.serial else None  # another component may use the same serial numbers
    layout.table(log_table(review.analysis, column, value or "", component), "removals")
