"""The rival in which a share of the parts fails early, and the rest follow a law of their own."""

import numpy as np
from scipy import special

from core.estimation.misfit.comparisons import By
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.posterior import log_normal
from core.estimation.misfit.rival import Rival, columns
from core.estimation.model_selection import Pattern
from core.numerics.arrays import Array

_SHARE_PRIOR = (-1.7, 1.2)  # of the early share's log odds: 90% between 2% and 57%
_EARLINESS_PRIOR = (-3.0, 1.3)  # of the log of the early scale over the main one: from 1/170 to 0.4
_EARLY_SHAPE_PRIOR = (0.0, 0.5)  # of the log shape: from 0.45 to 2.3
_MAIN_SHAPE_PRIOR = (0.8, 0.7)  # from 0.7 to 7
_LATEST_EARLY = 1 / 3  # of the main scale; a later group of failures only bends the law


class EarlyFailures(Rival):
    """A mixture of two Weibull laws.

    Its parameters are the main law's level and log shape, the early law's log scale and log shape, and the log odds
    of the early share.
    """

    code = "early_failures"
    by = By.AGE

    def log_likelihood(self, points: Array) -> Array:
        level, log_shape, log_early, log_early_shape, odds = columns(points)
        shape, early_shape, record = np.exp(log_shape), np.exp(log_early_shape), self.record
        share = special.expit(odds)

        def chance(log_age: Array, failed: bool) -> Array:
            """Return the log density at failures, or else the log chance of surviving."""
            main, early = np.exp(level + shape * log_age), np.exp(early_shape * (log_age - log_early))
            of_main, of_early = (1 - share) * np.exp(-main), share * np.exp(-early)
            total = of_main * shape * main + of_early * early_shape * early if failed else of_main + of_early
            return np.log(total + 1e-300)

        failed, late = record.failed, record.entry > 0
        return (
            chance(self.log_age[failed], True) @ record.count[failed]
            + chance(self.log_age[~failed], False) @ record.count[~failed]
            - chance(np.log(record.entry[late] / self.typical_age), False) @ record.count[late]
        )

    def log_prior(self, points: Array) -> Array:
        level, log_shape, log_early, log_early_shape, odds = columns(points)
        shape = np.exp(log_shape)
        others = (
            log_normal(log_shape, *_MAIN_SHAPE_PRIOR)
            + log_normal(log_early + level / shape, *_EARLINESS_PRIOR)
            + log_normal(log_early_shape, *_EARLY_SHAPE_PRIOR)
            + log_normal(odds, *_SHARE_PRIOR)
        )
        return self.log_scale_prior(level, shape) + others[:, 0]

    def starts(self) -> Array:
        record, points = self.record, []
        for early in (0.1, 0.3, 0.6):  # of the failures
            log_early = np.quantile(self.log_age[record.failed], 0.6 * early)
            odds = special.logit(early * record.failures / record.count.sum())
            points += [[level + np.log1p(-early), shape, log_early, 0, odds] for level, shape in self.plain_starts()]
        return np.array(points)

    def laws_at(self, points: Array) -> WeibullMixtures:
        level, log_shape, log_early, log_early_shape, odds = columns(points)
        scale = np.hstack([self.typical_age * np.exp(log_early), self.scale(level, np.exp(log_shape))])
        shape = np.exp(np.hstack([log_early_shape, log_shape]))
        return WeibullMixtures(special.expit(np.hstack([odds, -odds])), scale, shape, np.zeros(len(points)))

    @property
    def is_distinct(self) -> bool:
        early, main = self.laws_at(self.posterior.peak[None]).scale[0]
        return bool(early < _LATEST_EARLY * main)

    @property
    def early_share(self) -> float:
        """The share of the parts that fail early."""
        return float(np.median(self.draws.share[:, 0]))

    @property
    def early_age(self) -> float:
        """The age by which four in five of the early failures have come."""
        return float(np.median(self.draws.scale[:, 0] * np.log(5) ** (1 / self.draws.shape[:, 0])))

    @property
    def rest_wear_out(self) -> bool:
        """Whether the other parts very probably wear out."""
        return self.shape_pattern is Pattern.WEARS_OUT

    @property
    def pattern(self) -> Pattern:
        return Pattern.EARLY
