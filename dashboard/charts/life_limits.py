"""An asset's way to its limit state, and when each asset gets there."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.numerics.arrays import Array
from core.systems.limits import LimitLife, chance_within_limit
from core.systems.system import System
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import ages_to_show, asset_lives
from dashboard.charts.style import ACTUAL, LIMIT, PREDICTED, figure, label, line, mark
from dashboard.output import text

_MOST_BARS = 40


def crossing(system: System, life: LimitLife, ages: Array, unit: str, assets: Array | None = None) -> go.Figure:
    """The limited quantity against age. `assets` are the present ages, which are dotted along it."""
    unit, limit = text.units(unit), life.limit
    title, limit_at = {
        "flow": (f"Failures per 1,000 {unit}", 1000 * limit.value),
        "mtbf": (f"MTBF ({unit})", limit.value),
        "failures": ("Failures since new", limit.value),
    }[limit.criterion]
    if limit.criterion == "failures":
        values = system.expected_failures(ages)
    else:
        values = (
            1000 * system.flow(ages) if limit.criterion == "flow" else np.minimum(system.mtbf(ages), 1e6 * limit_at)
        )
    chart = figure(f"Asset's age ({unit})", title)
    line(chart, ages, values, "One asset", PREDICTED)
    line(chart, [0, ages[-1]], [limit_at] * 2, "Limit", LIMIT)
    if assets is not None and assets.size:
        shown = np.quantile(assets, np.linspace(0, 1, min(assets.size, 200)), method="nearest")
        dots = {"color": ACTUAL.faint(0.8), "size": 10}
        chart.add_scatter(
            x=shown,
            y=np.interp(shown, ages, values),
            name="Assets today",
            mode="markers",
            marker=dots,
            hoverinfo="skip",
        )
    if life.mean:
        mark(chart, life.mean, f"Service life {text.number(life.mean)}", LIMIT, height=0.12)
    top = max(limit_at, np.median(values) if limit.criterion == "mtbf" else values[values.size // 20 :].max())
    return chart.update_yaxes(range=[0, top * (3 if limit.criterion == "mtbf" else 1.2)])


def fleet_crossing(analysis: Analysis, system: System, life: LimitLife) -> go.Figure:
    """Draw `crossing` for a fleet's `system`, with its assets in service at their present ages."""
    present_ages = asset_lives(analysis, life)["age"].dropna().to_numpy()
    return crossing(system, life, ages_to_show(analysis, life.mean), analysis.unit, present_ages)


def gamma_curve(system: System, life: LimitLife, oldest: float, unit: str) -> go.Figure:
    chart = figure(f"Asset's age ({text.units(unit)})", "Chance of being within the limit")
    ages = np.linspace(0, oldest, 120)
    if life.limit.flow is None and life.mean and life.gamma_life:  # each point costs a count distribution
        reach = 3 * abs(life.mean - life.gamma_life) + life.mean / life.limit.value
        ages = np.unique(
            [
                0,
                *np.linspace(max(life.mean - reach, 0), min(life.mean + reach, oldest), 24),
                life.gamma_life,
                oldest,
            ]
        )
    line(chart, ages, chance_within_limit(system, life, ages), "γ-life curve", PREDICTED, yhoverformat=".0%")
    name = f"{text.percent(life.gamma)} reach {text.number(life.gamma_life)}"
    point = {"color": LIMIT.colour, "size": 13, "symbol": "diamond"}
    chart.add_scatter(x=[life.gamma_life], y=[life.gamma], name=name, mode="markers", marker=point, hoverinfo="skip")
    return chart.update_yaxes(tickformat=".0%", range=[0, 1.03])


def assets_timeline(assets: pd.DataFrame, as_of: object, unit: str) -> go.Figure:
    """A bar for each asset in a small fleet; in a large one, how many are past the limit by each date."""
    column = "date" if as_of else "remaining"
    x_title = "Reaches the limit" if as_of else f"Further use until the limit ({text.units(unit)})"
    due = assets[column].where(assets["remaining"] > 0, as_of or 0).dropna()
    due = (pd.to_datetime(due) if as_of else due).sort_values()
    start = pd.Timestamp(as_of) if as_of else 0
    if len(due) > _MOST_BARS:
        chart = figure(x_title, "Assets past their limit", 320)
        shown = np.unique(np.linspace(0, len(due) - 1, 300).astype(int))
        x, y = (
            [start, *due.iloc[shown]],
            [(due <= start).sum(), *np.searchsorted(due, due.iloc[shown], "right")],
        )
        line(
            chart,
            x,
            y,
            "Assets",
            LIMIT,
            line={"color": LIMIT.colour, "width": 3, "shape": "hv"},
            yhoverformat=",",
        )
        most = due.iloc[len(due) * 9 // 10]  # a few idle assets must not stretch the axis by decades
        return chart.update_xaxes(range=[start, most + (most - start) / 5] if most > start else None)
    chart = figure(x_title, "", 90 + 24 * len(due))
    rows = np.arange(len(due))
    x = [point for end in due for point in (start, end, None)]
    line(chart, x, np.repeat(rows, 3), "Life left", PREDICTED, hoverinfo="skip")
    point = {"color": LIMIT.colour, "size": 12, "symbol": "diamond"}
    chart.add_scatter(x=due, y=rows, name="At the limit, or past it", mode="markers", marker=point, hoverinfo="x")
    names = [label(name, 24) for name in assets["asset"][due.index]]
    return chart.update_yaxes(
        tickvals=rows, ticktext=names, range=[len(due) - 0.4, -0.6], zeroline=False
    ).update_layout(hovermode="closest")
