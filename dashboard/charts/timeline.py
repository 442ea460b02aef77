"""What happened against what was forecast beforehand, running on into the plan."""

from collections.abc import Collection, Sequence

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from core.numerics.arrays import Array
from dashboard.analysis.timeline import Period, Timeline
from dashboard.charts.style import ACTUAL, LAMBDA, OTHER, PREDICTED, QUANTILE, LineStyle, band, figure, line, mark
from dashboard.output import text
from dashboard.output.timeline import period_length, period_name

OVERLAYS = {"constant_rate": ("Constant rate λ", LAMBDA), "renewal": ("Quantile method", QUANTILE)}
_DAY = 86_400_000  # milliseconds, in which Plotly measures a bar on a date axis
_MOST_BARS = 16  # legible on a projector
_HEIGHT = 330  # so that the chart fits on the first screen


def per_period(timeline: Timeline, overlays: Collection[str] = ()) -> go.Figure:
    """Draw the latest periods and those ahead. `overlays` are keys of `OVERLAYS`."""
    analysis, title = timeline.analysis, f"{_amount(timeline)} per {period_length(timeline)}"
    periods = [*timeline.past[-_MOST_BARS:], *timeline.ahead]
    chart = actual_against_plan(periods, title, analysis.options.confidence, overlays, bool(analysis.as_of))
    return chart.update_xaxes(title_text=_x_title(timeline))


def actual_against_plan(
    periods: Sequence[Period], y_title: str, confidence: float, overlays: Collection[str] = (), dated: bool = True
) -> go.Figure:
    """Draw a bar for what happened in each period, and across it the plan with its likely range."""
    chart = figure("", y_title, _HEIGHT).update_layout(barmode="overlay", hovermode="closest", showlegend=True)
    past, ahead = [p for p in periods if p.actual is not None], [p for p in periods if p.actual is None]
    planned = [(period, period.plan) for period in periods if period.plan]

    def bars(shown: Sequence[Period], heights: ArrayLike, share: float, **look: object) -> None:
        chart.add_bar(
            x=_x([(period.begin + period.end) / 2 for period in shown], dated),
            y=heights,
            width=[share * (period.end - period.begin) * (_DAY if dated else 1) for period in shown],
            hovertext=[_hover(period, dated) for period in shown],
            hoverinfo="text",
            **look,
        )

    for name, whole, pattern in (("Actual", True, ""), ("Actual, part of a period", False, "/")):
        if shown := [period for period in past if period.whole == whole]:
            marker = {"color": ACTUAL.faint(0.75), "pattern_shape": pattern}
            bars(shown, [(period.actual or 0) - period.doubtful for period in shown], 0.6, name=name, marker=marker)
    if shown := [period for period in past if period.doubtful]:
        outline = {"color": ACTUAL.faint(0), "line": {"color": OTHER.colour, "width": 2}}
        base = [(period.actual or 0) - period.doubtful for period in shown]
        bars(shown, [period.doubtful for period in shown], 0.6, base=base, name="Probably mistyped", marker=outline)
    if planned:
        shown, likely = [period for period, _ in planned], f"Likely ({text.percent(confidence)})"
        name = "Plan, made beforehand" if shown[0].actual is not None else "Plan"
        line(chart, *_levels(shown, [plan.expected for _, plan in planned], dated), name, PREDICTED, hoverinfo="skip")
        lows, heights = [plan.low for _, plan in planned], [plan.high - plan.low for _, plan in planned]
        bars(shown, heights, 0.92, base=lows, name=likely, marker_color=PREDICTED.faint(0.22))
    drawn = {"fitted": ("Life law, fitted to these failures", PREDICTED)} | {key: OVERLAYS[key] for key in overlays}
    for key, (name, ink) in drawn.items():
        if shown := [period for period in periods if getattr(period, key) is not None]:
            levels = _levels(shown, [getattr(period, key) for period in shown], dated)
            line(chart, *levels, name, ink, line={"color": ink.colour, "dash": ink.dash, "width": 2}, hoverinfo="skip")
    if ahead:
        _mark_today(chart, ahead[0].begin, dated)
    return chart.update_xaxes(range=list(_x([periods[0].begin, periods[-1].end], dated)))


def cumulative(timeline: Timeline, overlays: Collection[str] = ()) -> go.Figure:
    """Draw the running total. Each method's total starts from the actual one at its first forecast."""
    past, ahead, dated = timeline.past, timeline.ahead, bool(timeline.analysis.as_of)
    chart = figure(_x_title(timeline), f"{_amount(timeline)} in all", _HEIGHT)
    edges = _x([past[0].begin, *(period.end for period in [*past, *ahead])], dated)
    actual, today = np.cumsum([0, *(period.actual or 0 for period in past)]), len(past)

    def running(amounts: Sequence[float | None], name: str, ink: LineStyle = PREDICTED, **look: object) -> None:
        first = next((i for i, amount in enumerate(amounts) if amount is not None), None)
        if first is not None:
            totals = actual[first] + np.cumsum([0, *(amount or 0 for amount in amounts[first:])])
            line(chart, edges[first : len(amounts) + 1], totals, name, ink, **look)

    def onward(end: str) -> Array:
        return actual[-1] + np.array([0, *(getattr(total, end) for total in timeline.totals)])

    thin = {"color": PREDICTED.colour, "width": 1.5}
    line(chart, edges[: today + 1], actual, "Actual", ACTUAL, mode="lines+markers", marker_size=7)
    running([period.plan.expected if period.plan else None for period in past], "Plan, made beforehand", line=thin)
    running([period.fitted for period in past], "Life law, fitted to these failures", line=thin)
    line(chart, edges[today:], onward("expected"), "Plan", PREDICTED)
    likely = f"Likely ({text.percent(timeline.analysis.options.confidence)})"
    band(chart, edges[today:], onward("low"), onward("high"), likely, PREDICTED)
    for key in overlays:
        name, ink = OVERLAYS[key]
        running([getattr(period, key) for period in past], name, ink, legendgroup=key, showlegend=False)
        totals = actual[-1] + np.cumsum([0, *(getattr(period, key) or 0 for period in ahead)])
        line(chart, edges[today:], totals, name, ink, legendgroup=key)
    _mark_today(chart, ahead[0].begin, dated)
    return chart


def _amount(timeline: Timeline) -> str:
    return {"downtime": "Hours out of service"}.get(timeline.measure, timeline.measure.capitalize())


def _x_title(timeline: Timeline) -> str:
    return "" if timeline.analysis.as_of else f"Age, and then further use ({text.units(timeline.analysis.unit)})"


def _mark_today(chart: go.Figure, now: float, dated: bool) -> None:
    mark(chart, _x([now], dated)[0], "Ahead", height=1.07)


def _hover(period: Period, dated: bool) -> str:
    lines = [f"<b>{period_name(period, dated)}</b>"]
    if period.actual is not None:
        lines.append(f"Actual: {period.actual:,.0f}")
    if plan := period.plan:
        lines.append(
            f"Plan: {text.failures(plan.expected)} (likely {text.number(plan.low)} to {text.number(plan.high)})"
        )
    others = {name: getattr(period, key) for key, (name, _) in OVERLAYS.items()}
    return "<br>".join(lines + [f"{name}: {text.failures(value)}" for name, value in others.items() if value])


def _levels(periods: Sequence[Period], values: Sequence[float], dated: bool) -> tuple[Array, Array]:
    """Return the points of a level line across each period, with a gap between periods."""
    begin, end = np.array([(period.begin, period.end) for period in periods]).T
    x = np.column_stack([begin + 0.04 * (end - begin), end - 0.04 * (end - begin), end])
    return _x(x.ravel(), dated), (np.array(values)[:, None] * [1, 1, np.nan]).ravel()


def _x(days: ArrayLike, dated: bool) -> Array:
    days = np.asarray(days, dtype=float)
    return (days * 24).astype("datetime64[h]").astype("datetime64[s]").astype(str) if dated else days
