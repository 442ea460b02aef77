"""Amounts that stand too far above those of like jobs to belong to their tail."""

import numpy as np

from core.numerics.arrays import Array

_LEAST_GAP = np.log(5)  # to the next dearest job of its kind; a slip of the decimal point gives 10 or 100
_MOST_ISOLATED = 3  # more jobs than this at one price are a kind of work, such as overhauls
_JOBS_PER_ISOLATED = 20  # and so is more than one job in 20
_FEWEST_JOBS = 5  # to tell what is usual for a kind of work
_TAIL_JOBS = 20  # at most so many of the next dearest jobs, and half of all, show how heavy the tail is
_FALSE_ALARM = 0.01  # the chance that such a tail leaves the gap by itself


def isolated_amounts(amounts: Array, work: Array) -> Array:
    """Return which amounts are among the few above a wide gap in their kind of work, or if that is rare, in all work.

    Parameters
    ----------
    amounts
        Of each job; NaN where blank. A credit is judged by its size.
    work
        The number of each job's kind of work, from 0.

    Returns
    -------
    Array
        True for each isolated amount.

    Examples
    --------
    >>> isolated_amounts(np.array([90, 100, 110, 120, 130, 95_000]), np.zeros(6, dtype=int)).nonzero()[0].tolist()
    [5]
    """
    given = np.flatnonzero(np.abs(amounts) > 0)
    given = given[np.argsort(work[given], kind="stable")]
    sizes, jobs = np.log(np.abs(amounts[given])), np.bincount(work[given])
    limits = np.full(jobs.size, _highest_usual(sizes))
    for kind in np.flatnonzero(jobs >= _FEWEST_JOBS):
        limits[kind] = _highest_usual(sizes[jobs[:kind].sum() : jobs[: kind + 1].sum()])
    isolated = np.zeros(amounts.size, dtype=bool)
    isolated[given] = sizes > limits[work[given]]
    return isolated


def _highest_usual(sizes: Array) -> float:
    """Return the log size just below the lowest gap that the tail beneath it does not explain; infinite if none.

    In a Pareto tail, the i-th gap between log sizes times i is exponential with one mean (Rényi's representation). So
    one such spacing exceeds t times the mean of m others with chance (1 + t / m)^−m.
    """
    if sizes.size < _FEWEST_JOBS:
        return np.inf
    kept = min(sizes.size, _MOST_ISOLATED + _TAIL_JOBS + 1)
    largest = np.sort(np.partition(sizes, -kept)[-kept:])[::-1]
    gaps = -np.diff(largest)
    spacings = gaps * np.arange(1, kept)
    for above in range(int(np.clip(sizes.size // _JOBS_PER_ISOLATED, 1, _MOST_ISOLATED)), 0, -1):
        tail = spacings[above : above + min(_TAIL_JOBS, max(sizes.size // 2, _FEWEST_JOBS - 2))]
        explained = tail.sum() * (_FALSE_ALARM ** (-1 / tail.size) - 1)
        if gaps[above - 1] > _LEAST_GAP and spacings[above - 1] > explained:
            return float(largest[above])
    return np.inf
