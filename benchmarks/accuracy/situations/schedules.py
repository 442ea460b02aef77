"""Situations that test the demand for spares: schedules that are new, unlogged or pooled, and no-fault removals."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.random import Generator

from benchmarks.accuracy.situations.fleets import PART, Simulated, events, fleet_of
from benchmarks.accuracy.situations.futures import last_fitted, renewal_futures
from benchmarks.accuracy.situations.truth import Truth, exponential, weibull
from core.numerics.arrays import Array
from data.histories.changes import ChangeInterval, Changes

_WEAR = Truth((weibull(1000, 3),))
_INTERVAL = 600  # days


def _log(rng: Generator, start: Array, change_at: float = np.inf) -> pd.DataFrame:
    return events(lambda asset, _: _WEAR.sample(rng, asset.size), start, change_at=change_at)


def _starts(rng: Generator, assets: int) -> Array:
    return -np.ceil(rng.uniform(1000, 2200, assets))


def new_schedule(rng: Generator) -> Simulated:
    """Parts have run to failure, and a typed plan changes them at 600 days from today."""
    log = _log(rng, start := _starts(rng, 100))
    fitted = last_fitted(log, start)
    overdue = fitted <= -_INTERVAL
    ahead = renewal_futures(_WEAR, np.where(overdue, 0, fitted), change_at=_INTERVAL)

    def futures(rng: Generator, days: float, number: int) -> tuple[Array, Array]:
        failures, removals = ahead(rng, days, number)
        return failures, removals + overdue.sum()

    fleet = fleet_of(log, start, {PART: _WEAR}, futures)
    changes = Changes(intervals=(ChangeInterval(PART, _INTERVAL, True),))
    return replace(fleet, analysis=fleet.analysis.with_changes(changes))


def unlogged_schedule(rng: Generator) -> Simulated:
    """Parts are changed at 600 days, as the components table says, but the log holds only failures."""
    log = _log(rng, start := _starts(rng, 100), _INTERVAL)
    futures = renewal_futures(_WEAR, last_fitted(log, start), change_at=_INTERVAL)
    fleet = fleet_of(log.query("event == 'failure'"), start, {PART: _WEAR}, futures)
    analysis = fleet.analysis
    table = analysis.components_table.assign(change_days=_INTERVAL)
    return replace(fleet, analysis=analysis.analysis_cache.analysis(analysis.scope, analysis.options, table))


def pooled_schedule(rng: Generator) -> Simulated:
    """Four positions on each asset, each changed at its own 600 days, and the log does not tell them apart."""
    start = _starts(rng, 30)
    slots = _log(rng, np.repeat(start, 4), _INTERVAL)
    futures = renewal_futures(_WEAR, last_fitted(slots, np.repeat(start, 4)), change_at=_INTERVAL)
    return fleet_of(slots.assign(asset=slots["asset"] // 4), start, {PART: _WEAR}, futures, quantity=4)


def no_fault(rng: Generator) -> Simulated:
    """Removals at a constant rate, of which four in ten find no fault."""
    start = _starts(rng, 60)
    log = events(lambda asset, _: rng.exponential(300, asset.size), start)
    log["event"] = np.where(rng.random(len(log)) < 0.4, "no_fault_found", "failure")

    def futures(rng: Generator, days: float, number: int) -> tuple[Array, Array]:
        removals = rng.poisson(60 * days / 300, (1, number))
        return rng.binomial(removals, 0.6), removals

    return fleet_of(log, start, {PART: Truth((exponential(500),))}, futures)


DEMAND = {make.__name__: make for make in (new_schedule, unlogged_schedule, pooled_schedule, no_fault)}
