"""The situations. Each turns a random generator into a fleet; lives and ages are in days."""

from collections.abc import Callable
from dataclasses import replace
from zlib import crc32

import numpy as np
import pandas as pd
from numpy.random import Generator

from benchmarks.accuracy.situations.fleets import PART, Simulated, events, fleet_of
from benchmarks.accuracy.situations.futures import last_fitted, poisson_futures, renewal_futures
from benchmarks.accuracy.situations.schedules import DEMAND
from benchmarks.accuracy.situations.truth import Truth, dn, exponential, lognormal, weibull
from core.numerics.arrays import Array

Situation = Callable[[Generator], Simulated]

_MATURE = (1000, 2200)  # the ages of the assets, unless a situation says otherwise
_WEAR = Truth((weibull(1000, 3),))
_MILD_WEAR = Truth((weibull(500, 1.5),))


def simulate(name: str, seed: int) -> Simulated:
    """Return one draw of a situation in `SITUATIONS`, `PLAIN` or `DEMAND`."""
    return (SITUATIONS | PLAIN | DEMAND)[name](np.random.default_rng([crc32(name.encode()), seed]))


def _starts(rng: Generator, assets: int, ages: tuple[float, float] = _MATURE) -> Array:
    return -np.ceil(rng.uniform(*ages, assets))


def _renewals(
    rng: Generator, truth: Truth, start: Array, end: Array | float = 0.0, change_at: float = np.inf
) -> pd.DataFrame:
    return events(lambda asset, _: truth.sample(rng, asset.size), start, end, change_at)


def renewing(truth: Truth, assets: int, ages: tuple[float, float] = _MATURE, change_at: float = np.inf) -> Situation:
    """Return the situation in which every failure, and every part that reaches `change_at`, brings a new part."""

    def make(rng: Generator) -> Simulated:
        start = _starts(rng, assets, ages)
        log = _renewals(rng, truth, start, change_at=change_at)
        return fleet_of(log, start, {PART: truth}, renewal_futures(truth, last_fitted(log, start), change_at=change_at))

    return make


def rare_exp(rng: Generator) -> Simulated:
    """150 components at constant rates, each with half a failure to four to expect."""
    start, means = _starts(rng, 40), 16_000 * 8 ** rng.random(150)
    slots = events(lambda slot, _: rng.exponential(means[slot // 40]), np.tile(start, 150))
    names = np.array([f"C{number:03}" for number in range(150)])
    log = slots.assign(asset=slots["asset"] % 40, component=names[slots["asset"] // 40])
    truths = {str(name): Truth((exponential(mean),)) for name, mean in zip(names, means, strict=True)}
    return fleet_of(log, start, truths, poisson_futures(lambda days: 40 * days / means))


def minimal(rng: Generator) -> Simulated:
    """A repair leaves the age as it was."""
    start, law = _starts(rng, 60), _WEAR.laws[0]

    def next_life(asset: Array, day: Array) -> Array:
        age = day - start[asset]
        return law.isf(law.sf(age) * rng.random(age.size)) - age

    futures = poisson_futures(lambda days: np.sum(law.logsf(-start) - law.logsf(days - start)))
    return fleet_of(events(next_life, start), start, {PART: replace(_WEAR, minimal=True)}, futures)


def fix(rng: Generator) -> Simulated:
    """Parts fitted in the last two years last four times as long as earlier ones."""
    start, today = _starts(rng, 60), Truth((weibull(1600, 3),))
    log = events(lambda _, day: today.sample(rng, day.size) / np.where(day < -730, 4, 1), start)
    fitted = last_fitted(log, start)
    return fleet_of(log, start, {PART: today}, renewal_futures(today, fitted, scale=np.where(fitted < -730, 0.25, 1)))


def frailty_exp(rng: Generator) -> Simulated:
    """A constant rate, eight times as high on 5 of 60 assets."""
    start = _starts(rng, 60)
    truth = Truth((exponential(125), exponential(1000)), (5 / 60, 55 / 60), by_asset=True, has_mean=False)
    log = events(lambda asset, _: rng.exponential(np.where(asset < 5, 125, 1000)), start)
    return fleet_of(log, start, {PART: truth}, poisson_futures(lambda days: days * (5 / 125 + 55 / 1000)))


def late_untold_2y(rng: Generator) -> Simulated:
    """The log holds only the last three years, and nothing says so."""
    start = _starts(rng, 60)
    log = _renewals(rng, _WEAR, start)
    return fleet_of(log.query("day >= -1096"), start, {PART: _WEAR}, renewal_futures(_WEAR, last_fitted(log, start)))


def pooled_noqty(rng: Generator) -> Simulated:
    """Four positions on each asset, and no quantity given."""
    start = _starts(rng, 30)
    slots = _renewals(rng, _WEAR, np.repeat(start, 4))
    truths = {PART: replace(_WEAR, has_mean=False)}
    futures = renewal_futures(_WEAR, last_fitted(slots, np.repeat(start, 4)))
    return fleet_of(slots.assign(asset=slots["asset"] // 4), start, truths, futures, quantity=np.nan)


def season_after_low(rng: Generator) -> Simulated:
    """A rate that does not depend on age, and swings by 70% with a peak on 1 April."""
    start = _starts(rng, 100)
    log = _renewals(rng, Truth((exponential(400 / 1.7),)), start)
    kept = rng.uniform(0, 1.7, len(log)) < 1 + 0.7 * np.sin(2 * np.pi * log["day"] / 365.25)
    turn = 2 * np.pi / 365.25
    futures = poisson_futures(lambda days: 100 / 400 * (days + 0.7 * (1 - np.cos(turn * days)) / turn))
    return fleet_of(log[kept], start, {PART: Truth((exponential(400),))}, futures)


def growing(rng: Generator) -> Simulated:
    """Beside 60 assets in service, 40 are listed to join within the year."""
    start = np.append(_starts(rng, 60, (30, 1500)), np.floor(rng.uniform(0, 365, 40)))
    log = _renewals(rng, _MILD_WEAR, start)
    return fleet_of(log, start, {PART: _MILD_WEAR}, renewal_futures(_MILD_WEAR, last_fitted(log, start)))


def shrinking(rng: Generator) -> Simulated:
    """Every asset has a date of retirement, from 500 days ago to 400 days ahead."""
    start, retired = _starts(rng, 100), np.floor(rng.uniform(-500, 400, 100))
    log = _renewals(rng, _MILD_WEAR, start, np.minimum(retired, 0))
    futures = renewal_futures(_MILD_WEAR, last_fitted(log, start), retired)
    return fleet_of(log, start, {PART: _MILD_WEAR}, futures, retired)


def late_reports(rng: Generator) -> Simulated:
    """A constant rate. A failure reaches the log 21 days late on average, so the latest are missing."""
    start, truth = _starts(rng, 200), Truth((exponential(200),))
    log = _renewals(rng, truth, start)
    reported = log[log["day"] + rng.exponential(21, len(log)) < 0]
    return fleet_of(reported, start, {PART: truth}, poisson_futures(lambda days: days))


SITUATIONS: dict[str, Situation] = {
    "wear_young": renewing(_WEAR, 60, (300, 600)),
    "wear_batch": renewing(_WEAR, 200, (700, 760)),
    "rare_exp": rare_exp,
    "bathtub": renewing(Truth((weibull(40, 0.8), weibull(1200, 4)), (0.2, 0.8)), 60),
    "minimal": minimal,
    "fix": fix,
    "frailty_exp": frailty_exp,
    "scheduled_batch": renewing(_WEAR, 100, (1700, 1760), change_at=600),
    "late_untold_2y": late_untold_2y,
    "pooled_noqty": pooled_noqty,
    "season_after_low": season_after_low,
    "growing": growing,
    "shrinking": shrinking,
    "late_reports": late_reports,
    "wasted_schedule": renewing(Truth((exponential(1000),)), 60, change_at=400),
}

# Fleets that follow one of the product's families, each with mean 1,000: about 5 failures, or 60 to 100.
_FAMILIES = {  # the law, and the ages of the 60 assets that give few failures
    "dn": (dn(1000, 0.8), (150, 350)),
    "weibull": (weibull(1000, 3), (350, 650)),
    "lognormal": (lognormal(1000, 0.6), (300, 500)),
    "exponential": (exponential(1000), (40, 130)),
}
PLAIN: dict[str, Situation] = {
    f"{name}_{size}": renewing(Truth((law,)), 60, ages)
    for name, (law, young) in _FAMILIES.items()
    for size, ages in (("few", young), ("many", _MATURE))
}
