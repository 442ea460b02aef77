"""Repair policies, replacement ages and check intervals, side by side."""

from collections.abc import Callable, Mapping

import numpy as np
import plotly.graph_objects as go

from core.distributions.laws import Law
from core.maintenance.inspections import InspectionOutcome
from core.maintenance.repair import RepairOutcome
from core.maintenance.replacement import cost_rate
from core.maintenance.replacement_decision import ScheduleDecision
from core.numerics.arrays import Array
from dashboard.charts.style import ACTUAL, LIMIT, PREDICTED, SERIES, band, figure, line, mark
from dashboard.output import text

REPAIR_MEASURES: dict[str, tuple[str, Callable[[RepairOutcome], Array]]] = {
    "Failures so far": ("Failures so far", lambda outcome: outcome.expected_failures),
    "Failure rate": ("Failures per 1,000 {unit}", lambda outcome: 1000 * outcome.flow),
    "Availability": ("Chance of working (%)", lambda outcome: np.round(100 * outcome.availability, 4)),
}
_MOST_POINTS = 3000


def repair_policies(outcomes: Mapping[str, RepairOutcome | None], measure: str, unit: str) -> go.Figure:
    """Draw each policy's outcome by age. One without an outcome is left out, and the others keep their colours."""
    title, curve = REPAIR_MEASURES[measure]
    chart = figure(f"Age of the asset ({unit})", title.format(unit=unit), height=290)
    for (name, outcome), ink in zip(outcomes.items(), SERIES, strict=False):
        if outcome:
            line(chart, *_light(outcome.ages, curve(outcome)), name, ink)
    if measure == "Availability":
        chart.update_yaxes(rangemode="normal").update_traces(yhoverformat=".3f")
    return chart.update_layout(showlegend=True)


def replacement_costs(law: Law, costs: tuple[float, float], marked: Mapping[str, float], unit: str) -> go.Figure:
    """Draw the cost of scheduled replacement against the age of replacement."""
    last = max([2 * law.mean, *(1.2 * age for age in marked.values())])
    ages = np.union1d(last * np.linspace(0.03, 1, 300) ** 2, list(marked.values()))
    rates, unscheduled = 1000 * cost_rate(law, ages, *costs), 1000 * costs[0] / law.mean
    chart = figure(f"Age at which the part is changed ({unit})", f"Cost per 1,000 {unit}")
    line(chart, ages, rates, "Changed on schedule", PREDICTED)
    line(chart, [0, last], [unscheduled] * 2, "Run to failure", ACTUAL, line_dash="dash")
    _mark_ages(chart, marked)
    return chart.update_yaxes(range=[0, 1.8 * max(unscheduled, rates.min())])


def replacement_savings(decision: ScheduleDecision, marked: Mapping[str, float], unit: str) -> go.Figure:
    """Draw the expected saving against the age of replacement, with its range over the laws that a record allows."""
    last = max([2 * decision.mean_life, *(1.2 * age for age in marked.values())])
    shown = decision.ages <= 1.05 * last
    ages, (low, high) = decision.ages[shown], 100 * np.maximum(decision.saving_band[:, shown], -10)
    chart = figure(f"Age at which the part is changed ({unit})", "Saving against no schedule (%)")
    line(chart, ages, 100 * decision.expected_savings[shown], "Expected saving", PREDICTED, yhoverformat=".0f")
    band(chart, ages, low, high, f"Likely range ({decision.confidence:.0%})", PREDICTED)
    line(chart, [0, last], [0, 0], "No schedule", ACTUAL, line_dash="dash", hoverinfo="skip")
    _mark_ages(chart, marked)
    return chart.update_xaxes(range=[0, last]).update_yaxes(range=[-60, max(high.max(), 0) + 12 * len(marked) + 10])


def _mark_ages(chart: go.Figure, marked: Mapping[str, float]) -> None:
    for place, (name, age) in enumerate(marked.items()):
        mark(chart, age, f" {name}: {text.number(age)}", height=1 - 0.08 * place)


def chance_of_working(outcomes: Mapping[str, InspectionOutcome], target: float, unit: str) -> go.Figure:
    """Draw the chance that a checked unit is working at each age."""
    chart = figure(f"Time in service ({unit})", "Chance of working (%)", height=330)
    # A dashed saw-tooth cannot be followed, so these lines differ in width instead.
    for (name, outcome), ink, width in zip(outcomes.items(), SERIES, (3, 2, 1), strict=False):
        ages, working = _light(outcome.ages, 100 * outcome.working)
        line(chart, ages, working, name, ink, line_width=width, line_dash="solid", yhoverformat=".2f")
    line(
        chart,
        [0, ages[-1]],
        [100 * target] * 2,
        "Target for the average",
        LIMIT,
        line_width=2,
        yhoverformat="g",
    )
    return chart.update_yaxes(rangemode="normal")


def _light(x: Array, y: Array) -> tuple[Array, Array]:
    """Thin a long curve to the lowest and highest point of each short stretch, so that no peak is lost."""
    size = 2 * x.size // _MOST_POINTS
    if size < 4:
        return x, y
    stretches = y[: x.size // size * size].reshape(-1, size)
    starts = size * np.arange(len(stretches))
    kept = np.unique([0, x.size - 1, *starts + stretches.argmin(axis=1), *starts + stretches.argmax(axis=1)])
    return x[kept], y[kept]
