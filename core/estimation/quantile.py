"""The quantile method: mean life from the first few failures, given the scatter ν of the DN law."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.distributions.laws import DN
from core.numerics.arrays import Array
from core.observations.lives import Lives

DEFAULT_NU = 0.8
SCENARIOS = (np.arange(41) + 0.5) / 41  # equally likely points of an estimate's distribution

_MOST_SIMULATED = 120  # failures; past it the estimate is as good as lognormal


@dataclass(frozen=True, eq=False)
class QuantileEstimate:
    """With no failures only `low` exists, as a one-sided bound. `scenarios` are equally likely mean lives."""

    mttf: float | None
    nu: float
    low: float | None
    high: float | None
    scenarios: Array

    @property
    def law(self) -> DN | None:
        return DN(self.mttf, self.nu) if self.mttf else None


def quantile_mttf(lives: Lives, nu: float = DEFAULT_NU) -> float:
    """Mean life from the failures so far, given the scatter `nu` of the DN law."""
    if not lives.failures:
        raise ValueError("The quantile method needs at least one failure.")
    ages, failed_share = lives.plotting_positions()
    return float(np.mean(ages / DN(mean=1, nu=nu).quantile(failed_share)))


def quantile_estimate(lives: Lives, nu: float = DEFAULT_NU, confidence: float = 0.9) -> QuantileEstimate:
    """The quantile method's mean life with its two-sided interval."""
    mttf = quantile_mttf(lives, nu)
    shares = np.concatenate([[(1 + confidence) / 2, (1 - confidence) / 2], SCENARIOS])
    low, high, *scenarios = mttf / ratio_quantiles(lives, nu, shares)
    return QuantileEstimate(mttf, nu, min(float(low), mttf), max(float(high), mttf), np.sort(scenarios))


def ratio_quantiles(lives: Lives, nu: float, shares: Array) -> Array:
    """Quantiles of estimate / true mean, for lives with these risk sets."""
    if lives.failures <= _MOST_SIMULATED:
        return np.quantile(simulated_ratios(lives, nu), shares)
    unit, at_risk = DN(1, nu), lives.risk_sets[1]
    x = unit.quantile(lives.plotting_positions()[1])
    # A change in the cumulative hazard moves failure k's ratio by 1/(x·hazard), and E_j moves all k ≥ j.
    pull = np.cumsum((1 / (x * unit.hazard(x)))[::-1])[::-1] / x.size
    return np.exp(np.linalg.norm(pull / at_risk) * special.ndtri(shares))


def simulated_ratios(lives: Lives, nu: float) -> Array:
    """Draws of estimate / true mean: the cumulative hazard at failure k is Σ E_j / r_j, E_j exponential."""
    unit, at_risk = DN(1, nu), lives.risk_sets[1]
    draws = int(np.clip(600_000 / at_risk.size**2, 1500, 70_000))
    strata = -np.log1p(-(np.arange(draws) + 0.5) / draws)
    exponentials = np.random.default_rng(0).permuted(np.tile(strata, (at_risk.size, 1)), axis=1)
    log_hazards = np.log(np.cumsum(exponentials / at_risk[:, None], axis=0))
    grid = np.linspace(log_hazards.min(), min(log_hazards.max(), 3.5), 400)
    ages = np.exp(np.interp(log_hazards, grid, np.log(unit.quantile(-np.expm1(-np.exp(grid))))))
    return np.mean(ages / unit.quantile(lives.plotting_positions()[1])[:, None], axis=0)
