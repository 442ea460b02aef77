"""Sentences and tables on the fleet as it will be, and on a typed plan beside the present one."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.plan_comparison import PlanSide
from dashboard.analysis.typed_plan import counted_note
from dashboard.output import text
from dashboard.output.amounts import amount
from dashboard.output.cells import expected

PRESENT, TYPED = "Present plan", "With your changes"
_AMOUNTS = {"cost": "Cost", "downtime": "Hours out of service"}


def what_is_counted(analysis: Analysis, later: bool = True) -> str:
    """Say which entries, retirements and planned changes the plan counts; with `later`, also who joins after it."""
    notes = counted_note(analysis.future, analysis.days_ahead, analysis.changes, later)
    return " ".join(note.message for note in notes)


def change_sentence(setting: str, change: Sequence[Any], unit: str) -> str:
    """Describe one item of one of the typed plan's settings."""
    if setting == "change_every":
        name, interval, in_days = change
        every = f"every {text.number(interval, 6)} {'days' if in_days else text.units(unit)}"
        return f"Change {name} {every if interval else 'only when it fails'}"
    value, day = change
    when = f"{'from' if setting == 'future_use' else 'on'} {text.day(date.fromisoformat(day))}" if day else "at once"
    if setting == "add_assets":
        return f"Add {text.counted(value, 'asset')} {when}"
    if setting == "retire_oldest":
        return f"Retire the {'oldest asset' if value == 1 else f'{value:,} oldest assets'} {when}"
    return f"Retire {value} {when}" if setting == "retire" else f"Run at {value:g}% of today's use {when}"


def comparison_sentence(present: PlanSide, typed: PlanSide) -> str:
    """State the typed plan's failures and cost against the present plan's."""
    span = text.ahead(typed.analysis.horizon, typed.analysis.unit)
    before, after = (text.failures(side.failures.expected) for side in (present, typed))
    likely = text.band(typed.failures)
    words = f"With your changes, plan for {after} failures in {span} (likely {likely}), against {before} without."
    if "cost" in present.amounts and "cost" in typed.amounts:
        before, after = (amount(side.amounts["cost"].expected) for side in (present, typed))
        words += f" Maintenance would cost about {after}, against {before}."
    return words


def comparison_table(present: PlanSide, typed: PlanSide) -> pd.DataFrame:
    """Tabulate the totals of the two plans, as text."""

    def cells(side: PlanSide) -> dict[str, tuple[float, str]]:
        rows = {"Assets at the end": (float(side.assets_at_end), f"{side.assets_at_end:,}")}
        plan = side.failures
        rows["Failures"] = plan.expected, f"{text.failures(plan.expected)} ({text.band(plan)})"
        rows["Spares drawn"] = side.spares, text.failures(side.spares)
        for name, found in side.amounts.items():
            rows[_AMOUNTS[name]] = (
                found.expected,
                f"{amount(found.expected)} ({amount(found.low)} to {amount(found.high)})",
            )
        return rows

    before, after = cells(present), cells(typed)
    rows = [
        (title, words, after[title][1], f"{after[title][0] / value - 1:+.0%}" if value else "")
        for title, (value, words) in before.items()
        if title in after and (value or after[title][0])
    ]
    return pd.DataFrame(rows, columns=["Expected (likely range)", PRESENT, TYPED, "Change"])


def component_comparison(present: PlanSide, typed: PlanSide) -> pd.DataFrame:
    """Tabulate each component's failures and removals under the two plans, the largest change first."""
    horizon, columns = typed.analysis.horizon, {}
    for title, side in (("present plan", present), ("with your changes", typed)):
        columns[f"Failures, {title}"] = [expected(item.plan(horizon).expected) for item in side.components]
        columns[f"All removals, {title}"] = [expected(item.demand(horizon).total.expected) for item in side.components]
    table = pd.DataFrame(columns).iloc[:, [0, 2, 1, 3]]
    order = np.argsort(-(table.iloc[:, 3] - table.iloc[:, 2]).abs().to_numpy(), kind="stable")
    table.insert(0, "Component", [item.name for item in typed.components])
    return table.iloc[order]


def part_names(side: PlanSide) -> list[str]:
    """Name the equal parts of the horizon by their ends."""
    analysis, parts = side.analysis, side.by_part.size
    ends = analysis.horizon.amount * np.arange(1, parts + 1) / parts
    if analysis.as_of and analysis.horizon.in_days:
        return [f"To {text.day(analysis.as_of + timedelta(round(end)))}" for end in ends]
    return [f"To {text.number(end)} {text.units(analysis.unit)}" for end in ends]
