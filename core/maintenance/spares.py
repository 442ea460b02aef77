"""Spares: the stock that covers a demand, and the restorations that cover a service life."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.counts import Count
from core.distributions.laws import Law
from core.distributions.renewal import count_distribution, expected_failures
from core.numerics.arrays import Array


@dataclass(frozen=True)
class Cover:
    """The spares `needed`, the `shortfall` from stock, and the chance to `run_out`; the last two need a stock."""

    needed: int
    shortfall: int | None
    run_out: float | None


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
