"""Weighted draws of the life law of a new part, and the rivals that supply some of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import Law
from core.numerics.arrays import Array


class EqualLaws(Protocol):
    """Equally likely life laws. Every result has a row for each.

    `depth` is the repair depth: 0 where a repair renews the part, and 1 where it leaves its age as it was.
    """

    @property
    def mean(self) -> Array: ...

    @property
    def depth(self) -> Array: ...

    def log_sf(self, ages: ArrayLike) -> Array: ...


class Explanation(Protocol):
    """A rival to one law for every life, with its log odds against all the plain families together."""

    @property
    def code(self) -> str: ...

    @property
    def log_odds(self) -> float: ...

    @property
    def draws(self) -> EqualLaws: ...


@dataclass(frozen=True, eq=False)
class PlainLaws:
    """A batch of laws whose repairs renew the part."""

    laws: tuple[Law, ...]

    @property
    def mean(self) -> Array:
        return np.array([law.mean for law in self.laws])

    @property
    def depth(self) -> Array:
        return np.zeros(len(self.laws))

    def log_sf(self, ages: ArrayLike) -> Array:
        return np.array([law.log_sf(ages) for law in self.laws])


@dataclass(frozen=True, eq=False)
class LawDraws:
    """Laws that a new part fitted today may follow. Their `weights` sum to 1."""

    batches: tuple[EqualLaws, ...]
    weights: Array

    @cached_property
    def means(self) -> Array:
        """The mean life of each draw."""
        return np.concatenate([batch.mean for batch in self.batches])

    @cached_property
    def depths(self) -> Array:
        """The repair depth of each draw."""
        return np.concatenate([batch.depth for batch in self.batches])

    def log_sf(self, ages: ArrayLike) -> Array:
        """Return the log of the chance of surviving to each age, with a row for each draw."""
        return np.concatenate([batch.log_sf(ages) for batch in self.batches])
