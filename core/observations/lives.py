"""Lives of known length, ended by a failure or not yet."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import Law
from core.numerics.arrays import Array, floats, ranges


@dataclass(frozen=True, eq=False)
class Lives:
    """Each row is `count` lives, at risk on (entry, age]. Make them with `Lives.of`."""

    age: Array
    failed: Array
    entry: Array
    count: Array

    @classmethod
    def of(cls, age: ArrayLike, failed: ArrayLike = True, entry: ArrayLike = 0, count: ArrayLike = 1) -> "Lives":
        """Lives from anything array-like. One that was never at risk says nothing of wear, and is left out."""
        age, failed, entry, count = np.broadcast_arrays(
            np.atleast_1d(floats(age)), np.asarray(failed, dtype=bool), floats(entry), floats(count)
        )
        if not np.all(np.isfinite(age) & (age >= entry) & (entry >= 0) & (count >= 0)):
            raise ValueError("Each life needs 0 ≤ entry ≤ age, a finite age, and a count of 0 or more.")
        at_risk = (age > entry) & (count > 0)
        return cls(age[at_risk], failed[at_risk], entry[at_risk], count[at_risk])

    @cached_property
    def failures(self) -> int:
        return round(self.count[self.failed].sum())

    @cached_property
    def exposure(self) -> float:
        return float(np.sum(self.count * (self.age - self.entry)))

    @cached_property
    def risk_sets(self) -> tuple[Array, Array]:
        """The age of each failure in order, and the lives at risk just before it, one at a time through ties."""
        ages, tie = np.unique(self.age[self.failed], return_inverse=True)
        bound_widget = np.bincount(tie, self.count[self.failed]).round().astype(int)
        at_risk = _weight_below(self.entry, self.count, ages) - _weight_below(self.age, self.count, ages)
        which, earlier = ranges(np.zeros_like(bound_widget), bound_widget)
        return ages[which], at_risk[which] - earlier

    def plotting_positions(self) -> tuple[Array, Array]:
        """Each failure's age, and the Kaplan–Meier share failed just after it; a step to 1 goes half way."""
        ages, at_risk = self.risk_sets
        return ages, -np.expm1(np.cumsum(np.log1p(-1 / np.maximum(at_risk, 2))))

    def log_likelihood(self, law: Law) -> float:
        (failed_at, failed), (survived_to, survived) = self._terms
        return float(failed @ law.log_pdf(failed_at) + survived @ law.log_sf(survived_to))

    @cached_property
    def _terms(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """Ages and weights for the density, and for the survival, in which an entry counts against."""
        late = self.entry > 0
        failed_at = self.age[self.failed]
        step = min(0.02, float(np.log(failed_at).std()) / 20) if failed_at.size else 0.0
        ages = np.concatenate([self.age[~self.failed], self.entry[late]])
        weights = np.concatenate([self.count[~self.failed], -self.count[late]])
        return _on_grid(failed_at, self.count[self.failed], step), _on_grid(ages, weights, step)


def _weight_below(values: Array, weights: Array, limits: Array) -> Array:
    """The weight of the values below each of the ordered `limits`."""
    return np.cumsum(np.bincount(np.searchsorted(limits, values, "right"), weights, limits.size + 1))[:-1]


def _on_grid(ages: Array, weights: Array, step: float) -> tuple[Array, Array]:
    """Fewer ages with the same weighted sum of any smooth function, by cubic interpolation in log age.

    This makes a likelihood cost the same for a million lives as for a thousand.
    """
    if ages.size < 1000:
        return ages, weights
    log_age = np.log(ages)
    if np.ptp(log_age) >= step * ages.size / 2:
        distinct, which = np.unique(ages, return_inverse=True)
        return distinct, np.bincount(which, weights)
    position = (log_age - log_age.min()) / step
    cell = position.astype(int)
    s = position - cell
    m0, m1, m2, m3 = (np.bincount(cell, term) for term in accumulate([weights, s, s, s], np.multiply))
    shares = [(3 * m2 - 2 * m1 - m3) / 6, (m3 - m1) / 2 - m2 + m0, (m2 - m3) / 2 + m1, (m3 - m1) / 6]
    total = np.sum([np.pad(share, (i, 3 - i)) for i, share in enumerate(shares)], axis=0)
    used = np.flatnonzero(total)
    return np.exp(log_age.min() + (used - 1) * step), total[used]
