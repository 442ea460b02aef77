"""Spares: the stock that covers a demand, and the restorations that cover a service life."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Array
from core.counts import Count


@dataclass(frozen=True)
class Cover:
    """`needed` spares meet the demand with the chance asked for. The rest is None without a known stock."""

    needed: int
    shortfall: int | None
    run_out: float | None


def chance_of_running_out(demand: Count, stock: ArrayLike) -> Array:
    """The chance that a failure finds the shelf empty. Using the last spare is not running out."""
    return np.clip(1 - demand.cdf(stock), 0, 1)


def cover(demand: Count, protection: float, stock: int | None = None) -> Cover:
    needed = demand.quantile(protection)
    if stock is None:
        return Cover(needed, None, None)
    return Cover(needed, max(needed - stock, 0), float(chance_of_running_out(demand, stock)))


def restorations_needed(count_distribution: Array, gamma: float) -> int:
    """The fewest restorations that suffice with chance `gamma`, given the chance of 0, 1, 2… failures."""
    return int(np.searchsorted(np.cumsum(count_distribution), gamma))
