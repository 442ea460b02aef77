"""What the rivals share: Weibull lives with common priors, and a weight against the plain families."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar

import numpy as np

from core.estimation.misfit.comparisons import By
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.posterior import ParameterPosterior, log_normal
from core.estimation.misfit.record import Record
from core.estimation.model_selection import Pattern
from core.numerics.arrays import Array

DRAWS = 400
SHAPE_PRIOR = (0.5, 0.8)  # of the log shape: 90% of shapes lie between 0.45 and 6
_SCALE_DOUBT = 2.0  # of the log scale, about the exposure per failure: a factor of 27 either way
_FLAT = (0.95, 1.05)  # a trend with age is named if the shape very probably lies outside this range
_PRIOR_ODDS = 0.1  # of each rival against the plain families together


class WeibullLives(ABC):
    """A model of a record in which lives are Weibull.

    A law's parameters are its `level`, the log cumulative hazard at the typical age of failure, and its log shape.
    The record shows these two almost independently, which it does not the scale and the shape. Methods that take
    them take columns [point, 1].
    """

    def __init__(self, record: Record) -> None:
        self.record = record
        self.typical_age = math.exp(record.observed @ np.log(record.age) / record.failures)
        self.log_age = np.log(record.age / self.typical_age)
        self._late = np.flatnonzero(record.entry > 0)

    @abstractmethod
    def log_likelihood(self, points: Array) -> Array:
        """Return the log likelihood of the log ages at each point."""

    @abstractmethod
    def log_prior(self, points: Array) -> Array:
        """Return the log prior density at each point."""

    @abstractmethod
    def starts(self) -> Array:
        """Return points from the best of which to search for the peak."""

    @cached_property
    def posterior(self) -> ParameterPosterior:
        """The posterior of the parameters."""
        return ParameterPosterior.climbed(
            lambda points: self.log_likelihood(points) + self.log_prior(points), self.starts()
        )

    def cumulative_hazard(self, level: Array, shape: Array) -> Array:
        """Return the failures expected in each row, as [point, row]."""
        hazard = np.exp(level + shape * self.log_age)
        hazard[:, self._late] -= np.exp(level + shape * np.log(self.record.entry[self._late] / self.typical_age))
        return hazard * self.record.count

    def log_hazards(self, level: Array, shape: Array) -> Array:
        """Return the sum of log(age × hazard) at the failures, whose log ages about the typical one sum to 0."""
        return self.record.failures * (level + np.log(shape))[:, 0]

    def log_scale_prior(self, level: Array, shape: Array) -> Array:
        """Return the log prior density of the level, from that of the log scale."""
        usual = math.log(self.record.lives.exposure / self.record.failures / self.typical_age)
        return (log_normal(-level / shape, usual, _SCALE_DOUBT) - np.log(shape))[:, 0]

    def scale(self, level: Array, shape: Array) -> Array:
        """Return the Weibull scale, in the record's unit."""
        return self.typical_age * np.exp(-level / shape)

    def plain_starts(self) -> Array:
        """Return (level, log shape) for a few shapes, each with the level that expects the failures seen."""
        shape = np.array([[0.5], [1], [2], [4]])
        expected = self.cumulative_hazard(np.zeros_like(shape), shape).sum(axis=1, keepdims=True)
        return np.log(np.hstack([self.record.failures / expected, shape]))


class Rival(WeibullLives):
    """An explanation of one kind of misfit. `code` names its finding, and `by` the comparison that suggests it."""

    code: ClassVar[str]
    by: ClassVar[By]

    def __init__(self, record: Record, plain_evidence: float) -> None:
        super().__init__(record)
        self._plain_evidence = plain_evidence

    @classmethod
    def applies_to(cls, record: Record) -> bool:
        """Tell whether the record holds what this rival needs."""
        return True

    @abstractmethod
    def laws_at(self, points: Array) -> WeibullMixtures:
        """Return the law of a new part fitted today, at each point."""

    @property
    def log_odds(self) -> float:
        """The log posterior odds of this rival against the plain families together."""
        return self.posterior.log_integral - self._plain_evidence + math.log(_PRIOR_ODDS)

    @property
    def is_distinct(self) -> bool:
        """Whether the fit shows what this rival is named for, and not some other departure that it can mimic."""
        return True

    @cached_property
    def points(self) -> Array:
        """Equally likely draws of the parameters."""
        return self.posterior.draw(DRAWS)

    @cached_property
    def draws(self) -> WeibullMixtures:
        """Equally likely laws of a new part fitted today."""
        return self.laws_at(self.points)

    @property
    def shape_pattern(self) -> Pattern:
        """How the failure rate of the main law changes with age."""
        low, high = np.quantile(self.draws.shape[:, -1], [0.05, 0.95])
        return Pattern.WEARS_OUT if low > _FLAT[1] else Pattern.EARLY if high < _FLAT[0] else Pattern.RANDOM

    @property
    def pattern(self) -> Pattern:
        """The pattern of the failures, if this rival is right."""
        return self.shape_pattern


def columns(points: Array) -> Array:
    """Split points [point, parameter] into one column [point, 1] for each parameter."""
    return points.T[..., None]
