"""The track record of past forecasts."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from core.forecasting.backtest import Trial
from core.numerics.arrays import Array
from dashboard.charts.style import ACTUAL, LAMBDA, PREDICTED, band, figure, line

_DAY = 86_400_000  # milliseconds, in which Plotly measures a bar on a date axis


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


def _dates(days: Array) -> Array:
    return (days * 24).astype("datetime64[h]").astype("datetime64[s]").astype(str)
