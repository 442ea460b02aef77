"""Whether a fleet's records support its limit and prices, and what was assumed about its costs."""

import math

import numpy as np

from core.systems.limits import Limit
from dashboard.analysis.asset_costs import asset_costs
from dashboard.analysis.cost_records import cost_records
from dashboard.analysis.fleet import Analysis
from data.histories.records import rows_named
from data.model.notes import InputError, Note, Remedy

_YEAR = 365.25
_MANY_BLANKS = 0.5  # if more of the cost than this is filled in, the result rests on the filling


def require_usable(analysis: Analysis, limit: Limit) -> None:
    """Raise InputError if the records lack something that the limit needs, or its prices contradict each other."""
    if limit.criterion in ("cost", "economic"):
        _require_costs(analysis)
    if limit.criterion in ("age", "economic") and not (analysis.assets.ages[analysis.assets.in_scope] > 0).any():
        raise InputError(
            "This limit needs the assets' ages, and none is known. Add an assets table with in-service dates.",
            Remedy("assets"),
        )
    if limit.criterion == "economic":
        _require_prices(analysis, limit)


def missing_for(analysis: Analysis, limit: Limit) -> str | None:
    """Return why the limit cannot be used on this fleet, and what to add; None if it can."""
    try:
        require_usable(analysis, limit)
    except InputError as error:
        return str(error)
    return None


def cost_notes(analysis: Analysis) -> list[Note]:
    """Return what was left out or filled in to estimate the costs by age."""
    records, prices, notes = cost_records(analysis), analysis.options.prices, []
    used = {"cost": True, "downtime": bool(prices.downtime_cost)}
    for name in (name for name in used if used[name] and records.recorded(name)):
        jobs, filled = records.jobs, records.filled[name].abs()
        if prices.failure_cost.usual and name == "cost":
            jobs = jobs[~jobs["failure"]]
        if len(odd := jobs[records.isolated[name][jobs.index]]):
            message = (
                f"A {name} of {odd[name].abs().max():,.0f} is far above that of all like jobs, so costs by age use "
                f"their usual {name} in its place: {rows_named(analysis.fleet.log, odd['line'].to_numpy())}."
            )
            notes.append(Note("info", message, f"isolated_{name}", effect=0.0))
        guessed = filled[jobs.index[jobs[name].isna()]]
        if blanks := int((guessed > 0).sum()):
            share = float(guessed.sum() / filled.sum())
            message = (
                f"The {name} is blank for {blanks:,} of {len(jobs):,} jobs. Costs by age give them that of like jobs."
            )
            notes.append(Note("warning" if share > _MANY_BLANKS else "info", message, f"blank_{name}", effect=share))
    return notes


def use_per_year(analysis: Analysis) -> float:
    """Return the yearly use of the median asset that runs; NaN if the records do not tell it."""
    if analysis.unit == "days":
        return _YEAR
    pace = analysis.observed.clock.pace[analysis.assets.in_service]
    return _YEAR * float(np.median(pace[pace > 0])) if analysis.as_of and (pace > 0).any() else math.nan


def _require_costs(analysis: Analysis) -> None:
    records, prices = cost_records(analysis), analysis.options.prices
    if prices.downtime_cost and not records.recorded("downtime"):
        raise InputError(
            "A cost of downtime is given, but the log records no downtime. Choose its downtime column, or remove "
            "that cost.",
            Remedy("column downtime"),
        )
    priced = records.recorded("cost", failures_only=True) or prices.failure_cost.usual or prices.downtime_cost
    if not (asset_costs(analysis) and (priced or not records.jobs["failure"].any())):
        raise InputError(
            "This limit needs the cost of failures, and the log records none. Choose its cost column, or give the "
            "cost of one failure.",
            Remedy("failure_cost"),
        )


def _require_prices(analysis: Analysis, limit: Limit) -> None:
    prices, price = analysis.options.prices, analysis.limit_values(limit)
    resale = prices.resale_value.per_asset(analysis.observed.records)
    if (wrong := np.flatnonzero((resale >= price) & analysis.assets.in_scope)).size:
        raise InputError(
            f"The resale value, {resale[wrong[0]]:,.0f}, is not below the purchase price, {price[wrong[0]]:,.0f}. "
            "Give what an asset fetches when it is replaced.",
            Remedy("resale_value"),
        )
    if prices.discount_rate and math.isnan(use_per_year(analysis)):
        raise InputError(
            f"A discount rate is for a year, and the records do not show how many {analysis.unit} a year holds. "
            "Set it to 0, or use a log with dates.",
            Remedy("discount_rate", "0"),
        )
