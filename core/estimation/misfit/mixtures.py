"""Draws of a life law, each a mixture of Weibull laws."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.numerics.arrays import Array, floats


@dataclass(frozen=True, eq=False)
class WeibullMixtures:
    """Equally likely laws of a new part. `share`, `scale` and `shape` are [draw, part], and `depth` is [draw]."""

    share: Array
    scale: Array
    shape: Array
    depth: Array

    @classmethod
    def single(cls, scale: Array, shape: Array, depth: ArrayLike = 0.0) -> "WeibullMixtures":
        """Make draws of one Weibull law each."""
        return cls(np.ones((scale.size, 1)), scale[:, None], shape[:, None], np.full(scale.size, depth))

    @property
    def mean(self) -> Array:
        """The mean life of each draw."""
        return np.sum(self.share * self.scale * special.gamma(1 + 1 / self.shape), axis=1)

    def log_sf(self, ages: ArrayLike) -> Array:
        """Return the log of the chance of surviving, as [draw, age]."""
        log_ages = np.log(np.maximum(floats(ages), 1e-150))
        log_hazard = self.shape[..., None] * (log_ages - np.log(self.scale)[..., None])
        return np.logaddexp.reduce(np.log(self.share)[..., None] - np.exp(np.minimum(log_hazard, 600)), axis=1)

    def sf(self, ages: ArrayLike) -> Array:
        """Return the chance of surviving, as [draw, age]."""
        return np.exp(self.log_sf(ages))
