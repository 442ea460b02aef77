"""The one rule for adding the plans of several components."""

from collections.abc import Iterable, Sequence

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.planning.fleet.correlation import USUAL_CORRELATION
from core.forecasting.planning.planner import Planner


def fleet_forecast(counts: Iterable[Count], confidence: float, correlation: float = USUAL_CORRELATION) -> Forecast:
    """Return the forecast of several components' failures together.

    Means add up. The Poisson part of each variance is independent. The rest comes from not knowing the
    component's rate, and is correlated: with sᵢ = √(varianceᵢ − meanᵢ), the total's variance is
    Σ varianceᵢ + correlation × Σ sᵢsⱼ over all i ≠ j.

    Parameters
    ----------
    counts
        Each component's planned failures over the same period.
    confidence
        The probability that the band holds the real number.
    correlation
        That of the components' rates. A fleet's own is in the `fleet` of each `Planner`.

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
    count = _correlated_sum(list(counts), correlation)
    return Forecast(count.mean, count, confidence)


def total(plans: Sequence[tuple[Planner, Count]]) -> Count:
    """Return the distribution of several components' failures together, by the rule of `fleet_forecast`.

    Parameters
    ----------
    plans
        Each component's planner with its count. The planners give the correlation.

    Returns
    -------
    Count
        The total number of failures.

    Examples
    --------
    >>> total([]).mean
    0.0
    """
    return _correlated_sum([count for _, count in plans], plans[0][0].fleet.correlation if plans else 0)


def _correlated_sum(counts: Sequence[Count], correlation: float) -> Count:
    if len(counts) == 1:
        return counts[0]
    rate_deviations = np.sqrt([max(count.variance - count.mean, 0) for count in counts])
    covariance = correlation * (rate_deviations.sum() ** 2 - rate_deviations @ rate_deviations)
    return Count.of(sum(count.mean for count in counts), sum(count.variance for count in counts) + covariance)
