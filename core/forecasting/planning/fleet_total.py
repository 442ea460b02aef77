"""The one rule for adding the plans of several components."""

from collections.abc import Iterable, Sequence

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.planning.planner import Planner

# Components share weather, duty and reporting habits, so their failure rates rise and fall together.
# docs/accuracy.md gives the coverage of the fleet's band with this correlation and with none.
RATE_CORRELATION = 0.2


def fleet_forecast(counts: Iterable[Count], confidence: float) -> Forecast:
    """Return the forecast of several components' failures together.

    Means add up. The Poisson part of each variance is independent. The rest comes from not knowing the
    component's rate, and is correlated: with sᵢ = √(varianceᵢ − meanᵢ), the total's variance is
    Σ varianceᵢ + RATE_CORRELATION × Σ sᵢsⱼ over all i ≠ j.

    Parameters
    ----------
    counts
        Each component's planned failures over the same period.
    confidence
        The probability that the band holds the real number.

    Returns
    -------
    Forecast
        The expected total and its band.

    Examples
    --------
    >>> both = fleet_forecast([Count.of(10, variance=35), Count.of(20, variance=45)], confidence=0.9)
    >>> both.expected, round(both.count.variance)
    (30.0, 90)
    """
    count = _correlated_sum(list(counts))
    return Forecast(count.mean, count, confidence)


def total(plans: Sequence[tuple[Planner, Count]]) -> Count:
    """Return the distribution of several components' failures together, by the rule of `fleet_forecast`.

    Parameters
    ----------
    plans
        Each component's planner with its count. Only the counts affect the result.

    Returns
    -------
    Count
        The total number of failures.

    Examples
    --------
    >>> total([]).mean
    0.0
    """
    return _correlated_sum([count for _, count in plans])


def _correlated_sum(counts: Sequence[Count]) -> Count:
    if len(counts) == 1:
        return counts[0]
    rate_deviations = np.sqrt([max(count.variance - count.mean, 0) for count in counts])
    covariance = RATE_CORRELATION * (rate_deviations.sum() ** 2 - rate_deviations @ rate_deviations)
    return Count.of(sum(count.mean for count in counts), sum(count.variance for count in counts) + covariance)
