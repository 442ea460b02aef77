"""When one asset reaches a limit: the chance by each day ahead, and the days at which that chance passes a share."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.numerics.arrays import Array, floats
from core.systems.system import System

_TINY = 1e-300  # stands in for 0 under a logarithm
_LEAST_EXCESS = 1e-9  # of variance over mean, which turns the negative binomial into the Poisson law
_BISECTIONS = 4  # before interpolating, which leaves an error of about a thousandth of the time ahead


def chance_of_count(needed: ArrayLike, mean: Array, variance: Array, scatter: ArrayLike = 1) -> Array:
    """Return the chance that a negative binomial count with this mean and variance is at least `needed`.

    A `scatter` below 1, from `count_scatter`, narrows the part of the variance that is due to chance: the gaps between
    failures are then gamma with that relative variance, and today lies at random in one.
    """
    size, odds = _negative_binomial(mean, variance)
    needed, scatter = np.ceil(floats(needed)), floats(scatter)
    gaps = np.maximum(needed, 1) - (1 - scatter) / 2
    return np.where(needed > 0, special.betainc(gaps / scatter, size, odds / (scatter + odds)), 1.0)


def count_scatter(system: System, failures: Array) -> Array:
    """Return the variance / mean of the count over the time that an asset takes to have so many `failures`.

    Parts that wear out fail more regularly than chance. It is 1 while few positions fail, and tends to ν² as each is
    renewed many times. The path between is an approximation. Parts that scatter more than chance give 1.
    """
    quantity, mean, nu = np.transpose([(part.quantity, part.law.mean, part.law.nu) for part in system.parts])
    share = quantity / mean / system.steady_flow
    settled, per_position = min(float(share @ nu**2), 1.0), np.maximum(failures, 0) * np.sum(share**2 / quantity)
    return settled + (1 - settled) * special.exprel(-4 * per_position)


def count_band(mean: Array, variance: Array, confidence: float) -> tuple[Array, Array]:
    """Return the ends of each negative binomial count's band, which like a `Forecast`'s always holds the mean."""
    shares = (0.5 + confidence * np.array([-0.5, 0.5])).reshape(2, *[1] * mean.ndim)
    ends = np.ceil(mean + np.sqrt(np.maximum(variance, mean) / (1 - shares)))  # by Cantelli's inequality
    below = np.full(ends.shape, -1.0)
    for _ in range(int(np.log2(ends.max(initial=0) + 1)) + 1):
        middle = np.ceil((below + ends) / 2)
        enough = 1 - chance_of_count(middle + 1, mean, variance) >= shares
        below, ends = np.where(enough, below, middle), np.where(enough, middle, ends)
    return np.minimum(ends[0], np.floor(mean)), np.maximum(ends[1], np.ceil(mean))


def chance_of_rate(limit: ArrayLike, rate: Array, log_variance: Array) -> Array:
    """Return the chance that a rate is at or above `limit`, if its logarithm is normal around that of `rate`."""
    gap = np.log(np.maximum(rate, _TINY)) - np.log(np.maximum(limit, _TINY))
    return special.ndtr(gap / np.sqrt(np.maximum(log_variance, _TINY)))


def first_days(chance: Callable[[Array], Array], days: Array, chances: Array, shares: ArrayLike) -> Array:
    """Return the first day on which each asset's chance reaches each share, as assets × shares; NaN if it never does.

    `chance` maps days ahead (assets × any number) to chances, and `chances` holds its values on the rising `days`.
    """
    shares, rows = floats(shares), np.arange(len(chances))[:, None]
    passed = chances[:, None, :] >= shares[:, None]
    after = passed.argmax(axis=2)
    before = np.maximum(after - 1, 0)
    early, late, at_early, at_late = days[before], days[after], chances[rows, before], chances[rows, after]
    for _ in range(_BISECTIONS):
        middle = (early + late) / 2
        at_middle = chance(middle)
        over = at_middle >= shares
        early, at_early = np.where(over, early, middle), np.where(over, at_early, at_middle)
        late, at_late = np.where(over, middle, late), np.where(over, at_middle, at_late)
    part = np.clip((shares - at_early) / np.maximum(at_late - at_early, _TINY), 0, 1)
    return np.where(passed.any(axis=2), early + part * (late - early), np.nan)


def nth_failure(row: Array, count: Array, needed: Array) -> Array:
    """Return the index of the event that brings each asset's failures to `needed`, or −1 if they are fewer.

    Events are sorted by the asset's `row` and then by day, and each stands for `count` failures.
    """
    so_far = np.append(0, np.cumsum(count))
    bounds = np.searchsorted(row, np.arange(needed.size + 1))
    event = np.searchsorted(so_far, so_far[bounds[:-1]] + np.ceil(needed)) - 1
    return np.where(event < bounds[1:], event, -1)


def _negative_binomial(mean: Array, variance: Array) -> tuple[Array, Array]:
    """Return the law's size, and its odds: the variance over the mean, less 1."""
    mean = np.maximum(mean, 1e-12)
    odds = np.maximum(variance / mean - 1, _LEAST_EXCESS)
    return mean / odds, odds
