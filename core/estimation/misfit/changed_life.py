"""The rival in which the parts fitted from some date on follow a new law."""

import math
from functools import cached_property

import numpy as np
from scipy import special

from core.estimation.misfit.comparisons import By
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.posterior import log_normal
from core.estimation.misfit.record import Record
from core.estimation.misfit.rival import SHAPE_PRIOR, Rival, columns
from core.numerics.arrays import Array

_SCALE_CHANGE = 1.0  # the prior deviation of the change in log scale: 90% within a factor of 5
_SHAPE_CHANGE = 0.3  # and in log shape: within a factor of 1.6
_FEWEST_LIVES = 8  # on each side of the date


class ChangedLife(Rival):
    """One Weibull law before a fitting date and another from it on.

    Its parameters are the level and log shape of each. The likelihood is averaged over all dates, which pays for
    the search and carries the doubt about the date into the draws.
    """

    code = "life_changed"
    by = By.DATE

    @classmethod
    def applies_to(cls, record: Record) -> bool:
        return _last_rows(record).size > 0

    @cached_property
    def _splits(self) -> tuple[Array, Array, Array]:
        """For each date, the last row before it, and the number and summed log age of the failures up to there."""
        rows, observed = _last_rows(self.record), self.record.observed
        return rows, np.cumsum(observed)[rows], np.cumsum(observed * self.log_age)[rows]

    def _by_date(self, points: Array) -> Array:
        """Return the log likelihood as [point, date]."""
        old, old_log_shape, new, new_log_shape = columns(points)
        old_shape, new_shape = np.exp(old_log_shape), np.exp(new_log_shape)
        _, failures, log_ages = self._splits
        before, after = self._expected(old, old_shape, new, new_shape)
        gained = failures * (old + old_log_shape - new - new_log_shape) + log_ages * (old_shape - new_shape)
        return self.log_hazards(new, new_shape)[:, None] + gained - before - after

    def _expected(self, old: Array, old_shape: Array, new: Array, new_shape: Array) -> tuple[Array, Array]:
        """Return the failures expected of the parts fitted before and after each date, as [point, date]."""
        rows = self._splits[0]
        before = np.cumsum(self.cumulative_hazard(old, old_shape), axis=1)[:, rows]
        return before, np.cumsum(self.cumulative_hazard(new, new_shape)[:, ::-1], axis=1)[:, -rows - 2]

    def log_likelihood(self, points: Array) -> Array:
        by_date = self._by_date(points)
        best = by_date.max(axis=1, keepdims=True)
        return best[:, 0] + np.log(np.exp(np.maximum(by_date - best, -50)).mean(axis=1))

    def log_prior(self, points: Array) -> Array:
        old, old_log_shape, new, new_log_shape = columns(points)
        old_shape, new_shape = np.exp(old_log_shape), np.exp(new_log_shape)
        others = (
            log_normal(old_log_shape, *SHAPE_PRIOR)
            + log_normal(new_log_shape, old_log_shape, _SHAPE_CHANGE)
            + log_normal(new / new_shape, old / old_shape, _SCALE_CHANGE)
            - new_log_shape
        )
        return self.log_scale_prior(old, old_shape) + others[:, 0]

    def starts(self) -> Array:
        log_shape = self.plain_starts()[:, 1:]
        level, shape = np.zeros_like(log_shape), np.exp(log_shape)
        failures = np.array([self._splits[1], self.record.failures - self._splits[1]])[:, None] + 0.5
        rates = failures / np.array(self._expected(level, shape, level, shape))
        date = special.xlogy(failures - 0.5, rates).sum(axis=0).argmax(axis=1)
        old, new = np.log(rates[:, np.arange(date.size), date])
        return np.column_stack([old, log_shape, new, log_shape])

    def laws_at(self, points: Array) -> WeibullMixtures:
        level, shape = points[:, -2], np.exp(points[:, -1])
        return WeibullMixtures.single(self.scale(level, shape), shape)

    @property
    def earlier(self) -> WeibullMixtures:
        """Draws of the law of the parts fitted before the date."""
        return self.laws_at(self.points[:, :2])

    @property
    def is_better(self) -> bool:
        """Whether fewer of the later parts have failed than the earlier law expects of them."""
        level, log_shape = columns(self.posterior.peak[None, :2])
        later = self.record.fitted >= self.day
        return bool(self.record.observed @ later < self.cumulative_hazard(level, np.exp(log_shape))[0] @ later)

    @cached_property
    def day(self) -> float:
        """The most likely first day of the new law."""
        row = self._splits[0][self._by_date(self.posterior.peak[None]).argmax()]
        return math.floor(self.record.fitted[row + 1])


def _last_rows(record: Record) -> Array:
    """Return the last row before each date at which the life may have changed."""
    rows = np.flatnonzero(np.diff(record.fitted) > 0)
    before = np.cumsum(record.count)[rows]
    return rows[np.minimum(before, record.count.sum() - before) >= _FEWEST_LIVES]
