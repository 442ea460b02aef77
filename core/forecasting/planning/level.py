"""The level: how many times as often as its age curve a component is failing.

It is a base that drifts, plus a swing that fades. Each period's count moves it as in the gamma–Poisson
model, and the move is shared between base and swing as in a Kalman filter (after West, Harrison and
Migon's dynamic generalised linear model). One filter runs for every age curve and every habit.
"""

from dataclasses import dataclass, fields
from itertools import product

import numpy as np
from scipy import special

from core.forecasting.planning.priors import Priors
from core.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class RateDynamics:
    """The ways in which a level might behave, each with its `chance`. `drift` is per day."""

    drift: Array
    swing: Array
    clump: Array
    chance: Array
    swing_days: float
    habit_days: float

    @classmethod
    def of(cls, priors: Priors, dated: bool) -> "RateDynamics":
        """Without a calendar, the level can only stand still."""
        still = [((0, 1), (0, 1), (1, 1))]
        values, chances = np.transpose(list(product(priors.drifts, priors.swings, priors.clumps)) if dated else still)
        drift, swing, clump = values
        chance = chances.prod(axis=0) / chances.prod(axis=0).sum()
        return cls(drift / 365, swing, clump, chance, priors.swing_days, priors.habit_days)

    def swing_over(self, days: float) -> Array:
        """The variance of a swing's average over so many days."""
        x = max(days / self.swing_days, 1e-4)
        return self.swing * 2 * (x + np.expm1(-x)) / x**2


@dataclass(frozen=True, eq=False)
class Level:
    """By curve and habit: the `base` and `present` levels, relative (co)variances, and the habit's weight."""

    habits: RateDynamics
    base: Array
    present: Array
    base_variance: Array
    swing_variance: Array
    covariance: Array
    weight: Array

    @classmethod
    def unknown(cls, habits: RateDynamics, curves: int) -> "Level":
        """As much as one failure would tell."""
        one = np.ones((curves, habits.chance.size))
        return cls(habits, one, one, one, one * habits.swing, one * 0, one * habits.chance)

    def __getitem__(self, curves: Array) -> "Level":
        return Level(self.habits, *(getattr(self, field.name)[curves] for field in fields(self)[1:]))

    @property
    def variance(self) -> Array:
        return self.base_variance + 2 * self.covariance + self.swing_variance

    def after(self, days: float, lasting: float) -> "Level":
        """The level so many `days` later, in a period `lasting` so long."""
        habits, kept = self.habits, np.exp(-days / self.habits.swing_days)
        return Level(
            habits,
            self.base,
            self.base + (self.present - self.base) * kept,
            self.base_variance + habits.drift * days,
            self.swing_variance * kept**2 + habits.swing_over(lasting) * (1 - kept**2),
            self.covariance * kept,
            habits.chance + (self.weight - habits.chance) * np.exp(-days / habits.habit_days),
        )

    def seeing(self, failures: float, expected: Array) -> tuple["Level", Array]:
        """The level after a period in which each curve `expected` so many failures, and their log scores."""
        clump, variance = self.habits.clump, self.variance
        mean = np.maximum(self.present * expected[:, None], 1e-9)
        scores = _log_chance(failures, mean, clump - 1 + variance * mean) * expected.any()
        best = scores.max(axis=1, keepdims=True)
        weight = self.weight * np.exp(scores - best)
        chance = weight.sum(axis=1, keepdims=True)
        move = (clump + variance * failures) / (clump + variance * mean)
        learnt = variance**2 * failures / (clump + variance * failures)
        share = (self.base_variance + self.covariance) / variance  # of a surprise, that falls to the base
        level = Level(
            self.habits,
            self.base * (1 + np.clip(share, 0, 1) * (move - 1)),
            self.present * move,
            self.base_variance - learnt * share**2,
            self.swing_variance - learnt * (1 - share) ** 2,
            self.covariance - learnt * share * (1 - share),
            weight / chance,
        )
        return level, (best + np.log(chance))[:, 0]

    def path(self, days: Array) -> Array:
        """By curve, the expected level between each of the ordered `days` ahead and the next."""
        base, present = (np.sum(self.weight * level, axis=1)[:, None] for level in (self.base, self.present))
        return base + (present - base) * self._kept(days)

    def over(self, days: float) -> tuple[Array, Array]:
        """The mean and relative variance of the average level over the next `days`."""
        kept = self._kept(np.array([0, days]))
        known = self.base_variance + 2 * self.covariance * kept + self.swing_variance * kept**2
        to_come = self.habits.drift * days / 3 + self.habits.swing_over(days) - self.habits.swing * kept**2
        return self.base + (self.present - self.base) * kept, known + np.maximum(to_come, 0)

    def _kept(self, days: Array) -> Array:
        """The share of the present swing left, on average, between each of the `days` and the next."""
        x = days / self.habits.swing_days
        return np.exp(-x[:-1]) * special.exprel(-np.diff(x))


def follow(habits: RateDynamics, days: Array, failures: Array, expected: Array) -> tuple[Level, Array]:
    """The level now, after periods of so many `days`; and how well each curve foretold each next period."""
    level, score = Level.unknown(habits, expected.shape[1]), np.zeros(expected.shape[1])
    gaps = (days + np.append(0, days[:-1])) / 2  # from the middle of one period to the middle of the next
    for gap, lasting, seen, due in zip(gaps, days, failures, expected, strict=True):
        level, gained = level.after(gap, lasting).seeing(seen, due)
        score += gained
    return level.after(days[-1] / 2, 0), score


def _log_chance(count: float, mean: Array, excess: Array) -> Array:
    """The negative binomial with variance mean × (1 + excess), but for a term in `count` alone."""
    size = mean / excess
    ways = special.gammaln(size + count) - special.gammaln(size)
    return ways + count * np.log(excess) - (size + count) * np.log1p(excess)
