"""Lives of known length, ended by a failure or not yet."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import Law
from core.numerics.arrays import Array, floats, ranges

_FEWEST_TO_CONDENSE = 1000  # lives; the likelihood of fewer is quick enough as it is


@dataclass(frozen=True, eq=False)
class Lives:
    """Observed lives. Make them with `Lives.of`, which checks and broadcasts the same four arguments.

    Parameters
    ----------
    age : ndarray
        The age at which each life ended, or was last seen.
    failed : ndarray
        Whether it ended in a failure.
    entry : ndarray
        The age at which it came under observation. It is at risk on (entry, age].
    count : ndarray
        How many lives the row stands for.

    Examples
    --------
    One failure at 100 hours, and three parts still running at 400:

    >>> from core import Lives
    >>> lives = Lives.of([100, 400], failed=[True, False], count=[1, 3])
    >>> lives.failures, lives.exposure
    (1, 1300.0)
    """

    age: Array
    failed: Array
    entry: Array
    count: Array

    @classmethod
    def of(cls, age: ArrayLike, failed: ArrayLike = True, entry: ArrayLike = 0, count: ArrayLike = 1) -> "Lives":
        """Make lives from numbers or arrays. A life of no length was never at risk, and is left out."""
        age, failed, entry, count = np.broadcast_arrays(
            np.atleast_1d(floats(age)), np.asarray(failed, dtype=bool), floats(entry), floats(count)
        )
        if not np.all(np.isfinite(age) & (age >= entry) & (entry >= 0) & (count >= 0)):
            raise ValueError("Each life needs 0 ≤ entry ≤ age, a finite age, and a count of 0 or more.")
        at_risk = (age > entry) & (count > 0)
        return cls(age[at_risk], failed[at_risk], entry[at_risk], count[at_risk])

    @cached_property
    def failures(self) -> int:
        """The number of lives that ended in a failure."""
        return round(self.count[self.failed].sum())

    @cached_property
    def exposure(self) -> float:
        """The total time at risk."""
        return float(np.sum(self.count * (self.age - self.entry)))

    @cached_property
    def risk_sets(self) -> tuple[Array, Array]:
        """The age of each failure in order, and the lives at risk just before it. Ties fail one at a time."""
        ages, tie = np.unique(self.age[self.failed], return_inverse=True)
        tied = np.bincount(tie, self.count[self.failed]).round().astype(int)
        at_risk = _weight_below(self.entry, self.count, ages) - _weight_below(self.age, self.count, ages)
        which, earlier = ranges(np.zeros_like(tied), tied)
        return ages[which], at_risk[which] - earlier

    def plotting_positions(self) -> tuple[Array, Array]:
        """Return each failure's age and the Kaplan–Meier share failed after it. A step to 1 is halved."""
        ages, at_risk = self.risk_sets
        return ages, -np.expm1(np.cumsum(np.log1p(-1 / np.maximum(at_risk, 2))))

    def log_likelihood(self, law: Law) -> float:
        """Return the log likelihood of `law`, allowing for censoring and late entry."""
        (failed_at, failed), (survived_to, survived) = self._terms
        return float(failed @ law.log_pdf(failed_at) + survived @ law.log_sf(survived_to))

    @cached_property
    def _terms(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """(ages, weights) of the log density terms and of the log survival terms. A late entry has negative weight."""
        late = self.entry > 0
        failed_at = self.age[self.failed]
        step = min(0.02, float(np.log(failed_at).std()) / 20) if failed_at.size else 0.0
        ages = np.concatenate([self.age[~self.failed], self.entry[late]])
        weights = np.concatenate([self.count[~self.failed], -self.count[late]])
        return _on_grid(failed_at, self.count[self.failed], step), _on_grid(ages, weights, step)


def _weight_below(values: Array, weights: Array, limits: Array) -> Array:
    """Return the total weight of the values below each of the ordered `limits`."""
    order = np.argsort(values)  # sorting them is quicker than searching for each
    return np.append(0, np.cumsum(weights[order]))[np.searchsorted(values[order], limits)]


def _on_grid(ages: Array, weights: Array, step: float) -> tuple[Array, Array]:
    """Return fewer ages with the same weighted sum of any smooth function, by cubic interpolation in log age.

    This makes a likelihood cost the same for a million lives as for a thousand.
    """
    if ages.size < _FEWEST_TO_CONDENSE:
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
