"""Scheduled replacement: change a part at a set age, or at failure if that comes first."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.laws import Law
from core.numerics.arrays import Array

LEAST_SAVING = 0.01  # a schedule that saves less than this share is not worth keeping


@dataclass(frozen=True)
class Replacement:
    """The best schedule, with long-run costs per unit of age. `age` is None where it is best to run to failure."""

    age: float | None
    cost: float
    run_to_failure_cost: float

    @property
    def saving(self) -> float:
        """The share of the cost of running to failure that the schedule saves."""
        return 1 - self.cost / self.run_to_failure_cost


def cost_rate(law: Law, age: ArrayLike, failure_cost: float, planned_cost: float) -> Array:
    """Return the long-run cost per unit of age, when parts are replaced at `age` or at failure."""
    return (failure_cost * law.cdf(age) + planned_cost * law.sf(age)) / law.limited_mean(age)


def best_replacement(law: Law, failure_cost: float, planned_cost: float) -> Replacement:
    """Find the scheduled replacement age with the least cost in the long run.

    Parameters
    ----------
    law : Law
        The life of the part.
    failure_cost, planned_cost : float
        The whole cost of a change after a failure, and of a scheduled one.

    Returns
    -------
    Replacement
        The `age`, its `cost` per unit of age and its `saving`. `age` is None if no schedule saves 1%.

    Examples
    --------
    The best age T solves h(T) ∫ R dt − F(T) = planned / (failure − planned), which here gives 511.

    >>> from core import Weibull, best_replacement
    >>> round(best_replacement(Weibull(scale=1000, shape=2), failure_cost=5, planned_cost=1).age)
    511
    """
    if min(failure_cost, planned_cost) <= 0:
        raise ValueError("The cost of a failure and of a planned change must be above zero.")
    # The cost can dip more than once, as under DN, so search the whole life before closing in.
    ages = law.quantile(special.expit(np.linspace(-25, 12, 400)))
    for _ in range(4):
        i = int(cost_rate(law, ages, failure_cost, planned_cost).argmin())
        age, ages = float(ages[i]), np.linspace(ages[max(i - 1, 0)], ages[min(i + 1, ages.size - 1)], 41)
    cost, unscheduled = float(cost_rate(law, age, failure_cost, planned_cost)), failure_cost / law.mean
    if cost > (1 - LEAST_SAVING) * unscheduled:
        return Replacement(None, unscheduled, unscheduled)
    return Replacement(age, cost, unscheduled)
