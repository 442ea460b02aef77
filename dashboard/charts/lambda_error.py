"""The constant rate against the life law, with its over- and underestimate shaded."""

import numpy as np
import plotly.graph_objects as go

from core.systems.lambda_error import LambdaError, Measure
from dashboard.charts.style import ACTUAL, LAMBDA, OTHER, PREDICTED, band, figure, line, mark
from dashboard.output import text

MEASURES: dict[Measure, str] = {"failures": "Failures", "flow": "Flow", "hazard": "Hazard", "mtbf": "MTBF"}


def both_methods(error: LambdaError, unit: str) -> go.Figure:
    unit = text.units(unit)
    title, scale = {
        "failures": ("Failures so far", 1),
        "flow": (f"Failures per 1,000 {unit}", 1000),
        "hazard": (f"Hazard per 1,000 {unit}", 1000),
        "mtbf": (f"MTBF ({unit})", 1),
    }[error.measure]
    ages, constant = error.ages, scale * error.constant
    # A curve may start from infinity, which must not flatten the rest.
    settled = scale * error.actual.values[ages.size // (3 if error.measure == "mtbf" else 20) :]
    top = max(constant.max(), min(settled.max(), 8 * np.median(settled))) * (1.8 if error.measure == "mtbf" else 1.3)
    actual, low, high = (np.minimum(scale * side, 5 * top) for side in vars(error.actual).values())
    chart = figure(f"Age ({unit})", title)
    _shade(chart, ages, actual, constant)
    line(chart, ages, actual, "Life law", PREDICTED)
    for side in (low, high):
        edge = {"color": PREDICTED.colour, "width": 1, "dash": "dot"}
        line(
            chart,
            ages,
            side,
            "Its likely range",
            PREDICTED,
            line=edge,
            showlegend=side is low,
            legendgroup="range",
            hoverinfo="skip",
        )
    line(chart, ages, constant, "Constant rate λ", LAMBDA)
    for crossing in error.crossings[:1]:
        mark(chart, crossing, f"Crossing at {text.number(crossing, 2)}")
    return chart.update_yaxes(range=[0, top])


def in_percent(error: LambdaError, unit: str) -> go.Figure:
    chart = figure(f"Age ({text.units(unit)})", "Error of λ")
    relative = error.relative
    top = float(np.clip(1.3 * relative.values[error.ages.size // 10 :].max(), 1, 3))
    values, low, high = (np.minimum(side, 5 * top) for side in vars(relative).values())
    _shade(chart, error.ages, np.zeros_like(values), values, showlegend=False)
    band(chart, error.ages, low, high, "Its likely range", ACTUAL)
    line(chart, error.ages, values, "Error of λ", LAMBDA, yhoverformat="+,.0%")
    crossings = {"color": ACTUAL.colour, "size": 11}
    chart.add_scatter(
        x=error.crossings,
        y=0 * error.crossings,
        name="Crossing",
        mode="markers",
        marker=crossings,
        hoverinfo="skip",
    )
    return chart.update_yaxes(range=[-1.05, top], tickformat="+,.0%")


def _shade(chart: go.Figure, ages: np.ndarray, truth: np.ndarray, constant: np.ndarray, **more: object) -> None:
    hatched = {
        "shape": "/",
        "fgcolor": OTHER.faint(0.55),
        "bgcolor": OTHER.faint(0.1),
        "size": 7,
        "solidity": 0.2,
    }
    band(chart, ages, truth, np.maximum(truth, constant), "λ overstates", OTHER, fillpattern=hatched, **more)
    band(chart, ages, np.minimum(truth, constant), truth, "λ understates", PREDICTED, **more)
