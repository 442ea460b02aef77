"""Tests of whether a count of failures is too high to be chance, among many components or assets."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.counts import Count, negative_binomial_log_pmf
from core.numerics.arrays import Array, floats

FALSE_DISCOVERIES = 0.1  # the share of rate alerts that may be false; on a steady fleet, of reviews with any
_POISSON_PRIOR_FAILURES = 8  # weight of "variance = mean", so that a short record cannot set the dispersion alone
_MODEL_ERROR = 0.05  # the relative error left in a forecast, however long the record
_RISES = (2, 3)  # the multiples of the planned rate that the watch list looks for
# Before their failures are seen, about three components are taken to have risen lately, within these odds for each.
_RISING, _RISE_ODDS = 3, (0.05, 0.2)

# Singling out an asset sends someone to inspect it, so the excess must be both sure and large enough to matter.
_ASSET_FALSE_DISCOVERIES = 0.05
_ASSET_FEWEST_FAILURES = 3
_ASSET_LEAST_RATIO = 1.5  # of actual to expected failures

# Removals in 12 months that mark a rogue unit. One more is needed where no fault was ever confirmed.
_ROGUE_REMOVALS, _ROGUE_UNCONFIRMED_REMOVALS = 3, 4


def if_unchanged(expected: float, past: Array, failures: int) -> Count:
    """Return the distribution of a period's failures if the rate is still the one that was forecast.

    `past` holds the counts of earlier periods, and `failures` is the number on record. The plan's own band allows
    for a change of rate, so it cannot be used to detect one. This variance allows only for the usual dispersion,
    and for the error of the forecast rate.
    """
    return Count.of(expected, dispersion_of(past) * expected + _rate_variance(failures) * expected**2)


def dispersion_of(counts: Array) -> float:
    """Return the variance of counts over their mean, at least 1, from successive differences (von Neumann, 1941)."""
    squared_steps, poisson_squared_steps = np.sum(np.diff(counts) ** 2), np.sum(counts[1:] + counts[:-1])
    return max((squared_steps + _POISSON_PRIOR_FAILURES) / (poisson_squared_steps + _POISSON_PRIOR_FAILURES), 1)


def rise_evidence(actual: Array, expected: Array, past: Array, failures: int) -> Array:
    """Return for each recent window the log of how much likelier its failures are after a rise than without one.

    `past` and `failures` are as in `if_unchanged`.
    """
    dispersion, shape = dispersion_of(past), 1 / _rate_variance(failures)
    means = np.append(1, _RISES)[:, None] * np.maximum(expected, 1e-12) / dispersion
    unchanged, *risen = negative_binomial_log_pmf(actual / dispersion, means, shape)
    return special.logsumexp(risen, axis=0, b=1 / len(_RISES)) - unchanged


def chance_of_rise(evidence: Array, components: int) -> float:
    """Return the chance that the rate rose at the start of one of the windows, given their `rise_evidence`."""
    odds = np.clip(_RISING / components, *_RISE_ODDS)
    return float(special.expit(special.logsumexp(evidence, b=odds / evidence.size)))


def _rate_variance(failures: int) -> float:
    return 1 / max(failures, 0.5) + _MODEL_ERROR**2


def tail_probability(forecast: Count, actual: int) -> float:
    """Return the probability of `actual` failures or more under the forecast."""
    return float(np.clip(1 - forecast.cdf(actual - 1), 0, 1))


def discoveries(chances: ArrayLike, false_share: float = FALSE_DISCOVERIES) -> Array:
    """Return which tail probabilities are significant at this false discovery rate (Benjamini and Hochberg, 1995)."""
    chances = floats(chances)
    ordered = np.sort(chances)
    passing = ordered[ordered <= false_share * np.arange(1, chances.size + 1) / max(chances.size, 1)]
    return chances <= passing.max(initial=-1)


def customary_level(rates: ArrayLike, sigmas: float = 2) -> float:
    """Return the airlines' alert level: the mean of the past periods' rates plus `sigmas` standard deviations."""
    return float(np.mean(floats(rates)) + sigmas * np.std(floats(rates), ddof=1))


def count_tail(actual: Array, expected: Array, dispersion: float = 1) -> Array:
    """Return the chance of `actual` failures or more, in negative binomial counts with this variance / mean."""
    excess = max(dispersion - 1, 1e-7)
    tails = special.betainc(np.maximum(actual, 1e-9), np.maximum(expected, 1e-9) / excess, excess / (1 + excess))
    return np.where(actual > 0, tails, 1)


def bad_actors(actual: Array, expected: Array, chances: Array | None = None) -> Array:
    """Return which assets failed clearly more often than `expected`. `chances` replaces a Poisson test of each."""
    tails = count_tail(actual, expected) if chances is None else chances
    large = (actual >= _ASSET_FEWEST_FAILURES) & (actual >= _ASSET_LEAST_RATIO * expected)
    return discoveries(tails, _ASSET_FALSE_DISCOVERIES) & large


def is_rogue(failures: Array, no_fault_found: Array) -> Array:
    """Return which serial numbers are rogue units, given each one's removals of both kinds in 12 months."""
    return failures + no_fault_found >= np.where(failures > 0, _ROGUE_REMOVALS, _ROGUE_UNCONFIRMED_REMOVALS)
