"""The jobs to expect of work that no other forecast covers, such as service: its recent rate times the use ahead."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Array

_ENOUGH_JOBS = 50  # a year that should hold so many halves the weight of all before it; whole years cancel the seasons
_USUAL_CHANGE = 0.1**2  # variance of the log rate from one year to the next, where the record does not tell it


@dataclass(frozen=True, eq=False)
class WorkRates:
    """By kind of work: the jobs per unit of use, and the variance of next year's rate about that."""

    rate: Array
    variance: Array

    def ahead(self, use: float) -> tuple[Array, Array]:
        """Return the mean and variance of each kind's jobs in so much use."""
        return self.rate * use, self.rate * use + self.variance * use**2


def work_rates(jobs: Array, use: Array) -> WorkRates:
    """Estimate the rates of work.

    Parameters
    ----------
    jobs
        Counts, as kinds of work × years, with the latest year first.
    use
        The fleet's use in each of those years.

    Returns
    -------
    WorkRates

    Examples
    --------
    >>> work_rates(np.array([[120, 60]]), use=np.array([4000, 2000])).rate.round(3).tolist()
    [0.03]
    """
    jobs, use = jobs[:, use > 0], use[use > 0]
    if not use.size:
        return WorkRates(np.zeros(len(jobs)), np.zeros(len(jobs)))
    expected = np.maximum(np.outer(jobs.sum(axis=1) / use.sum(), use), jobs)
    fading = 1 / (1 + expected / _ENOUGH_JOBS)
    weights = np.cumprod(fading, axis=1) / fading
    exposure = weights @ use
    rate = np.sum(weights * jobs, axis=1) / exposure

    both = np.maximum(jobs[:, 1:] + jobs[:, :-1], 1e-9) / (use[1:] + use[:-1])  # the rate over each pair of years
    by_chance = (1 / use[1:] + 1 / use[:-1]) / both
    excess = (np.diff(jobs / use) / both) ** 2 - by_chance
    trust = weights[:, :-1] ** 0.5 * (_USUAL_CHANGE / (_USUAL_CHANGE + by_chance)) ** 2
    change = np.maximum(np.sum(trust * excess, axis=1) + _USUAL_CHANGE, 0) / (trust.sum(axis=1) + 1)
    return WorkRates(rate, rate * (weights**2 @ use) / exposure**2 + change * rate**2)
