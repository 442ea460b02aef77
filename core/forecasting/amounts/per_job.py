"""The cost or downtime of one job of each kind of work, at today's prices."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.amounts.drift import PERIODS_A_YEAR, PriceIndex, price_index
from core.numerics.arrays import Array

_PERIODS = 48  # jobs older than these twelve years count in the last period
_FADING_JOBS = 70  # × the squared scatter: the later jobs that halve a job's weight, for a mean good to about 7%
_USUAL_SCATTER = 0.5  # variance / mean² of a job's amount, where the record does not tell it
_PRIOR_JOBS = 4  # a kind's scatter is drawn towards that of all work as if by this many jobs


@dataclass(frozen=True, eq=False)
class LoggedJobs:
    """Rows of a log: the number of their kind of `work`, their `amount`, and the `count` of jobs that it is for.

    `years_ago` is 0 throughout in a log without dates.
    """

    work: Array
    amount: Array
    count: Array
    years_ago: Array


@dataclass(frozen=True, eq=False)
class JobAmounts:
    """By kind of work: the `mean` and `variance` of one job's amount, and the `mean_variance` of that estimate."""

    mean: Array
    variance: Array
    mean_variance: Array
    index: PriceIndex


def job_amounts(jobs: LoggedJobs, family: Array, typed: Array) -> JobAmounts:
    """Estimate the amount of one job of each kind of work. Credits count against it, down to 0.

    Parameters
    ----------
    jobs
        Those whose amount is known.
    family
        A number for each kind of work. A kind with no amounts is taken to be like the others of its family, or else 0.
    typed
        For each kind, the mean to use in place of the record's; NaN where there is none.

    Returns
    -------
    JobAmounts

    Examples
    --------
    >>> jobs = LoggedJobs(np.array([0, 0]), np.array([100.0, 300.0]), np.ones(2), np.zeros(2))
    >>> job_amounts(jobs, family=np.array([0, 0, 0]), typed=np.array([np.nan, np.nan, 50])).mean.tolist()
    [200.0, 200.0, 50.0]
    """
    period = np.minimum(jobs.years_ago * PERIODS_A_YEAR, _PERIODS - 1).astype(int)
    cell, years_ago = jobs.work * _PERIODS + period, (np.arange(_PERIODS) + 0.5) / PERIODS_A_YEAR

    def table(values: Array) -> Array:
        return np.bincount(cell, values, family.size * _PERIODS).reshape(-1, _PERIODS)

    paid = jobs.amount > 0
    logs = np.log(np.where(paid, jobs.amount / jobs.count, 1))
    index = price_index(table(paid), table(logs), float(logs @ logs), years_ago)
    today = np.exp(-index.past)
    sums = np.array([table(jobs.count), table(jobs.amount) * today, table(jobs.amount**2 / jobs.count) * today**2])

    mean, scatter, known = _moments(sums, np.ones(sums.shape[1:]))
    usual = np.average(np.append(scatter, _USUAL_SCATTER), weights=np.append(np.maximum(known - 1, 0), _PRIOR_JOBS))
    later = np.cumsum(sums[0], axis=1) - sums[0]
    halvings = np.minimum(years_ago - years_ago[0], later / (_FADING_JOBS * _drawn(scatter, known, usual)[:, None]))
    mean, scatter, known = _moments(sums, 0.5**halvings)
    variance = _drawn(scatter, known, usual) * mean**2

    same_family = (family == np.arange(family.max() + 1)[:, None]).astype(float)
    like_mean, like_scatter, _ = (value[family] for value in _moments(same_family @ sums, 1.0))
    given, unknown = np.isfinite(typed), known == 0
    mean = np.where(given, typed, np.where(unknown, like_mean, mean))
    variance = np.where(given, _USUAL_SCATTER * mean**2, np.where(unknown, like_scatter * mean**2, variance))
    return JobAmounts(mean, variance, np.where(given, 0, variance / np.maximum(known, 1)), index)


def _moments(sums: Array, weights: Array | float) -> tuple[Array, Array, Array]:
    """Return each row's weighted mean, its variance / mean², and the number of unweighted jobs that tell as much."""
    count, total, squares = np.sum(sums * weights, axis=2)
    count, squared_weights = np.maximum(count, 1e-100), np.sum(sums[0] * weights**2, axis=1)
    known = np.where(squared_weights > 0, count**2 / np.maximum(squared_weights, 1e-300), 0)
    mean = np.maximum(total / count, 0)
    variance = np.maximum(squares / count - mean**2, 0) * known / np.maximum(known - 1, 1)
    return mean, np.where(mean > 0, variance / np.where(mean > 0, mean, 1) ** 2, 0), known


def _drawn(scatter: Array, known: Array, usual: float) -> Array:
    """Return each kind's scatter, drawn towards the usual one where its jobs are few."""
    degrees = np.maximum(known - 1, 0)
    return (degrees * scatter + _PRIOR_JOBS * usual) / (degrees + _PRIOR_JOBS)
