"""Scheduled replacement: change a part at a set age, or at failure if that comes first."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.laws import Law
from core.numerics.arrays import Array

_LEAST_SAVING = 0.01  # a schedule that saves less than this share is not worth keeping


@dataclass(frozen=True)
class Replacement:
    """Costs are per unit of age, in the long run. `age` is None where it is best to run to failure."""

    age: float | None
    cost: float
    run_to_failure_cost: float

    @property
    def saving(self) -> float:
        return 1 - self.cost / self.run_to_failure_cost


def cost_rate(law: Law, age: ArrayLike, failure_cost: float, planned_cost: float) -> Array:
    """The mean cost of one part over its mean time in service, when it is due at `age`."""
    return (failure_cost * law.cdf(age) + planned_cost * law.sf(age)) / law.limited_mean(age)


def best_replacement(law: Law, failure_cost: float, planned_cost: float) -> Replacement:
    """The replacement age of least cost. Each cost is the whole cost of that kind of change."""
    if min(failure_cost, planned_cost) <= 0:
        raise ValueError("The cost of a failure and of a planned change must be above zero.")
    # The cost can dip more than once, as under DN, so search the whole life before closing in.
    ages = law.quantile(special.expit(np.linspace(-25, 12, 400)))
    for _ in range(4):
        i = int(cost_rate(law, ages, failure_cost, planned_cost).argmin())
        age, ages = float(ages[i]), np.linspace(ages[max(i - 1, 0)], ages[min(i + 1, ages.size - 1)], 41)
    cost, unscheduled = float(cost_rate(law, age, failure_cost, planned_cost)), failure_cost / law.mean
    if cost > (1 - _LEAST_SAVING) * unscheduled:
        return Replacement(None, unscheduled, unscheduled)
    return Replacement(age, cost, unscheduled)
