"""Economic life: the age at which replacing an asset gives the least cost per unit of use."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from core.numerics.arrays import Array

_AGES = np.geomspace(1e-8, 1, 2400)  # as shares of the greatest age; steps of 0.8% give the life to about 1 in 10,000


@dataclass(frozen=True)
class EconomicLife:
    """The result of `economic_life`. Costs are per unit of age.

    `age` is None where keeping the asset is cheaper at every age, and `low` or `high` where that end of the range is.
    `average_cost` is the least average cost of owning and maintaining. An asset is due when maintaining it costs
    `due_cost`, which is the average cost less the interest lost on its resale value. Both are infinite without an age.
    """

    age: float | None
    low: float | None
    high: float | None
    average_cost: float
    due_cost: float


def economic_life(
    cost_rate: Callable[[Array], Array],
    price: float,
    until: float,
    resale: float = 0.0,
    interest: float = 0.0,
    confidence: float = 0.9,
) -> EconomicLife:
    """Return the age T with the least average cost, (price − resale + ∫₀ᵀ c) / T, or its discounted equivalent.

    Parameters
    ----------
    cost_rate
        Returns the maintenance cost per unit of age, c, at each age. Any further rows are equally likely
        alternatives to the first, and give the range.
    price, resale
        What a new asset costs, and what the old one fetches.
    until
        The greatest age to consider.
    interest
        The continuous discount rate, per unit of age.
    confidence
        Of the range.

    Returns
    -------
    EconomicLife
        The age, its range and the least average cost.

    Examples
    --------
    With a cost of T² so far, the average (900 + T²) / T is least at 30.

    >>> life = economic_life(lambda age: 2 * age, price=900, until=1000)
    >>> round(life.age, 1), round(life.average_cost, 1)
    (30.0, 60.0)
    """
    ages = until * _AGES
    rates, discount = np.atleast_2d(cost_rate(ages)), np.exp(-interest * ages)
    spent = scipy.integrate.cumulative_trapezoid(rates * discount * ages, np.log(ages), initial=0)
    spent += rates[:, :1] * ages[0]
    use = -np.expm1(-interest * ages) / interest if interest else ages
    average = (price - resale * discount + spent) / use
    lives, costs = _least(ages, average, rates + interest * resale - average)
    ends = np.quantile(lives, [(1 - confidence) / 2, (1 + confidence) / 2], method="nearest")
    age, low, high = (
        float(x) if x < math.inf else None for x in (lives[0], min(ends[0], lives[0]), max(*ends, lives[0]))
    )
    return EconomicLife(age, low, high, float(costs[0]), float(costs[0] - interest * resale))


def _least(ages: Array, average: Array, excess: Array) -> tuple[Array, Array]:
    """Return the age and the value of each row's least average; infinite if it is least at the last age.

    The average turns upwards where the cost of keeping the asset rises through it, so where `excess` passes zero.
    """
    turning = np.where((excess[:, :-1] < 0) & (excess[:, 1:] >= 0), average[:, :-1], np.inf)
    rows, i = np.arange(len(average)), turning.argmin(axis=1)
    found = (turning[rows, i] <= average[:, -1]) | (np.isfinite(turning[rows, i]) & (excess[:, -1] >= 0))
    before, after = excess[rows, i], excess[rows, i + 1]
    lives = ages[i] + (ages[i + 1] - ages[i]) * before / np.where(found, before - after, 1)
    return np.where(found, lives, np.inf), np.where(found, np.minimum(average[rows, i], average[rows, i + 1]), np.inf)
