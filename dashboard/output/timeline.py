"""The timeline in words and as a table: how the last forecasts did, and each period's figures."""

from dataclasses import astuple

import numpy as np
import pandas as pd
from scipy import special

from dashboard.analysis.timeline import Period, Timeline
from dashboard.output.cells import expected
from dashboard.output.text import day, failures, number, percent, units
from data.model.days import date_of, day_ending

_PERIODS = {range(7, 8): "week", range(28, 32): "month", range(90, 93): "quarter", range(364, 367): "year"}  # by days
_FEWEST_SCORED = 3  # an average error over fewer periods says little
_UNLIKELY = 0.05  # chance of so many misses from a true range, below which the reader is told to allow more


def period_length(timeline: Timeline) -> str:
    """State the length of the timeline's periods, such as "90 days"."""
    analysis = timeline.analysis
    return f"{number(timeline.step)} {'days' if analysis.as_of else units(analysis.unit)}"


def period_name(period: Period, dated: bool = True) -> str:
    """Name a period by its first and last day, or without dates by its ages."""
    if dated:
        return f"{day(date_of(period.begin))} to {day(day_ending(period.end))}"
    return f"{number(period.begin)} to {number(period.end)}"


def how_the_last_did(timeline: Timeline) -> str:
    """State the last whole period's forecast and outcome, and how far off the plan and λ have been."""
    if not timeline.analysis.as_of:
        return "The log has no dates, so past forecasts cannot be checked."
    scored = timeline.scored
    if not scored:
        return f"No forecast of {period_length(timeline)} can be checked yet, as the records are too short."
    noun = next((name for days, name in _PERIODS.items() if timeline.step in days), "period")
    last = scored[-1]
    assert last.plan
    likely = f"likely {number(last.plan.low)} to {number(last.plan.high)}"
    outcome = f"{last.actual:,.0f} came" if timeline.measure == "failures" else f"it came to {number(last.actual)}"
    outcome += f", of which {number(last.doubtful)} is probably mistyped" if last.doubtful else ""
    latest = f"For the {noun} to {day(day_ending(last.end))} the plan was {failures(last.plan.expected)} ({likely})"
    return f"{latest}, and {outcome}. {_errors(timeline, noun) if len(scored) >= _FEWEST_SCORED else ''}".strip()


def _errors(timeline: Timeline, noun: str) -> str:
    rows = [(p.actual, p.doubtful, *astuple(p.plan), p.constant_rate) for p in timeline.scored if p.plan]
    logged, doubtful, plan, low, high, constant = np.array(rows, dtype=float).T
    actual = logged - doubtful
    held = int(np.sum((low <= actual) & (actual <= high)))
    too_narrow = special.bdtr(held, actual.size, timeline.analysis.options.confidence) < _UNLIKELY
    sentence = f"The range held in {'only ' * bool(too_narrow)}{held} of the last {actual.size} {noun}s"
    sentence += " (mistyped figures aside)" if doubtful.any() else ""
    sentence += ", so allow for more than it shows." if too_narrow else "."
    if actual.sum() < actual.size:  # below one a period, a miss in percent is mostly rounding
        return f"{sentence} They were planned at {failures(plan.sum())} in all, and had {actual.sum():,.0f}."
    plan_off, constant_off = (np.abs(forecast - actual).sum() / actual.sum() for forecast in (plan, constant))
    peer = (
        ""
        if np.isnan(constant_off)
        else f", and the usual MTBF figure (the constant rate λ) by {percent(constant_off)}"
    )
    return f"{sentence} The plan was off by {percent(plan_off)} on average{peer}."


def period_table(timeline: Timeline) -> pd.DataFrame:
    """Tabulate each period's actual amount and its forecasts, without the columns that are empty."""
    dated = timeline.analysis.as_of
    table = pd.DataFrame(
        {
            "From": date_of(period.begin) if dated else period.begin,
            "To": day_ending(period.end) if dated else period.end,
            "Actual": np.nan if period.actual is None else round(period.actual),
            "Fitted": expected(period.fitted),
            "Plan": expected(period.plan.expected if period.plan else None),
            "Likely": f"{number(period.plan.low, 6)} to {number(period.plan.high, 6)}" if period.plan else "",
            "λ": expected(period.constant_rate),
            "Quantile method": expected(period.renewal),
        }
        for period in [*timeline.past, *timeline.ahead]
    )
    return table.dropna(axis="columns", how="all")
