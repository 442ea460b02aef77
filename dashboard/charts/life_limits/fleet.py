"""The fleet as a whole: replacements by year, the failure rate by age, and the γ-life curve."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.systems.limits import LimitLife, chance_within_limit
from core.systems.system import System
from dashboard.analysis.life_limits import RateByAge
from dashboard.charts.style import ACTUAL, LIMIT, PREDICTED, QUANTILE, figure, line, mark
from dashboard.output import text


def by_year(table: pd.DataFrame) -> go.Figure:
    """Draw the replacements to budget for, from `by_year_table`. Those already past the limit are hatched."""
    chart, counts = figure("", "Replacements", 300), table.iloc[:, -1]
    looks = [("Past the limit today", slice(1), LIMIT, "/"), ("Expected to reach it", slice(1, None), PREDICTED, "")]
    for name, rows, ink, hatching in looks:
        chart.add_bar(
            x=table["Year"][rows],
            y=counts[rows],
            name=name,
            marker={"color": ink.colour, "pattern": {"shape": hatching, "fillmode": "overlay"}},
            text=[text.number(count, 2) if count < 10 else f"{count:,.0f}" for count in counts[rows]],
            textposition="outside",
            textfont_size=14,
            cliponaxis=False,
            hoverinfo="skip",
        )
    return chart.update_xaxes(type="category", title=None).update_layout(barmode="overlay")


def rates_by_age(rates: RateByAge, unit: str, life: LimitLife | None = None) -> go.Figure:
    """Draw the observed failure rate by age, with error bars, under the fitted curve and the papers' curve."""
    unit, bins, curves = text.units(unit), rates.bins, rates.curves
    chart = figure(f"Asset’s age ({unit})", f"Failures per 1,000 {unit}")
    bars = {"array": 1000 * (bins["high"] - bins["rate"]), "arrayminus": 1000 * (bins["rate"] - bins["low"])}
    chart.add_scatter(
        x=bins["age"],
        y=1000 * bins["rate"],
        error_y=bars | {"color": ACTUAL.colour, "thickness": 1.5},
        name="On record, with its likely range",
        mode="markers",
        marker={"color": ACTUAL.colour, "size": 10},
        yhoverformat=",.3~r",
    )
    if rates.kind == "renewal":
        line(chart, curves["age"], 1000 * curves["fitted"], "Fitted, as in the papers", PREDICTED)
    else:
        line(chart, curves["age"], 1000 * curves["fitted"], "Fitted", PREDICTED)
        line(chart, curves["age"], 1000 * curves["papers"], "The papers’ renewal flow", QUANTILE)
    # The rate of a new asset may be endless, so the first twentieth of the curves does not set the scale.
    later = curves[["fitted", "papers"]][len(curves) // 20 :].to_numpy().ravel()
    top = 1000 * np.nanmax([0, *later, *bins["rate"], *np.minimum(bins["high"], 2 * bins["rate"].max())])
    if life and life.limit.flow and 1000 * life.limit.flow < 4 * top:
        line(chart, [0, curves["age"].max()], [1000 * life.limit.flow] * 2, "Limit", LIMIT)
        top = max(top, 1000 * life.limit.flow)
    if life and life.mean and life.mean <= curves["age"].max():
        mark(chart, life.mean, f"Service life {text.number(life.mean)} ", LIMIT, "right", height=0.1)
    return chart.update_yaxes(range=[0, 1.1 * top] if top else None)


def gamma_curve(system: System, life: LimitLife, oldest: float, unit: str) -> go.Figure:
    """Draw γ against the γ-percent life, up to the age `oldest`."""
    chart = figure(f"γ-percent life ({text.units(unit)})", "γ")
    ages = np.linspace(0, oldest, 120)
    if life.limit.flow is None and life.mean and life.gamma_life:  # each point costs a count distribution
        reach = 3 * abs(life.mean - life.gamma_life) + life.mean / life.limit.value
        near = np.linspace(max(life.mean - reach, 0), min(life.mean + reach, oldest), 24)
        ages = np.unique([0, *near, life.gamma_life, oldest])
    line(chart, ages, chance_within_limit(system, life, ages), "By the model", PREDICTED, yhoverformat=".0%")
    mark(chart, life.gamma_life, f" {text.percent(life.gamma)}: {text.number(life.gamma_life)}", LIMIT, height=0.1)
    return chart.update_yaxes(tickformat=".0%", range=[0, 1.03])
