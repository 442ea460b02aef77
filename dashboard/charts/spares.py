"""Stock against the chance of running out."""

import numpy as np
import plotly.graph_objects as go

from core.distributions.counts import Count
from core.maintenance.spares import chance_of_running_out
from dashboard.charts.style import ACTUAL, LAMBDA, LIMIT, PREDICTED, figure, line, mark


def running_out(
    demand: Count, by_lambda: Count, protection: float, stock: int | None, name: str, held: str = "In stock"
) -> go.Figure:
    """Draw the chance of running out at each level of stock."""
    needed = demand.quantile(protection)
    most = max(demand.quantile(0.995), by_lambda.quantile(0.995), needed + 1, stock or 0, 4) + 1
    stocks = np.union1d(np.linspace(0, most, 200).round(), [needed, stock or 0])
    chart = figure(f"Spares in stock: {name}", "Chance of running out (%)", height=320)
    look = {"mode": "lines+markers" if most < 50 else "lines", "yhoverformat": ".1f"}
    line(chart, stocks, 100 * chance_of_running_out(demand, stocks), "Forecast", PREDICTED, **look)
    line(chart, stocks, 100 * chance_of_running_out(by_lambda, stocks), "Constant rate λ", LAMBDA, **look)
    line(chart, [0, most], [100 * (1 - protection)] * 2, "Risk accepted", LIMIT, line_width=2)
    mark(chart, needed, f" Needed: {needed:,}", PREDICTED, height=0.8)
    if stock is not None:
        mark(chart, stock, f" {held}: {stock:,}", ACTUAL)
    chart.update_yaxes(range=[0, 114], tickvals=list(range(0, 101, 20)))  # with room for a label above the lines
    return chart.update_xaxes(dtick=1 if most < 15 else None)
