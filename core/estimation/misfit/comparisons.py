"""Observed against expected failures: by age, by fitting date, by earlier repairs and by asset.

Each life is expected to fail by the law's hazard over the ages at which it was at risk. The expected failures are
scaled to the observed total, so that only their pattern is tested.
"""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy import special

from core.distributions.laws import Law
from core.estimation.misfit.record import Record
from core.numerics.arrays import Array

_MOST_GROUPS, _FEWEST_IN_GROUP = 8, 5  # failures in a group, so that the deviance is near χ²
_DATES_SEARCHED = 10  # the best of all dates is as significant as the best of about this many independent ones
EARLIER_RECORDS = (0.0, 0.75, 1.33, 2.0)  # an asset's failures over those expected, before a life began


class By(StrEnum):
    """What the lives are grouped by."""

    AGE = "age"
    DATE = "date"
    REPAIRS = "repairs"
    ASSET = "asset"


@dataclass(frozen=True, eq=False)
class LawComparison:
    """Observed and expected failures in groups, each of which begins at its value in `starts`.

    `chance` is the p-value under the law. `size` is the factor by which the law is off, after allowing for chance.
    By asset, `starts` are values of `EARLIER_RECORDS`.
    """

    by: By
    starts: Array
    observed: Array
    expected: Array
    chance: float
    size: float

    @property
    def worst(self) -> int:
        """The group that departs most significantly from the law."""
        return int(np.argmax(_deviance(self.observed, self.expected)))


def by_age(record: Record, law: Law) -> LawComparison | None:
    """Compare in bands of age that hold equal numbers of failures."""
    ages, failures = record.age[record.failed], record.count[record.failed]
    distinct = np.unique(ages)
    # A band ends midway between two failures, so that ages rounded to whole days fall clear of its edge.
    cuts = np.searchsorted(distinct, _cuts(ages, failures, record.failures))
    cuts = cuts[cuts < distinct.size - 1]
    starts = np.append(0, (distinct[cuts] + distinct[cuts + 1]) / 2)
    at_entry, at_end, edges = -law.log_sf(record.entry), -law.log_sf(record.age), -law.log_sf(starts[1:])
    so_far = [record.count @ np.clip(edge, at_entry, np.maximum(at_entry, at_end)) for edge in (0, *edges, np.inf)]
    observed = np.bincount(np.searchsorted(starts, ages) - 1, failures, starts.size)
    return _compared(By.AGE, starts, observed, np.diff(so_far), fitted=1)


def by_date(record: Record, expected: Array) -> LawComparison | None:
    """Compare in periods of fitting, and test the date that best splits the lives in two."""
    starts = np.union1d(record.fitted[0], _cuts(record.fitted, record.observed + expected, record.failures))
    groups = _grouped(By.DATE, starts, record.fitted, record.observed, expected)
    if not groups:
        return None
    before = np.cumsum([record.observed, expected], axis=1)[:, np.flatnonzero(np.diff(record.fitted) > 0)]
    seen, due = np.stack([before, np.maximum(record.failures - before, 0)], axis=1)
    deviance = _deviance(seen, due).sum(axis=0)
    best = deviance.argmax()
    chance = min(_DATES_SEARCHED * special.chdtrc(1, deviance[best]), 1)
    return LawComparison(By.DATE, starts, groups.observed, groups.expected, chance, _size(seen[:, best], due[:, best]))


def by_repairs(record: Record, expected: Array) -> LawComparison | None:
    """Compare the lives after no repair, one, two and so on, in wider groups where repairs are many."""
    cuts = _cuts(record.repairs, record.observed + expected, record.failures)
    starts = np.union1d(record.repairs.min(), np.append(cuts, np.minimum(record.repairs.max(), 1)))
    return _grouped(By.REPAIRS, starts, record.repairs, record.observed, expected)


def by_asset(record: Record, expected: Array) -> LawComparison | None:
    """Test whether the assets' failures scatter more than chance allows, by the score test for a random rate.

    Its `size` is 1 plus the coefficient of variation of the assets' rates. Its groups go by each asset's earlier
    record, since assets ranked by these same failures would seem to differ even under the law.
    """
    asset = np.unique(record.asset, return_inverse=True)[1]
    seen, due = np.bincount(asset, record.observed), np.bincount(asset, expected)
    if seen.size < 3 or np.bincount(asset, record.failed).max() < 2:
        return None
    excess, scale = np.sum((seen - due) ** 2 - seen), np.sum(due**2)
    # Under the law the sum of squares is a scaled χ², whose right tail is longer than the normal's.
    freedom = record.failures**2 / scale
    chance = special.chdtrc(freedom, max(freedom * (1 + excess / record.failures), 0))
    order = np.argsort(asset, kind="stable")
    counts = np.array([record.observed[order], expected[order]])
    before = np.cumsum(counts, axis=1) - counts
    had, was_due = before - before[:, np.searchsorted(asset[order], asset[order])] + 1
    used, group = np.unique(np.searchsorted(EARLIER_RECORDS, had / was_due, "right") - 1, return_inverse=True)
    observed, grouped = (np.bincount(group, column) for column in counts)
    size = 1 + math.sqrt(max(excess / scale, 0))
    return LawComparison(By.ASSET, np.array(EARLIER_RECORDS)[used], observed, grouped, chance, size)


def _cuts(values: Array, weights: Array, failures: float) -> Array:
    """Return the distinct values that cut the rows into groups of equal weight."""
    groups = int(np.clip(failures // _FEWEST_IN_GROUP, 2, _MOST_GROUPS))
    return np.unique(np.quantile(values, np.arange(1, groups) / groups, weights=weights, method="inverted_cdf"))


def _grouped(by: By, starts: Array, values: Array, observed: Array, expected: Array) -> LawComparison | None:
    group = np.searchsorted(starts, values, "right") - 1
    return _compared(by, starts, np.bincount(group, observed), np.bincount(group, expected))


def _compared(by: By, starts: Array, observed: Array, expected: Array, fitted: int = 0) -> LawComparison | None:
    """Test the groups by their deviance, with `fitted` degrees of freedom spent on the law's shape."""
    if starts.size < 2 or not expected.sum() > 0:
        return None
    expected = expected * observed.sum() / expected.sum()
    chance = special.chdtrc(max(starts.size - 1 - fitted, 1), _deviance(observed, expected).sum())
    return LawComparison(by, starts, observed, expected, chance, _size(observed, expected))


def _deviance(observed: Array, expected: Array) -> Array:
    """Return each group's Poisson deviance."""
    return 2 * special.kl_div(observed, np.maximum(expected, 1e-9))


def _size(observed: Array, expected: Array) -> float:
    """Return the largest factor between observed and expected in any group, less one standard error."""
    off = np.abs(np.log((observed + 0.5) / (expected + 0.5))) - 1 / np.sqrt(np.maximum(observed, expected) + 0.5)
    return math.exp(max(off.max(), 0))
