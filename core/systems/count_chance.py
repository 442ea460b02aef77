"""The chance that a system has had fewer than so many failures, in bounded work."""

import math

import numpy as np
from scipy import special

from core.distributions.counts import Count
from core.distributions.renewal import count_work
from core.numerics.arrays import Array
from core.systems.system import System

_MOST_WORK = 2**16  # grid points spent on the parts that are counted exactly; some tens of milliseconds
_MOST_EXACT = 64  # parts; the sum of the others is then close to a law that has their mean and variance
_NORMAL_VARIANCE = 1e6  # above it a count is normal, to within a thousandth of its standard deviation
_NEGLIGIBLE = 1e-13  # a chance below this is rounding error of the transform


def chance_below(system: System, count: float, age: float) -> float:
    """Return the chance of fewer than `count` failures by `age`.

    The parts that fail most are counted exactly, as far as a fixed amount of work allows. The failures of all others
    together follow the binomial, Poisson or negative binomial law with their mean and variance.
    """
    means = system.failures_by_part(age)
    exact = _counted_exactly(system, means, age)
    parts = tuple(system.parts[part] for part in np.flatnonzero(exact))
    chances = System(parts).count_distribution(age) if parts else np.ones(1)
    possible = np.flatnonzero(chances > _NEGLIGIBLE)
    most = math.ceil(count) - 1.0 - possible
    others = _cdf(most, means[~exact].sum(), system.count_variance(age, ~exact)) if not exact.all() else most >= 0
    return min(float(chances[possible] @ others), 1.0)


def _counted_exactly(system: System, means: Array, age: float) -> Array:
    """Return which parts to count exactly: those that fail most, leaving out any that alone would take too long."""
    exact, spent, failures = np.zeros(means.size, dtype=bool), 0.0, 0.0
    for part in np.argsort(-means, kind="stable")[:_MOST_EXACT]:
        work = count_work(system.parts[part].law, age)
        if spent + work + (exact.sum() + 1) * (failures + means[part]) / 4 <= _MOST_WORK:  # the last term: transforms
            exact[part], spent, failures = True, spent + work, failures + means[part]
    return exact


def _cdf(most: Array, mean: float, variance: float) -> Array:
    if variance > _NORMAL_VARIANCE:
        return special.ndtr((most + 0.5 - mean) / math.sqrt(variance))
    return Count.of(mean, variance).cdf(most)
