"""The total amount of a random number of jobs, and its band."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.forecasting.amounts.per_job import JobAmounts
from core.numerics.arrays import Array


@dataclass(frozen=True)
class AmountForecast:
    """A cost, a downtime or an availability: what is `expected`, and the band that should hold the real figure."""

    expected: float
    low: float
    high: float

    @classmethod
    def of(cls, mean: float, variance: float, confidence: float, chance_of_none: float = 0.0) -> "AmountForecast":
        """Return the forecast of a total that is 0 if there is no job, and otherwise has a gamma law."""
        if mean <= 0:
            return cls(0.0, 0.0, 0.0)
        low, high = _band(np.array(mean), np.array(variance), np.array(chance_of_none), confidence)
        return cls(mean, float(low), float(high))


def compound_sum(
    amounts: JobAmounts,
    jobs: tuple[Array, Array],
    years: tuple[float, float],
    correlation: float,
    confidence: float,
) -> AmountForecast:
    """Forecast the total amount of several kinds of work.

    One kind's N jobs of mean m and variance v have a total of variance E[N] v + Var[N] m² + E[N²] Var[m]. The parts of
    the counts' variances beyond Poisson's are correlated between kinds, and the index of prices is common to all.

    Parameters
    ----------
    amounts
        Of one job of each kind.
    jobs
        The mean and the variance of each kind's count.
    years
        When the period begins and ends, in years from today.
    correlation
        Between the rates of two kinds of work.
    confidence
        The probability that the band holds the real total.

    Returns
    -------
    AmountForecast

    Examples
    --------
    >>> from core.forecasting.amounts.drift import PriceIndex
    >>> amounts = JobAmounts(np.array([500.0]), np.array([200.0**2]), np.zeros(1), PriceIndex(np.zeros(1)))
    >>> total = compound_sum(amounts, (np.array([100.0]), np.array([100.0])), (0, 1), 0, confidence=0.9)
    >>> [round(value, -3) for value in (total.expected, total.low, total.high)]
    [50000.0, 41000.0, 59000.0]
    """
    mean, variance, none = _partial_sums(amounts, jobs, years, correlation)
    if not mean.size:
        return AmountForecast(0.0, 0.0, 0.0)
    # A rare, dear kind of work drags a gamma law's low end to 0, though the total is no less than any part of it.
    low, high = _band(mean, variance, none, confidence)
    return AmountForecast(float(mean[-1]), float(low.max()), float(high[-1]))


def compound_moments(
    amounts: JobAmounts, jobs: tuple[Array, Array], years: tuple[float, float], correlation: float
) -> tuple[float, float]:
    """Return the mean and the variance of the total that `compound_sum` forecasts."""
    mean, variance, _ = _partial_sums(amounts, jobs, years, correlation)
    return (float(mean[-1]), float(variance[-1])) if mean.size else (0.0, 0.0)


def _partial_sums(
    amounts: JobAmounts, jobs: tuple[Array, Array], years: tuple[float, float], correlation: float
) -> tuple[Array, Array, Array]:
    """Return the mean, variance and chance of no job as the kinds of work are added, the steadiest first."""
    count, count_variance = jobs
    mean = count * amounts.mean
    own = count * amounts.variance + count_variance * amounts.mean**2
    own += (count**2 + count_variance) * amounts.mean_variance
    shared = amounts.mean * np.sqrt(correlation * np.maximum(count_variance - count, 0))
    kinds = np.flatnonzero(mean > 0)
    kinds = kinds[np.argsort(own[kinds] / mean[kinds])]
    mean, variance = np.cumsum(mean[kinds]), np.cumsum((own - shared**2)[kinds]) + np.cumsum(shared[kinds]) ** 2
    index, index_variance = amounts.index.ahead(*years)
    variance += (mean**2 + variance) * np.expm1(index_variance)
    return index * mean, index**2 * variance, np.cumprod(_chance_of_none(count[kinds], count_variance[kinds]))


def _band(mean: Array, variance: Array, none: Array, confidence: float) -> tuple[Array, Array]:
    """Return the band of totals that are 0 with the chance `none`, and otherwise have a gamma law."""
    square = variance / mean + mean  # the mean square, over the mean
    some = np.maximum(1 - none, mean / square * (1 + 1e-9))
    scale = square - mean / some
    low, high = (
        scale * special.gammaincinv(mean / some / scale, np.maximum(1 - beyond / some, 0))
        for beyond in ((1 + confidence) / 2, (1 - confidence) / 2)
    )
    return np.minimum(low, mean), np.maximum(high, mean)


def _chance_of_none(mean: Array, variance: Array) -> Array:
    """Return the chance that each binomial, Poisson or negative binomial count is 0."""
    excess = np.maximum(variance / mean - 1, -1 + 1e-9)
    excess = np.where(np.abs(excess) < 1e-9, 1e-9, excess)
    return np.exp(-mean * np.log1p(excess) / excess)
