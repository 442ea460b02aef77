"""The Failures page's track record: what would have been forecast at past dates, and what happened."""

import streamlit as st

from core.forecasting.backtest import score
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.track_record import calendar_trials
from dashboard.output.text import plain
from dashboard.output.track_record import score_table, summary, trials_table
from dashboard.views.shared import layout, session

_MOST_TRIALS = 600  # so that a large fleet's record takes a minute, not an hour


def show(analysis: Analysis, component: Component | None) -> None:
    """Show past forecasts against what happened, with each method's score."""
    if not analysis.as_of:
        st.info("A track record replays the calendar, and this log has no dates.")
        return
    components = [component] if component else list(analysis.components.values())
    horizon = analysis.horizon
    step = max(round(horizon.amount), 1) if horizon.in_days else 91
    most = max(min(_MOST_TRIALS // len(components), 40), 3)
    trials = calendar_trials(analysis, components, step, session.progress, most)
    st.markdown(f"**{plain(summary(score(trials), step, analysis.options.confidence))}**")
    if not trials:
        return
    st.caption(
        f"These are the chart's forecasts, one component at a time, for the last {most} whole periods at most. Each "
        "saw only the records before its period. “Off” is the sum of the misses as a share of the failures that "
        "happened. It is smaller for the whole fleet, as the components' misses partly cancel."
    )
    layout.table(score_table(trials), "track_record")
    with st.expander("Every past forecast"):
        layout.table(trials_table(trials), "past_forecasts")
