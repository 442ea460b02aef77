"""What if a unit can fail unseen, and is checked more or less often?"""

import math
from functools import lru_cache

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import Law
from core.maintenance.inspections import (
    MOST_CHECKS,
    CheckedUnit,
    InspectionOutcome,
    inspection_outcome,
    longest_interval,
)
from dashboard.charts import what_if as charts
from dashboard.output import text
from dashboard.views.shared import layout
from dashboard.views.shared.scenario_inputs import Fields, Start

QUESTION = "How often should we check a part that can fail unseen, such as an alarm or a standby pump?"
METHOD = """
A hidden failure, as of a standby pump or an alarm, shows only at a check. A check can reject a good unit (a
false alarm) or pass a failed one (a miss), each time independently. Obvious failures come at a constant rate
and show at once. Every unit that is removed gives way to a new one, and checks take no time.

The chance of working adds up over every moment at which the present unit could have been fitted (Ragulin,
2014). The target applies to its average over the service life; just before a check the chance is lower.

A log dates a hidden failure by the check that found it, so a life estimated from the log is somewhat too
long.
"""


def show(start: Start, answer: DeltaGenerator) -> None:
    """Show how often a unit with hidden failures is working, for a typed interval between checks."""
    fields, unit = Fields("hidden", start.law), start.unit
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        law = fields.life(start, "Time to an unseen failure")
        horizon = fields.number(f"Service life ({unit})", start.service_life)
        target = fields.share("Target: working on average", 0.95, 1.0, 99.999, step=1.0)
    with st.container(horizontal=True):
        least = text.rounded(1.05 * horizon / MOST_CHECKS, 2)
        own = fields.number(f"Checked every ({unit})", text.rounded(start.service_life / 15, 1), least)
        compared = fields.optional(f"Compare every ({unit})", least, placeholder="Any interval")
        checked = _checked_unit(fields, law, unit)
    fields.require(answer)

    with answer:
        longest = _longest_interval(checked, target, horizon)
        given = {"Your interval": own, "For the target": longest, "Compared": compared}
        intervals = {name: every for name, every in given.items() if every and every < math.inf}
        outcomes = {name: inspection_outcome(checked, every, horizon) for name, every in intervals.items()}
        working = f"it works {_share(outcomes['Your interval'].mean_working):g}% of the time"
        now = f"Checked every {text.number(own, 6)} {unit}, {working}."
        taken = "This takes its failures to be unseen until a check." if start.component else ""
        layout.headline(_headline(longest, target, unit), f"{now} {start.caveat(law)} {taken}")
    with picture:
        named = {f"{name}: every {text.number(intervals[name], 6)}": outcomes[name] for name in outcomes}
        layout.show(charts.chance_of_working(named, target, unit))
    layout.table(_table(intervals, outcomes, unit), "hidden_failures")
    layout.method(METHOD)


def _checked_unit(fields: Fields, law: Law, unit: str) -> CheckedUnit:
    false_alarm = fields.share("Good parts rejected", 0.01, step=1.0, help="Checks of a good unit that reject it.")
    missed = fields.share("Failed parts missed", 0.1, step=1.0, help="Checks of a failed unit that pass it.")
    explained = "The mean time between failures that show at once."
    mtbf = fields.optional(f"Obvious failures every ({unit})", placeholder="Never", help=explained)
    return CheckedUnit(law, 1 / mtbf if mtbf else 0.0, false_alarm, missed)


@lru_cache(maxsize=32)
def _longest_interval(checked: CheckedUnit, target: float, horizon: float) -> float | None:
    """To three figures, on the safe side."""
    interval = longest_interval(checked, target, horizon)
    if interval is None or interval == math.inf:
        return interval
    last_figure = 10.0 ** (math.floor(math.log10(interval)) - 2)
    return text.rounded(interval // last_figure * last_figure)


def _share(chance: float) -> float:
    """A percentage, with enough figures to show its distance from 100."""
    return round(100 * chance, 1 if chance < 0.99 else 2 if chance < 0.999 else 4)


def _headline(longest: float | None, target: float, unit: str) -> str:
    working = f"working {100 * target:g}% of the time"
    if longest is None:
        return f"No interval keeps the part {working}, even with {MOST_CHECKS:,} checks in its service life."
    if longest == math.inf:
        return f"No checks are needed to keep the part {working} over its service life."
    return f"Check at least every {text.number(longest)} {unit} to keep the part {working}."


def _table(intervals: dict[str, float], outcomes: dict[str, InspectionOutcome], unit: str) -> pd.DataFrame:
    rows = [
        {
            "Scenario": name,
            f"Interval ({unit})": intervals[name],
            "Checks": outcome.checks,
            "Working on average (%)": _share(outcome.mean_working),
            "At the worst (%)": _share(outcome.working.min()),
            "Unseen failures found": round(outcome.hidden_found, 2),
            "Good parts rejected": round(outcome.false_alarms, 2),
            "Obvious failures": round(outcome.overt_failures, 2),
        }
        for name, outcome in outcomes.items()
    ]
    return pd.DataFrame(rows)
