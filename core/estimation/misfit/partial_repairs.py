"""The rival in which a repair leaves part of the position's age, as in `core.maintenance.repair`."""

import numpy as np
from scipy import special

from core.estimation.misfit.comparisons import By
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.posterior import log_normal
from core.estimation.misfit.record import Record
from core.estimation.misfit.rival import Rival, columns
from core.estimation.model_selection import Pattern
from core.numerics.arrays import Array

_DEPTH_PRIOR = (1.0, 2.5)  # of the depth's log odds: 90% between 0.04 and 0.99
_WEAR_PRIOR = (0.2, 1.0)  # of log(shape − 1): shapes from 1.2 to 7. Without wear, no repair could leave any
_FEWEST_REPEATS = 5  # failures after a repair, at a known age of the position


class PartialRepairs(Rival):
    """A Weibull law in which a life starts at the age depth × the position's use since it was new.

    Its parameters are the level, log(shape − 1) and the log odds of the depth.
    """

    code = "repairs_do_not_renew"
    by = By.REPAIRS

    @classmethod
    def applies_to(cls, record: Record) -> bool:
        repeats = record.observed * (record.repairs > 0)
        return bool(repeats @ record.worn_known >= max(_FEWEST_REPEATS, repeats.sum() / 2))

    def _terms(self, shape: Array, depth: Array) -> tuple[Array, Array]:
        """Return the failures expected at level 0, and the sum of the log ages at the failures."""
        record = self.record
        left = depth * record.worn + 1e-100
        start, end = np.log((left + record.entry) / self.typical_age), np.log((left + record.age) / self.typical_age)
        return (np.exp(shape * end) - np.exp(np.maximum(shape * start, -600))) @ record.count, end @ record.observed

    def log_likelihood(self, points: Array) -> Array:
        level, wear, odds = self._natural(points)
        shape = 1 + np.exp(wear)
        expected, log_ages = self._terms(shape, special.expit(odds))
        return self.log_hazards(level, shape) + (shape[:, 0] - 1) * log_ages - np.exp(level[:, 0]) * expected

    def log_prior(self, points: Array) -> Array:
        level, wear, odds = self._natural(points)
        others = log_normal(wear, *_WEAR_PRIOR) + log_normal(odds, *_DEPTH_PRIOR)
        return self.log_scale_prior(level, 1 + np.exp(wear)) + others[:, 0]

    def _natural(self, points: Array) -> tuple[Array, Array, Array]:
        """Return the columns, with the level moved from the typical age of a repaired position to that of a life.

        The search runs on the former, which the record fixes whatever the depth.
        """
        level, wear, odds = columns(points)
        worn = self.record.observed @ self.record.worn / self.record.failures / self.typical_age
        return level - np.exp(wear) * np.log1p(special.expit(odds) * worn), wear, odds

    def starts(self) -> Array:
        points = np.array([[0, wear, odds] for wear in (-1.5, 0, 1) for odds in (-3, -1, 2)], dtype=float)
        level, wear, odds = self._natural(points)
        expected, _ = self._terms(1 + np.exp(wear), special.expit(odds))
        points[:, 0] = np.log(self.record.failures / expected) - level[:, 0]
        return points

    def laws_at(self, points: Array) -> WeibullMixtures:
        level, wear, odds = (column[:, 0] for column in self._natural(points))
        shape = 1 + np.exp(wear)
        return WeibullMixtures.single(self.scale(level, shape), shape, special.expit(odds))

    @property
    def pattern(self) -> Pattern:
        return Pattern.WEARS_OUT

    @property
    def depth(self) -> float:
        """The share of its age that a repair leaves."""
        return float(np.median(self.draws.depth))
