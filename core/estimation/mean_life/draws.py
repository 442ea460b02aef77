"""Weighted draws of the life law of a new part, and the rivals that supply some of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import Law
from core.numerics.arrays import Array, floats


@dataclass(frozen=True, eq=False)
class LawDraws:
    """Laws that a new part fitted today may follow, with `weights` that sum to 1.

    `depths` holds each draw's repair depth: 0 where a repair renews the part, 1 where it leaves its age as it was.
    """

    laws: tuple[Law, ...]
    weights: Array
    depths: Array

    @classmethod
    def of(cls, laws: list[Law] | tuple[Law, ...], weights: ArrayLike = 1.0, depths: ArrayLike = 0.0) -> "LawDraws":
        """Make draws, broadcasting single values and scaling the weights to sum to 1."""
        weights, depths = (np.broadcast_to(floats(column), len(laws)) for column in (weights, depths))
        return cls(tuple(laws), weights / weights.sum(), depths)

    @cached_property
    def means(self) -> Array:
        """The mean life of each draw."""
        return np.array([law.mean for law in self.laws])

    def log_sf(self, ages: ArrayLike) -> Array:
        """Return the log of the chance of surviving to each age, with a row for each draw."""
        return np.array([law.log_sf(ages) for law in self.laws])


@dataclass(frozen=True, eq=False)
class Rival:
    """An explanation of the record other than one law for every life.

    `log_bayes_factor` is the log of its marginal likelihood over that of a single Weibull law on the same lives.
    """

    name: str
    log_bayes_factor: float
    draws: LawDraws
