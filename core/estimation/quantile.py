"""The quantile method: mean life from the first few failures, given the scatter ν of the DN law."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from core.distributions.laws import DN
from core.estimation.quantile_stagger import means_at_ratios
from core.numerics.arrays import Array
from core.observations.lives import Lives

DEFAULT_NU = 0.8  # the scatter that the paper assumes for avionics
SCENARIOS = (np.arange(41) + 0.5) / 41  # equally likely points of an estimate's distribution

_MOST_SIMULATED = 120  # failures; with more, the estimate is close enough to lognormal
_MOST_RESTATED = 10  # failures; with more, the number at risk hardly changes from one to the next
_FEWEST_INTERPOLATED = 1000  # failures; fewer quantiles are quickly computed one by one
_SCORES = np.linspace(-7, 7, 8001)  # normal scores at which the quantiles are tabulated


@dataclass(frozen=True, eq=False)
class QuantileEstimate:
    """A mean life `mttf` with its interval. `scenarios` are equally likely mean lives.

    With no failures only `low` exists, as a one-sided bound.
    """

    mttf: float | None
    nu: float
    low: float | None
    high: float | None
    scenarios: Array

    @property
    def law(self) -> DN | None:
        """The DN law with this mean and scatter, or None if nothing has failed."""
        return DN(self.mttf, self.nu) if self.mttf else None


def quantile_mttf(lives: Lives, nu: float = DEFAULT_NU) -> float:
    """Return the mean life from the failures so far, given the scatter `nu` of the DN law."""
    if not lives.failures:
        raise ValueError("The quantile method needs at least one failure.")
    ages, failed_share = lives.plotting_positions()
    return float(np.mean(ages / _unit_ages(nu, failed_share)))


def quantile_estimate(lives: Lives, nu: float = DEFAULT_NU, confidence: float = 0.9) -> QuantileEstimate:
    """Estimate the mean life from the first few failures by the quantile method, with an interval.

    Parameters
    ----------
    lives : Lives
        The observed lives, with at least one failure.
    nu : float
        The scatter of the DN law, taken as known.
    confidence : float
        Of the two-sided interval.

    Returns
    -------
    QuantileEstimate
        The mean life `mttf`, its interval `low` to `high`, and the DN `law`.

    Raises
    ------
    ValueError
        If nothing has failed.

    Examples
    --------
    The paper's 50 navigation receivers, of which three failed. It prints 10,896 hours, from rounded quantiles.

    >>> from core import Lives, quantile_estimate
    >>> lives = Lives.of([2010, 2580, 3000, 3000], failed=[True, True, True, False], count=[1, 1, 1, 47])
    >>> round(quantile_estimate(lives, nu=0.8).mttf)
    10895
    """
    mttf = quantile_mttf(lives, nu)
    shares = np.concatenate([[(1 + confidence) / 2, (1 - confidence) / 2], SCENARIOS])
    ratios = ratio_quantiles(lives, nu, shares)
    low, high, *scenarios = mttf / ratios
    if lives.failures <= _MOST_RESTATED:
        low, high = means_at_ratios(lives, nu, mttf, ratios[:2])
    return QuantileEstimate(mttf, nu, min(float(low), mttf), max(float(high), mttf), np.sort(scenarios))


def ratio_quantiles(lives: Lives, nu: float, shares: Array) -> Array:
    """Return quantiles of estimate / true mean, for lives with these risk sets."""
    if lives.failures <= _MOST_SIMULATED:
        return np.quantile(simulated_ratios(lives, nu), shares)
    unit, at_risk = DN(1, nu), lives.risk_sets[1]
    x = _unit_ages(nu, lives.plotting_positions()[1])
    # A change in the cumulative hazard moves failure k's ratio by 1/(x·hazard), and E_j moves all k ≥ j.
    sensitivity = np.cumsum((1 / (x * unit.hazard(x)))[::-1])[::-1] / x.size
    return np.exp(np.linalg.norm(sensitivity / at_risk) * special.ndtri(shares))


def simulated_ratios(lives: Lives, nu: float) -> Array:
    """Simulate estimate / true mean. The cumulative hazard at failure k is Σ E_j / r_j, E_j exponential."""
    unit, at_risk = DN(1, nu), lives.risk_sets[1]
    log_hazards = np.log(np.cumsum(_exponentials(at_risk.size) / at_risk[:, None], axis=0))
    grid = np.linspace(log_hazards.min(), min(log_hazards.max(), 3.5), 400)
    log_ages = np.log(unit.quantile(-np.expm1(-np.exp(grid))))
    place = np.minimum((log_hazards - grid[0]) / (grid[1] - grid[0]), grid.size - 1)  # np.interp would search for it
    cell = place.astype(int)
    ages = np.exp(log_ages[cell] + (place - cell) * np.diff(log_ages, append=0)[cell])
    return np.mean(ages / unit.quantile(lives.plotting_positions()[1])[:, None], axis=0)


def _unit_ages(nu: float, shares: Array) -> Array:
    """Return the quantiles of the DN law with mean 1. Many are interpolated, to within a millionth."""
    if shares.size < _FEWEST_INTERPOLATED:
        return DN(1, nu).quantile(shares)
    return np.exp(np.interp(special.ndtri(shares), _SCORES, _log_ages(nu)))


@lru_cache(maxsize=8)
def _log_ages(nu: float) -> Array:
    return np.log(DN(1, nu).quantile(special.ndtr(_SCORES)))


@lru_cache(maxsize=32)
def _exponentials(rows: int) -> Array:
    """Return rows of stratified unit exponential draws, each in its own seeded order."""
    draws = int(np.clip(600_000 / rows**2, 1500, 70_000))
    strata = -np.log1p(-(np.arange(draws) + 0.5) / draws)
    return np.random.default_rng(0).permuted(np.tile(strata, (rows, 1)), axis=1)
