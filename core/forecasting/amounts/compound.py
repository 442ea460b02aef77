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
        some = max(1 - chance_of_none, mean**2 / (variance + mean**2) * (1 + 1e-9))
        scale = (variance + mean**2) / mean - mean / some
        shares = np.maximum(1 - np.array([1 + confidence, 1 - confidence]) / 2 / some, 0)
        low, high = scale * special.gammaincinv(mean / some / scale, shares)
        return cls(mean, min(float(low), mean), max(float(high), mean))


def compound_sum(
    amounts: JobAmounts,
    jobs: tuple[Array, Array],
    years: tuple[float, float],
    correlation: Array | float,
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
        Between the rates of two kinds of work. Given for each kind, two kinds have the geometric mean of theirs.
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
    paid = (amounts.mean > 0) & (jobs[0] > 0)
    none = _chance_of_none(jobs[0][paid], jobs[1][paid])
    return AmountForecast.of(*compound_moments(amounts, jobs, years, correlation), confidence, none)


def compound_moments(
    amounts: JobAmounts, jobs: tuple[Array, Array], years: tuple[float, float], correlation: Array | float
) -> tuple[float, float]:
    """Return the mean and the variance of the total that `compound_sum` forecasts."""
    count, count_variance = jobs
    own = count * amounts.variance + count_variance * amounts.mean**2
    own += (count**2 + count_variance) * amounts.mean_variance
    shared = amounts.mean * np.sqrt(correlation * np.maximum(count_variance - count, 0))
    mean, variance = float(count @ amounts.mean), float(own.sum() + shared.sum() ** 2 - shared @ shared)
    index, index_variance = amounts.index.ahead(*years)
    variance += (mean**2 + variance) * np.expm1(index_variance)
    return index * mean, index**2 * variance


def _chance_of_none(mean: Array, variance: Array) -> float:
    """Return the chance that binomial, Poisson or negative binomial counts are all 0."""
    excess = np.maximum(variance / mean - 1, -1 + 1e-9)
    excess = np.where(np.abs(excess) < 1e-9, 1e-9, excess)
    return float(np.exp(-mean @ (np.log1p(excess) / excess)))
