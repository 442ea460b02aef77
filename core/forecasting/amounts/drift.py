"""The index of prices, or of hours a job, that all kinds of work share.

Its logarithm is a straight line plus a random walk. Both are normal before the data, so the index is a Gaussian process
regression on the periods' mean log amounts. Logarithms keep a few dear jobs from passing for a rise in prices.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from core.numerics.arrays import Array

PERIODS_A_YEAR = 4
# Standard deviations a year, with their chances before the data. A slope may have either sign, so that only the record
# sets its direction: it is ordinary inflation, or the dearer work of ageing machines.
_SLOPE_SDS = {0.04: 0.7, 0.2: 0.3}
_WALK_SDS = {0.015: 0.5, 0.04: 0.3, 0.1: 0.15, 0.25: 0.05}  # from steady prices to a change of contractor
_SLOPES, _WALKS = np.array(list(product(_SLOPE_SDS, _WALK_SDS))).T ** 2
_CHANCES = np.outer(list(_SLOPE_SDS.values()), list(_WALK_SDS.values())).ravel()
_LEAST_SCATTER = 0.05**2  # of log amounts; flat rates would otherwise make each period's index exact
_LONGEST_TREND = 3.0  # years ahead, after which prices are held level


@dataclass(frozen=True, eq=False)
class PriceIndex:
    """The log index of each period of the record, with today's as 0, and its `slope` a year.

    `variance` is that of today's log index relative to the record, and `walk` what each year ahead adds to it.
    """

    past: Array
    slope: float = 0.0
    slope_variance: float = 0.0
    variance: float = 0.0
    walk: float = 0.0

    def then(self, years_ago: Array) -> Array:
        """Return the index at these past times."""
        return np.exp(self.past[np.clip(years_ago * PERIODS_A_YEAR, 0, self.past.size - 1).astype(int)])

    def ahead(self, start: float, end: float) -> tuple[float, float]:
        """Return the mean index between two times ahead, in years, and the variance of its logarithm."""
        middle = min((start + end) / 2, _LONGEST_TREND)
        variance = self.variance + self.slope_variance * middle**2 + self.walk * (start + (end - start) / 3)
        return float(np.exp(self.slope * middle)), variance


def price_index(jobs: Array, logs: Array, squares: float, years_ago: Array) -> PriceIndex:
    """Fit the index to the number of `jobs` and the sum of their `logs`, as kinds of work × periods.

    `squares` is the sum of all squared log amounts, and `years_ago` the middle of each period.
    """
    used, kinds = jobs.sum(axis=0) > 0, jobs.sum(axis=1) > 0
    if used.sum() < 2 or jobs.sum() <= kinds.sum():
        return PriceIndex(np.zeros(years_ago.size), 0.0, float(_SLOPES[0]), 0.0, float(_WALKS @ _CHANCES))
    jobs, logs, ago = jobs[kinds][:, used], logs[kinds][:, used], years_ago[used]
    in_kind, kind_sums = jobs.sum(axis=1), logs.sum(axis=1)
    scatter = max((squares - kind_sums**2 @ (1 / in_kind)) / (jobs.sum() - kinds.sum()), _LEAST_SCATTER)
    # The normal equations of the periods' indices, with each kind's own level eliminated.
    information = (np.diag(jobs.sum(axis=0)) - jobs.T @ (jobs / in_kind[:, None])) / scatter
    score = (logs.sum(axis=0) - jobs.T @ (kind_sums / in_kind)) / scatter

    priors = _SLOPES[:, None, None] * np.outer(ago, ago) + _WALKS[:, None, None] * np.minimum.outer(ago, ago)
    shrink = np.eye(ago.size) + information @ priors
    weights = np.linalg.solve(shrink, score[:, None])[..., 0]
    means = np.einsum("wij,wj->wi", priors, weights)
    chances = special.softmax(np.log(_CHANCES) + (means @ score - np.linalg.slogdet(shrink)[1]) / 2)
    gains = np.linalg.solve(shrink, information)

    def variance(prior: Array, covariances: Array) -> float:
        """Return a quantity's variance, given that before the data and its covariances with the periods' indices."""
        return float(chances @ (prior - np.einsum("wi,wij,wj->w", covariances, gains, covariances)))

    shares, past = jobs.sum(axis=0) / jobs.sum(), np.zeros(years_ago.size)
    past[:] = np.interp(years_ago, ago, chances @ means)
    with_slope = -np.outer(_SLOPES, ago)
    slopes = np.sum(weights * with_slope, axis=1)
    return PriceIndex(
        past,
        float(chances @ slopes),
        variance(_SLOPES, with_slope) + float(chances @ (slopes - chances @ slopes) ** 2),
        variance(priors @ shares @ shares, priors @ shares),
        float(chances @ _WALKS),
    )
