"""Spares: the stock that covers a demand, and the restorations that cover a service life."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.counts import Count
from core.distributions.laws import Law
from core.distributions.renewal import count_distribution, expected_failures
from core.numerics.arrays import Array

_FUTURES = 2000  # simulated with repairs, which gives a chance of 5% to within half a point
_SCENARIOS = 250  # the simulated peaks are kept as so many equally likely ones
_MOST_STEPS = 400  # days, or longer steps in a longer period


@dataclass(frozen=True)
class Cover:
    """The spares `needed`, the `shortfall` from stock, and the chance to `run_out`; the last two need a stock."""

    needed: int
    shortfall: int | None
    run_out: float | None


@dataclass(frozen=True, eq=False)
class Repairs:
    """A `share` of removed parts is in stock again after `days`. Those away now are `due_back` in so many days."""

    days: float
    share: float
    due_back: Array


def peak_need(demand: Count, profile: Array, days: float, repairs: Repairs) -> Count:
    """Return the most spares that the stock has given out, less those returned, at any time in the next `days`.

    `profile` is the demand expected by evenly spaced times from now to the end, on any scale. The stock runs out if
    this peak exceeds it, which is more likely than that it is short at the end.
    """
    if not (demand.mean and days and profile[-1]):
        return Count.of(0)
    rng, steps = np.random.default_rng(0), min(math.ceil(days), _MOST_STEPS)
    counts = np.unique(np.linspace(0, demand.quantile(1 - 0.1 / _FUTURES), _FUTURES).round())
    totals = counts[np.searchsorted(demand.cdf(counts[:-1]), (np.arange(_FUTURES) + 0.5) / _FUTURES)].astype(int)
    by_step = np.diff(np.interp(np.linspace(0, 1, steps + 1), np.linspace(0, 1, profile.size), profile)).clip(0)
    removed = rng.multinomial(totals, by_step / by_step.sum())
    due = np.bincount((repairs.due_back * steps / days).astype(int).clip(max=steps), minlength=steps + 1)[:steps]
    lag = min(math.ceil(repairs.days * steps / days), steps)
    repaired = due + np.pad(removed[:, : steps - lag], ((0, 0), (lag, 0)))
    peaks = np.cumsum(removed - rng.binomial(repaired, repairs.share), axis=1).max(axis=1).clip(0)
    stride = _FUTURES // _SCENARIOS
    return Count(np.sort(peaks)[stride // 2 :: stride].astype(float), np.zeros(_SCENARIOS))


def chance_of_running_out(demand: Count, stock: ArrayLike) -> Array:
    """Return the chance that demand exceeds the stock. Using the last spare is not running out."""
    return np.clip(1 - demand.cdf(stock), 0, 1)


def cover(demand: Count, protection: float, stock: int | None = None) -> Cover:
    """Return the spares that meet the demand with chance `protection`, compared with the `stock` if known."""
    needed = demand.quantile(protection)
    if stock is None:
        return Cover(needed, None, None)
    return Cover(needed, max(needed - stock, 0), float(chance_of_running_out(demand, stock)))


def restorations_needed(chances: Array, gamma: float) -> int:
    """Return the fewest restorations that suffice with chance `gamma`, from the `chances` of each count."""
    return int(np.searchsorted(np.cumsum(chances), gamma))


def demand_from(law: Law, positions: int, run: float, new: bool) -> Count:
    """Return the failures of `positions` over a usage of `run` each, with parts all `new` or of mixed ages."""
    if new:
        chances = count_distribution(law, run)
        counts = np.arange(chances.size)
        mean = float(chances @ counts)
        variance = float(chances @ (counts - mean) ** 2)
    else:  # the variance of a stationary renewal count is t/μ + (2/μ) ∫ (Ω(u) − u/μ) du
        mean, ages = run / law.mean, run * np.linspace(0, 1, 2001) ** 2
        surplus = np.trapezoid(expected_failures(law, ages) - ages / law.mean, ages)
        variance = mean + 2 * float(surplus) / law.mean
    return Count.of(positions * mean, positions * variance)
