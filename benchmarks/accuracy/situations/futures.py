"""What really follows the as-of date in a simulated fleet, given the true state of every position."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.random import Generator

from benchmarks.accuracy.situations.truth import Truth
from core.numerics.arrays import Array

# (generator, days, futures) -> the failures, and all removals, each by component and future
Futures = Callable[[Generator, float, int], tuple[Array, Array]]


def poisson_futures(expected: Callable[[float], Array | float]) -> Futures:
    """Return the futures of components whose failures are Poisson, with a mean `expected` in so many days."""

    def draw(rng: Generator, days: float, futures: int) -> tuple[Array, Array]:
        means = np.atleast_1d(expected(days))
        failures = rng.poisson(means[:, None], (means.size, futures))
        return failures, failures

    return draw


def last_fitted(log: pd.DataFrame, start: Array) -> Array:
    """Return the day on which each position got its present part, from its complete log."""
    fitted = start.astype(float)
    np.maximum.at(fitted, log["asset"].to_numpy(), log["day"].to_numpy())
    return fitted


def renewal_futures(
    truth: Truth, fitted: Array, end: Array | float = np.inf, change_at: float = np.inf, scale: Array | float = 1.0
) -> Futures:
    """Return the futures of positions whose parts were or will be `fitted` on these days, and that serve until `end`.

    The lives of the present parts are `scale` times the truth's.
    """

    def draw(rng: Generator, days: float, futures: int) -> tuple[Array, Array]:
        day, stop, stretch = (np.tile(np.zeros(fitted.size) + x, futures) for x in (fitted, end, scale))
        future, stop = np.repeat(np.arange(futures), fitted.size), np.minimum(stop, days)
        life = stretch * truth.sample_beyond(rng, np.maximum(-day, 0) / stretch)
        failures, removals = np.zeros((2, 1, futures))
        while day.size:
            day = day + np.minimum(life, change_at)
            inside = (day >= 0) & (day < stop)
            failures += np.bincount(future[inside & (life < change_at)], minlength=futures)
            removals += np.bincount(future[inside], minlength=futures)
            day, stop, future = day[inside], stop[inside], future[inside]
            life = truth.sample(rng, day.size)
        return failures, removals

    return draw
