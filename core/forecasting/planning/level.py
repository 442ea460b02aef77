"""The level: the ratio of a component's present failure rate to what an age curve predicts.

The level is a base that drifts (a random walk) plus a swing that fades (an Ornstein–Uhlenbeck process). Each
period's count updates it as in the gamma–Poisson model, and the update is shared between base and swing as in a
Kalman filter. This follows the dynamic generalised linear model of West, Harrison and Migon (1985).

How much the level drifts and swings is unknown, so one filter runs for every age curve and every regime.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy import special

from core.forecasting.planning.priors import Priors
from core.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class RateDynamics:
    """The regimes that a level may follow, one in each element of the arrays. See `Priors`; `drift` is per day."""

    drift: Array
    swing: Array
    dispersion: Array
    prior: Array
    swing_days: float
    regime_days: float

    @classmethod
    def of(cls, priors: Priors, dated: bool) -> "RateDynamics":
        """Return every combination of drift, swing and dispersion; without dates, only a fixed level."""
        fixed_level = [((0, 1), (0, 1), (1, 1))]
        regimes = list(product(priors.drifts, priors.swings, priors.clumps)) if dated else fixed_level
        (drift, swing, dispersion), probabilities = np.transpose(regimes)
        prior = probabilities.prod(axis=0)
        return cls(drift / 365, swing, dispersion, prior / prior.sum(), priors.swing_days, priors.habit_days)

    def swing_variance_over(self, days: float) -> Array:
        """Return the variance of the swing's average over `days`: swing × 2 (x − 1 + e⁻ˣ) / x², x in fading times."""
        x = max(days / self.swing_days, 1e-4)
        return self.swing * 2 * (x + np.expm1(-x)) / x**2


@dataclass(frozen=True, eq=False)
class Level:
    """The state of the filters. Each array has a row for each age curve and a column for each regime.

    `present` is the base plus the swing. The variances and their covariance are relative to the level squared.
    `weight` is the probability of each regime, given the curve.
    """

    dynamics: RateDynamics
    base: Array
    present: Array
    base_variance: Array
    swing_variance: Array
    covariance: Array
    weight: Array

    @classmethod
    def prior(cls, dynamics: RateDynamics, curves: int) -> "Level":
        """Return the prior: level 1, with the variance of a rate estimated from one failure."""
        ones = np.ones((curves, dynamics.prior.size))
        return cls(dynamics, ones, ones, ones, ones * dynamics.swing, np.zeros_like(ones), ones * dynamics.prior)

    def of_curves(self, rows: Array) -> "Level":
        """Return the state of some age curves only."""
        return Level(self.dynamics, *(array[rows] for array in self._arrays))

    def or_else(self, other: "Level", chance: float) -> "Level":
        """Return the state that is `other` with this `chance`, by listing the regimes of both."""
        first, second = replace(self, weight=self.weight * (1 - chance)), replace(other, weight=other.weight * chance)
        old = self.dynamics
        drift, swing, dispersion, prior = np.tile([old.drift, old.swing, old.dispersion, old.prior / 2], 2)
        dynamics = replace(old, drift=drift, swing=swing, dispersion=dispersion, prior=prior)
        return Level(dynamics, *map(np.hstack, zip(first._arrays, second._arrays, strict=True)))

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.base, self.present, self.base_variance, self.swing_variance, self.covariance, self.weight

    @property
    def variance(self) -> Array:
        """The relative variance of the present level."""
        return self.base_variance + 2 * self.covariance + self.swing_variance

    def predict(self, days: float, period_days: float) -> "Level":
        """Return the state `days` later, as the average over a period of `period_days`."""
        dynamics, left = self.dynamics, np.exp(-days / self.dynamics.swing_days)  # the share of the swing left
        return Level(
            dynamics,
            base=self.base,
            present=self.base + (self.present - self.base) * left,
            base_variance=self.base_variance + dynamics.drift * days,
            swing_variance=self.swing_variance * left**2 + dynamics.swing_variance_over(period_days) * (1 - left**2),
            covariance=self.covariance * left,
            weight=dynamics.prior + (self.weight - dynamics.prior) * np.exp(-days / dynamics.regime_days),
        )

    def update(self, failures: float, expected: Array, scatter: float = 0) -> tuple["Level", Array]:
        """Return the state after seeing a period's `failures`, and each curve's log likelihood of them.

        `expected` is each curve's count at level 1. With y failures, forecast μ, relative variance q and
        dispersion c, the level is multiplied by (c + q y) / (c + q μ). `scatter` is a relative variance of this
        period's own, which adds to the dispersion.
        """
        mean, variance = np.maximum(self.present * expected[:, None], 1e-9), self.variance
        dispersion = self.dynamics.dispersion + scatter * mean if scatter else self.dynamics.dispersion
        if expected.any():
            log_likelihood = _log_negative_binomial(failures, mean, dispersion - 1 + variance * mean)
        else:  # nothing ran, so the period is no evidence for any curve or regime
            log_likelihood = np.zeros_like(mean)
        best = log_likelihood.max(axis=1, keepdims=True)  # taken out so that exp cannot underflow
        weight = self.weight * np.exp(log_likelihood - best)
        total_weight = weight.sum(axis=1, keepdims=True)
        factor = (dispersion + variance * failures) / (dispersion + variance * mean)
        variance_removed = variance**2 * failures / (dispersion + variance * failures)
        gain = (self.base_variance + self.covariance) / variance  # the base's share of the update
        level = Level(
            self.dynamics,
            base=self.base * (1 + np.clip(gain, 0, 1) * (factor - 1)),
            present=self.present * factor,
            base_variance=self.base_variance - variance_removed * gain**2,
            swing_variance=self.swing_variance - variance_removed * (1 - gain) ** 2,
            covariance=self.covariance - variance_removed * gain * (1 - gain),
            weight=weight / total_weight,
        )
        return level, (best + np.log(total_weight))[:, 0]

    def with_lasting_fall(self, share: float) -> "Level":
        """Return the state in which this `share` of a downward swing has gone into the base, as a doubtful change."""
        fall = np.maximum(self.base - self.present, 0)
        base = self.base - share * fall
        return replace(self, base=base, base_variance=self.base_variance + (fall / (self.base + base)) ** 2)

    def means_between(self, days: Array) -> Array:
        """Return each curve's expected level between consecutive `days` ahead, averaged over the regimes."""
        base, present = (np.sum(self.weight * level, axis=1)[:, None] for level in (self.base, self.present))
        return base + (present - base) * self._swing_left(days)

    def moments_over(self, days: float, drift_share: float = 1) -> tuple[Array, Array]:
        """Return the mean and relative variance of the level's average over the next `days`, by curve and regime.

        Only `drift_share` of each regime's drift is taken to carry on.
        """
        dynamics, left = self.dynamics, self._swing_left(np.array([0, days]))
        of_the_present = self.base_variance + 2 * self.covariance * left + self.swing_variance * left**2
        # A random walk's average over a period has a third of the variance of its end.
        of_drift = drift_share * dynamics.drift * days / 3
        of_changes = of_drift + dynamics.swing_variance_over(days) - dynamics.swing * left**2
        return self.base + (self.present - self.base) * left, of_the_present + np.maximum(of_changes, 0)

    def _swing_left(self, days: Array) -> Array:
        """Return the mean share of the present swing that is left between consecutive `days` ahead."""
        x = days / self.dynamics.swing_days
        return np.exp(-x[:-1]) * special.exprel(-np.diff(x))


def filter_level(
    dynamics: RateDynamics, days: Array, failures: Array, expected: Array, scatter: Array | float = 0
) -> tuple[Level, Array]:
    """Run the filter through the past periods. Return the level now, and each curve's log likelihood of the counts.

    `days`, `failures` and `scatter` are by period. `expected` is by period and curve, at level 1.
    """
    curves = expected.shape[1]
    level, log_likelihood = Level.prior(dynamics, curves), np.zeros(curves)
    gaps = (days + np.append(0, days[:-1])) / 2  # from the middle of one period to the middle of the next
    for gap, period_days, *seen in zip(gaps, days, failures, expected, scatter + np.zeros(days.size), strict=True):
        level, of_period = level.predict(gap, period_days).update(*seen)
        log_likelihood += of_period
    return level.predict(days[-1] / 2, 0), log_likelihood


def _log_negative_binomial(count: float, mean: Array, excess: Array) -> Array:
    """Return the log probability of `count` when the variance is mean × (1 + excess), without the term −log count!."""
    size = mean / excess
    log_coefficient = special.gammaln(size + count) - special.gammaln(size)
    return log_coefficient + count * np.log(excess) - (size + count) * np.log1p(excess)
