"""A log as it was read: its failures by month, in which a gap, a stray date or a wrong code shows."""

import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.style import ACTUAL, figure
from dashboard.output.text import units
from data.model.tables import Event, Layout, Table

_DATE_OF_FAILURE = {Layout.DATED: "date", Layout.INSTALLATIONS: "removed"}
_AGE_BINS = 30


def failures_read(log: Table, height: int) -> go.Figure:
    """Draw a log's failures by month, or by age in a log without dates."""
    failures = log.rows[log.rows["event"] == Event.FAILURE]
    counts = failures["count"].fillna(1)
    if log.layout not in _DATE_OF_FAILURE:
        chart = figure(f"Age ({units(log.unit or 'time')})", "Failures", height)
        chart.add_histogram(x=failures["meter"], y=counts, histfunc="sum", nbinsx=_AGE_BINS, name="Failures")
    else:
        months = counts.groupby(failures[_DATE_OF_FAILURE[log.layout]].dt.to_period("M")).sum()
        chart = figure("", "Failures a month", height)
        chart.add_bar(x=pd.PeriodIndex(months.index, freq="M").to_timestamp(), y=months, name="Failures")
        chart.update_traces(xperiod="M1", xperiodalignment="middle", xhoverformat="%b %Y")
        chart.update_xaxes(ticklabelmode="period", title=None)
    return chart.update_traces(marker_color=ACTUAL.colour).update_layout(bargap=0.15)
