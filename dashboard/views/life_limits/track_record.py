"""The Life limits page's track record: what would have been forecast for each asset in past years."""

import streamlit as st

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import limit_track_record
from dashboard.output.life_limits.track_record import track_summary, track_table
from dashboard.output.text import plain
from dashboard.views.shared import layout, session


def show(analysis: Analysis) -> None:
    """Show how the dates and the ranking came out when made from earlier as-of dates."""
    if not analysis.as_of:
        st.info("A track record replays the calendar, and this log has no dates.")
        return
    record = limit_track_record(analysis, session.progress)
    st.markdown(f"**{plain(track_summary(record, analysis.options.confidence))}**")
    if len(record.origins):
        st.caption(
            "Each forecast saw only the records up to its date. It tries a number of failures that many assets were "
            "near, whatever your own limit, and tests the ranges that end inside the record. The worst tenth's figures "
            "are shares of the failures that the fleet really had in the next year."
        )
        layout.table(track_table(record), "life_limits_track_record")
