"""The review's charts: actual against plan, a Pareto, groups side by side, and one asset's history."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboard.analysis.review import Review
from dashboard.analysis.review.periods import recent_periods
from dashboard.charts.style import ACTUAL, LAMBDA, PREDICTED, figure, label
from dashboard.charts.timeline import actual_against_plan

_MOST_BARS = 15
_HEIGHT = 200  # so that the first alerts fit on the first screen too


def against_the_plan(review: Review, measure: str = "failures") -> go.Figure:
    """Draw the review's latest periods against the plans made beforehand, and the plan for the next."""
    title = f"{'Hours down' if measure == 'downtime' else measure.capitalize()} a {review.period}"
    chart = actual_against_plan(recent_periods(review, measure), title, review.analysis.options.confidence)
    chart.update_xaxes(title_text=None, tickformat="%-d %b" if review.days < 28 else "%b %Y")
    return chart.update_layout(
        height=_HEIGHT, margin={"t": 30, "b": 0}, legend={"y": 1, "yref": "container", "yanchor": "top"}
    )


def pareto(table: pd.DataFrame, measure: str, most: int = _MOST_BARS) -> go.Figure:
    """Draw bars from the largest down, each with the running share of the total."""
    top = table.nlargest(most, measure)
    top = top[top[measure] > 0]
    running = top[measure].cumsum() / table[measure].sum()
    chart = _by_name(top["Component"], f"{measure} in the last 12 months, and the running share of the total")
    texts = [f"{value:,.0f} ({share:.0%} so far)" for value, share in zip(top[measure], running, strict=True)]
    chart.add_bar(
        x=top[measure],
        orientation="h",
        marker_color=ACTUAL.colour,
        text=texts,
        textposition="outside",
        hoverinfo="skip",
    )
    return chart.update_xaxes(range=[0, 1.3 * top[measure].max()])


def groups(table: pd.DataFrame) -> go.Figure:
    """Draw the failure rates of groups of assets side by side."""
    top = table.nlargest(_MOST_BARS, "Failures")
    chart = _by_name(top["Group"], "Failures in the last 12 months")
    chart.add_bar(x=top["Failures"], orientation="h", name="Actual", marker_color=ACTUAL.colour, hoverinfo="x")
    point = {"color": PREDICTED.colour, "size": 14, "symbol": "diamond"}
    name = "Explained by age and use"
    return chart.add_scatter(x=top[name], y=np.arange(len(top)), name=name, mode="markers", marker=point, hoverinfo="x")


def asset_history(events: pd.DataFrame) -> go.Figure:
    """Draw one asset's events over time, with a row for each component."""
    names = events["Component"].value_counts().index[:_MOST_BARS]
    chart = _by_name(names.to_series(), "")
    looks = {
        "failure": ("x", LAMBDA),
        "scheduled": ("circle-open", PREDICTED),
        "no fault found": ("diamond", ACTUAL),
        "service": ("line-ns-open", ACTUAL),
    }
    for event, rows in events[events["Component"].isin(names)].groupby("Event"):
        symbol, ink = looks[str(event)]
        point = {"symbol": symbol, "size": 11, "color": ink.colour}
        y = names.get_indexer(rows["Component"])
        chart.add_scatter(
            x=rows["Date"],
            y=y,
            name=str(event).capitalize(),
            mode="markers",
            marker=point,
            hoverinfo="x+name",
        )
    return chart.update_layout(showlegend=True)


def _by_name(names: pd.Series, x_title: str) -> go.Figure:
    """A row for each name. Rows are numbered, as a name such as 007 would otherwise be taken for a number."""
    chart = figure(x_title, "", 110 + 30 * len(names)).update_layout(hovermode="closest")
    ticks = {"tickvals": np.arange(len(names)), "ticktext": [label(name, 32) for name in names]}
    return chart.update_yaxes(range=[len(names) - 0.4, -0.6], zeroline=False, **ticks)
