"""The constant rate against the record and against the life law."""

import numpy as np
import plotly.graph_objects as go

from core.estimation.observed_rate import ObservedRate
from core.numerics.arrays import Array
from core.systems.lambda_error import LambdaError, Measure
from dashboard.analysis.constant_rate import ConstantRate, ErrorByAge
from dashboard.charts.style import ACTUAL, LAMBDA, OTHER, PREDICTED, band, figure, label, line, mark
from dashboard.output import text
from data.model.days import day_ending

MEASURES: dict[Measure, str] = {"failures": "Failures", "flow": "Flow", "hazard": "Hazard", "mtbf": "MTBF"}


_FIRST_SCREEN_HEIGHT = 300  # pixels, so that the answer and the charts fit a laptop's screen
_MOST_MARKERS = 60  # counts; more are drawn without markers
_MISS_HOVER = "forecast %{customdata[0]:,.3~r}, actual %{customdata[1]:,}"


def past_errors(constant: ConstantRate, plans: Array | None) -> go.Figure:
    """Draw by how many failures λ and the plan missed each past period, over the range of λ's misses."""
    record = constant.record
    ends = [day_ending(day) for day in constant.period_edges[1:][record.tried]]
    period, actual = np.arange(len(ends)), record.actual[record.tried]
    chart = figure("Period ending", "Forecast less actual", _FIRST_SCREEN_HEIGHT)
    lowest, highest = [record.misses.min()] * 2, [record.misses.max()] * 2
    faint = {"fillcolor": LAMBDA.faint(0.12), "legendrank": 1001}
    band(chart, [-0.4, len(ends) - 0.6], lowest, highest, "Range of λ's misses", LAMBDA, **faint)
    methods = [("Constant rate λ", LAMBDA, "diamond", record.expected), ("Plan", PREDICTED, "circle", plans)]
    for name, style, symbol, expected in methods:
        if expected is None:
            continue
        misses = expected[record.tried] - actual
        hover = {"customdata": np.c_[misses + actual, actual], "hovertemplate": _MISS_HOVER}
        line(chart, period, misses, name, style, mode="lines+markers", marker={"symbol": symbol, "size": 10}, **hover)
    chart.add_hline(0, line={"color": ACTUAL.colour, "width": 2})
    dates = [f"{end.day} {end:%b}<br>{end:%Y}" for end in ends]
    return chart.update_xaxes(tickvals=period, ticktext=dates, tickangle=0, zeroline=False).update_yaxes(
        tickformat=",~r"
    )


def observed_against_lambda(shown: ErrorByAge, unit: str) -> go.Figure:
    """Draw the observed rate by age against λ and the fitted curve, in words for the first screen."""
    chart = both_methods(shown.error, unit, shown.observed)
    for name in ("λ overstates", "λ understates", "Its likely range"):
        chart.update_traces(showlegend=False, selector={"name": name})
    chart.update_traces(name="Fitted curve", selector={"name": "Life law"})
    chart.layout.annotations = chart.layout.shapes = ()
    title = f"Failures per 1,000 {label(text.units(unit))}"
    return chart.update_layout(height=_FIRST_SCREEN_HEIGHT, yaxis_title_text=title)


def count_distribution(counts: Array, exact: Array, poisson: Array, age: float, unit: str) -> go.Figure:
    """Draw the chance of each count of failures by the life laws and by the λ-method."""
    chart = figure(f"Failures in {text.number(age, 6)} {text.units(unit)}", "Chance", _FIRST_SCREEN_HEIGHT)
    look = {"mode": "lines+markers" if counts.size <= _MOST_MARKERS else "lines", "yhoverformat": ".1%"}
    line(chart, counts, exact, "Life laws", PREDICTED, **look)
    line(chart, counts, poisson, "Constant rate λ", LAMBDA, **look)
    return chart.update_yaxes(tickformat=".1~%")


def both_methods(error: LambdaError, unit: str, observed: ObservedRate | None = None) -> go.Figure:
    """Draw a measure by λ and by the life law with the gap shaded, under the `observed` rate if there is one."""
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
    if observed:
        top = max(top, 1.15 * scale * observed.rate[observed.failures > 1].max(initial=0))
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
    if observed:
        _dots(chart, observed, scale)
    return chart.update_yaxes(range=[0, top])


def _dots(chart: go.Figure, observed: ObservedRate, scale: float) -> None:
    rate = scale * observed.rate
    bars = {"array": scale * observed.high - rate, "arrayminus": rate - scale * observed.low, "thickness": 1.5}
    chart.add_scatter(
        x=observed.ages,
        y=rate,
        name="Observed",
        mode="markers",
        marker={"color": ACTUAL.colour, "size": 10, "line": {"color": "#333", "width": 1.5}},
        error_y=bars | {"color": ACTUAL.colour},
        customdata=observed.failures,
        hovertemplate="%{y:,.3~r}, from %{customdata:,} failures",
    )


def in_percent(error: LambdaError, unit: str) -> go.Figure:
    """Draw λ's error at each age as a share of the life law's figure."""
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
