"""True life laws, from scipy alone, and what any replacement age really costs under them."""

from dataclasses import dataclass
from math import gamma, log, sqrt
from typing import Any

import numpy as np
from scipy import integrate, stats

from core.numerics.arrays import Array

FAILURE_COST, PLANNED_COST = 5.0, 1.0

ScipyLaw = Any  # a frozen scipy distribution, whose class is not public


def weibull(mean: float, shape: float) -> ScipyLaw:
    return stats.weibull_min(shape, scale=mean / gamma(1 + 1 / shape))


def dn(mean: float, nu: float) -> ScipyLaw:
    return stats.invgauss(nu**2, scale=mean / nu**2)


def lognormal(mean: float, nu: float) -> ScipyLaw:
    return stats.lognorm(sqrt(log(1 + nu**2)), scale=mean / sqrt(1 + nu**2))


def exponential(mean: float) -> ScipyLaw:
    return stats.expon(scale=mean)


@dataclass(frozen=True)
class Truth:
    """The life of a new part fitted today: one of `laws`, with the chances `shares`.

    Under `minimal` repair a failure leaves the age as it was. With `by_asset`, the shares are of assets and each
    asset keeps its law. `has_mean` is false where no single mean life is the right answer.
    """

    laws: tuple[ScipyLaw, ...]
    shares: tuple[float, ...] = (1.0,)
    minimal: bool = False
    by_asset: bool = False
    has_mean: bool = True

    @property
    def mean(self) -> float | None:
        """The mean life of a new part fitted today and run to its first failure."""
        return float(np.dot(self.shares, [law.mean() for law in self.laws])) if self.has_mean else None

    def sample(self, rng: np.random.Generator, size: int) -> Array:
        """Draw the lives of new parts."""
        lives = np.array([law.rvs(size, random_state=rng) for law in self.laws])
        return lives[rng.choice(len(self.laws), size, p=self.shares), np.arange(size)]

    def sample_beyond(self, rng: np.random.Generator, age: Array) -> Array:
        """Draw the whole lives of parts that have reached `age`."""
        surviving = np.array([law.sf(age) for law in self.laws])
        weights = np.cumsum(np.array(self.shares)[:, None] * surviving, axis=0)
        which = np.sum(weights < weights[-1] * rng.random(age.size), axis=0)
        lives = np.array([law.isf(row * rng.random(age.size)) for law, row in zip(self.laws, surviving, strict=True)])
        return lives[which, np.arange(age.size)]

    def cost_rate(self, age: float | None, service_life: float) -> float:
        """Return the long-run cost a day of changing parts at `age`, or with None of having no schedule.

        Under minimal repair with no schedule the cost grows without end, so it is averaged over `service_life`.
        """
        if self.minimal:
            end = age or service_life
            return float(-FAILURE_COST * self.laws[0].logsf(end) + (PLANNED_COST if age else 0)) / end
        if age:
            ages = age * np.linspace(0, 1, 801) ** 2
            surviving = np.array([law.sf(ages) for law in self.laws])
            cost = FAILURE_COST - (FAILURE_COST - PLANNED_COST) * surviving[:, -1]
            stay = integrate.trapezoid(surviving, ages)
        else:
            cost, stay = np.full(len(self.laws), FAILURE_COST), np.array([law.mean() for law in self.laws])
        shares = np.array(self.shares)
        return float(shares @ (cost / stay) if self.by_asset else (shares @ cost) / (shares @ stay))

    def least_cost_rate(self, service_life: float) -> float:
        """Return the cost a day of the best policy, with or without a schedule."""
        ages = max(law.mean() for law in self.laws) * np.geomspace(0.05, 3, 200)
        return min(self.cost_rate(age, service_life) for age in (None, *ages))
