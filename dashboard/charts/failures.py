"""Actual against predicted failures, and the track record of past forecasts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.forecasting.backtest import Trial
from core.numerics.arrays import Array
from dashboard.analysis.timeline import Timeline
from dashboard.charts.style import ACTUAL, LAMBDA, PREDICTED, QUANTILE, band, figure, line, mark
from dashboard.output import text
from dashboard.output.failures import period_length

_DAY = 86_400_000  # milliseconds, in which Plotly measures a bar on a date axis


def per_period(timeline: Timeline, with_quantile: bool = True) -> go.Figure:
    """Draw actual and predicted failures for each period, running on into the plan."""
    chart = _frame(timeline, f"Failures per {period_length(timeline)}")
    n, plans = timeline.past - 1, timeline.period_plans
    x, edges = _x(timeline, timeline.edges[1:] - timeline.step / 2), _x(timeline, timeline.edges[n:])
    width = 0.85 * timeline.step * (_DAY if timeline.analysis.as_of else 1)
    chart.add_bar(x=x[:n], y=np.diff(timeline.actual), name="Actual", marker_color=ACTUAL.faint(0.6), width=width)
    thin = {"color": PREDICTED.colour, "width": 1.5}
    line(chart, x[:n], np.diff(timeline.fitted), "Predicted (fitted to the past)", PREDICTED, line=thin)
    line(
        chart,
        x[n:],
        [plan.expected for plan in plans],
        "Plan",
        PREDICTED,
        mode="lines+markers",
        marker_size=8,
    )
    low, high = (np.repeat([getattr(plan, end) for plan in plans], 2) for end in ("low", "high"))
    band(chart, np.repeat(edges, 2)[1:-1], low, high, f"Likely ({text.percent(plans[0].confidence)})", PREDICTED)
    line(chart, x, np.diff(timeline.constant), "Constant rate λ", LAMBDA)
    if timeline.quantile is not None:
        _quantile(chart, x[n:], np.diff(timeline.quantile), with_quantile)
    return chart


def cumulative(timeline: Timeline, with_quantile: bool = True) -> go.Figure:
    """Draw the running totals of actual and predicted failures."""
    chart = _frame(timeline, "Failures in all")
    x, n, so_far = _x(timeline, timeline.edges), timeline.past, timeline.actual[-1]

    def onward(end: str) -> Array:
        return so_far + np.array([0, *(getattr(plan, end) for plan in timeline.plans)])

    line(chart, x[:n], timeline.actual, "Actual", ACTUAL, mode="lines+markers", marker_size=7)
    thin = {"color": PREDICTED.colour, "width": 1.5}
    line(chart, x[:n], timeline.fitted, "Predicted (fitted to the past)", PREDICTED, line=thin)
    line(chart, x[n - 1 :], onward("expected"), "Plan", PREDICTED)
    likely = f"Likely ({text.percent(timeline.plans[0].confidence)})"
    band(chart, x[n - 1 :], onward("low"), onward("high"), likely, PREDICTED)
    line(chart, x, timeline.constant, "Constant rate λ", LAMBDA)
    if timeline.quantile is not None:
        _quantile(chart, x[n - 1 :], so_far + timeline.quantile, with_quantile)
    return chart


def track_record(trials: Sequence[Trial], step: int) -> go.Figure:
    """Draw past forecasts against what happened. Several components are added up, and then have no band."""
    rows = [
        {"day": t.origin + step / 2, "actual": t.actual, "low": t.low, "high": t.high, **t.forecasts} for t in trials
    ]
    totals = pd.DataFrame(rows).groupby("day").sum()
    x = _dates(totals.index.to_numpy())
    chart = figure("Middle of the period that was forecast", f"Failures per {step} days", 340)
    chart.add_bar(x=x, y=totals["actual"], name="Actual", marker_color=ACTUAL.faint(0.6), width=0.85 * step * _DAY)
    line(chart, x, totals["plan"], "Plan, made beforehand", PREDICTED, mode="lines+markers")
    if len(totals) == len(trials):
        band(chart, x, totals["low"], totals["high"], "Its band", PREDICTED)
    line(chart, x, totals["lambda"], "Constant rate λ, made beforehand", LAMBDA)
    return chart


def _frame(timeline: Timeline, y_title: str) -> go.Figure:
    analysis = timeline.analysis
    now, unit = analysis.now, text.units(analysis.unit)
    chart = figure("" if analysis.as_of else f"Age, and then further use ({unit})", y_title)
    mark(chart, _x(timeline, np.array([now]))[0], "Forecast")
    return chart


def _quantile(chart: go.Figure, x: Array, y: Array, shown: bool) -> None:
    """A rejected forecast can dwarf the rest, so it waits in the legend."""
    name = "Quantile method" if shown else "Quantile method (rejected)"
    line(chart, x, y, name, QUANTILE, visible=shown or "legendonly")


def _x(timeline: Timeline, days: Array) -> Array:
    return _dates(days) if timeline.analysis.as_of else days


def _dates(days: Array) -> Array:
    return (days * 24).astype("datetime64[h]").astype("datetime64[s]").astype(str)
