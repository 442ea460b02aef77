"""A system of parts over its age, and the λ-method's error in the MTTF of parts and of systems."""

import math
from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from core.numerics.arrays import Array
from core.systems.datasheet import FIT, Element
from core.systems.limits import LimitLife
from core.systems.system import System
from dashboard.charts.style import ACTUAL, LAMBDA, LIMIT, PREDICTED, QUANTILE, SERIES, figure, line, mark
from dashboard.output import text


def hazard_and_flow(system: System, before: System | None, life: LimitLife, age: float, unit: str) -> go.Figure:
    """Draw a system's hazard and failure flow. The hazard ends where all but one system in 10,000 have failed."""
    ages = np.linspace(0, age, 301)[1:]
    early = np.linspace(0, min(age, 15 * system.mttf), 301)[1:]
    early = early[system.log_sf(early) > math.log(1e-4)]
    chart = figure(f"Age ({unit})", f"Failures per 1,000 {unit}", height=330)
    line(chart, ages, 1000 * system.flow(ages), "Flow of all failures", PREDICTED)
    if before:
        line(chart, ages, 1000 * before.flow(ages), "Flow as listed", ACTUAL, line_width=2)
    line(chart, early, 1000 * system.hazard(early), "Hazard of the first failure", QUANTILE)
    line(chart, ages, np.full_like(ages, 1000 / system.lambda_mttf), "λ-method", LAMBDA)
    return _with_limit(chart, life, life.limit.flow and 1000 * life.limit.flow, age)


def expected_failures(system: System, before: System | None, life: LimitLife, age: float, unit: str) -> go.Figure:
    """Draw a system's expected failures by age."""
    ages = np.linspace(0, age, 301)
    chart = figure(f"Age ({unit})", "Failures since new", height=330)
    line(chart, ages, system.expected_failures(ages), "Expected", PREDICTED)
    if before:
        line(chart, ages, before.expected_failures(ages), "As listed", ACTUAL, line_width=2)
    line(chart, ages, ages / system.lambda_mttf, "λ-method", LAMBDA)
    return _with_limit(chart, life, None if life.limit.flow else life.limit.value, age)


def _with_limit(chart: go.Figure, life: LimitLife, level: float | None, age: float) -> go.Figure:
    if level:
        line(chart, [0, age], [level, level], "Limit", LIMIT, line_width=2)
    if life.mean and life.mean <= age:
        mark(chart, life.mean, f"Service life {text.number(life.mean)} ", LIMIT, side="right", height=0.12)
    return chart


def element_error(fits: Array, ratios: Mapping[float, Array], element: Element) -> go.Figure:
    """Draw the λ-method's error in one part's MTTF. `ratios` holds a curve for each scatter."""
    chart = figure("Datasheet rate (FIT)", "1/λ over the real MTTF (times)")
    for (nu, curve), ink in zip(ratios.items(), SERIES, strict=False):
        line(chart, fits, curve, f"ν = {nu:g}", ink)
    dot = {"mode": "markers", "marker": {"size": 12, "color": LAMBDA.colour}}
    line(chart, [element.rate / FIT], [element.ratio], "This part", LAMBDA, **dot)
    return _logarithmic(chart)


def system_error(systems: Mapping[int, System], crossover: int | None) -> go.Figure:
    """Draw the λ-method's error in a system's MTTF against its number of parts."""
    chart, counts = figure("Parts in series", "MTTF of the system (hours)"), list(systems)
    line(chart, counts, [system.mttf for system in systems.values()], "Exact", PREDICTED)
    line(chart, counts, [system.root_n_law.mean for system in systems.values()], "√n rule", QUANTILE)
    line(chart, counts, [system.lambda_mttf for system in systems.values()], "λ-method", LAMBDA)
    if crossover and 1 < crossover <= counts[-1]:
        mark(chart, crossover, f" λ is right at {crossover:,} parts")
        chart.update_annotations(x=math.log10(crossover))  # on a log axis, Plotly places text by the logarithm
    return _logarithmic(chart)


def _logarithmic(chart: go.Figure) -> go.Figure:
    axis = {"type": "log", "dtick": 1, "tickformat": ",~r", "rangemode": "normal"}
    return chart.update_layout(xaxis=axis, yaxis=axis)
