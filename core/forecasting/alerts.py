"""When is a count too high to be chance, among many components or assets?"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.counts import Count
from core.numerics.arrays import Array, floats

FALSE_DISCOVERIES = 0.1  # the share of rate alerts that may be false; on a steady fleet, of reviews with any
_CALM_FAILURES = 8  # the weight of the assumption that failures do not clump
_MODEL_ERROR = 0.05  # of a forecast, however long its record


def if_unchanged(expected: float, past: Array, failures: int) -> Count:
    """The count round a forecast if the rate has not moved, given the counts of `past` periods and all `failures`.

    A plan's own band allows for a rate that moves, and so hides the very thing that an alert is for. This one
    allows for the component's usual clumping, seen in the jumps between periods, and for the forecast's error.
    """
    clumping = (np.sum(np.diff(past) ** 2) + _CALM_FAILURES) / (np.sum(past[1:] + past[:-1]) + _CALM_FAILURES)
    error = 1 / max(failures, 0.5) + _MODEL_ERROR**2
    return Count.of(expected, max(clumping, 1) * expected + error * expected**2)


def tail_probability(forecast: Count, actual: int) -> float:
    """The chance of `actual` failures or more, were the forecast right."""
    return float(np.clip(1 - forecast.cdf(actual - 1), 0, 1))


def discoveries(chances: ArrayLike, false_share: float = FALSE_DISCOVERIES) -> Array:
    """Which of these tail probabilities stand out, by Benjamini and Hochberg's rule."""
    chances = floats(chances)
    ordered = np.sort(chances)
    passing = ordered[ordered <= false_share * np.arange(1, chances.size + 1) / max(chances.size, 1)]
    return chances <= passing.max(initial=-1)


def customary_level(rates: ArrayLike, sigmas: float = 2) -> float:
    """The airlines' alert level: the mean of the past periods' rates plus some standard deviations."""
    return float(np.mean(floats(rates)) + sigmas * np.std(floats(rates), ddof=1))


def bad_actors(actual: Array, expected: Array) -> Array:
    """Which assets fail more than their age and usage explain: by half again, and beyond chance."""
    chances = np.where(actual > 0, special.gammainc(np.maximum(actual, 1), np.maximum(expected, 1e-9)), 1)
    return discoveries(chances, 0.05) & (actual >= 3) & (actual >= 1.5 * expected)


def is_rogue(failures: Array, no_fault_found: Array) -> Array:
    """Of each serial's removals in 12 months: three with a real failure among them, or four without."""
    return failures + no_fault_found >= np.where(failures > 0, 3, 4)
