"""The distribution of a future number of failures, and a forecast with its band."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.renewal import AccuracyError
from core.numerics.arrays import Array, floats

_LARGEST_COUNT = 2.0**52  # beyond it, floats no longer hold whole numbers exactly


def negative_binomial_log_pmf(count: ArrayLike, mean: ArrayLike, shape: ArrayLike) -> Array:
    """Return the log chance of a Poisson count whose mean is gamma with this `mean` and `shape`."""
    count, mean, shape = floats(count), floats(mean), floats(shape)
    ways = special.gammaln(count + shape) - special.gammaln(shape) - special.gammaln(count + 1)
    return ways - shape * np.log1p(mean / shape) + special.xlogy(count, mean / (mean + shape))


@dataclass(frozen=True, eq=False)
class Count:
    """The law of a count: an equal mixture of scenarios, each known by its mean and variance.

    A scenario is binomial, Poisson or negative binomial as its variance is below, at or above its mean.
    """

    means: Array
    variances: Array

    @classmethod
    def of(cls, mean: float, variance: float | None = None) -> "Count":
        """Return a count of one scenario, which is Poisson unless a variance is given."""
        return cls(floats([mean]), floats([mean if variance is None else variance]))

    @classmethod
    def total(cls, counts: Iterable["Count"]) -> "Count":
        """The sum of independent counts."""
        counts = list(counts)
        if len(counts) == 1:
            return counts[0]
        return cls.of(sum(count.mean for count in counts), sum(count.variance for count in counts))

    @property
    def mean(self) -> float:
        return float(self.means.mean())

    @property
    def variance(self) -> float:
        return float(self.variances.mean() + self.means.var())

    def cdf(self, most: ArrayLike) -> Array:
        """Return the chance of `most` failures or fewer."""
        # Both laws are incomplete beta functions. Poisson is a negative binomial with almost no extra variance.
        k = np.floor(floats(most))[..., None]
        whole = np.maximum(k, 0)
        mean = np.maximum(self.means, 1e-12)
        ratio = np.maximum(self.variances, 1e-15) / mean
        ratio = np.where(np.abs(ratio - 1) < 1e-7, 1 + 1e-7, ratio)
        size = mean / np.abs(ratio - 1)
        overdispersed = ratio > 1
        first = np.where(overdispersed, size, np.maximum(size - whole, 1e-300))
        chance = special.betainc(first, whole + 1, np.where(overdispersed, 1 / ratio, ratio))
        return np.where(k < 0, 0.0, chance).mean(axis=-1)

    def quantile(self, share: float) -> int:
        """Return the least count that is not exceeded with chance `share`."""
        bound = self.mean + math.sqrt(self.variance / (1 - share))  # by Cantelli's inequality
        if bound > _LARGEST_COUNT:
            raise AccuracyError("This forecast has too many events to count. Check the horizon and the typed values.")
        low, high = -1, math.ceil(bound) + 1
        while high - low > 1:
            tried = np.unique(np.linspace(low, high, 18).astype(int))
            enough = int(np.argmax(np.append(self.cdf(tried[1:-1]) >= share, True))) + 1
            low, high = int(tried[enough - 1]), int(tried[enough])
        return high


@dataclass(frozen=True, eq=False)
class Forecast:
    """Failures expected, and the band that holds the real number with chance `confidence`."""

    expected: float
    count: Count
    confidence: float

    @cached_property
    def low(self) -> int:
        return min(self.count.quantile((1 - self.confidence) / 2), math.floor(self.expected))

    @cached_property
    def high(self) -> int:
        return max(self.count.quantile((1 + self.confidence) / 2), math.ceil(self.expected))
