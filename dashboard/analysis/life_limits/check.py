"""What every kind of limit tells of an asset: where it stands today, and its chance of reaching the limit by a day."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from core.numerics.arrays import Array
from core.systems.asset_limits import (
    first_days,
)
from dashboard.analysis.life_limits.ages import REACH, oldest_age
from dashboard.analysis.life_limits.in_service import AssetsInService

_SOONEST = 1e-7  # of the time searched; sooner than this is today
_LONGEST_DAYS = 350_000  # about 950 years; a later date would overflow


class Band(NamedTuple):
    """An expected `value` and its range, each as assets × days."""

    value: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class LimitCheck(ABC):
    """One limit held against some `assets`. `limits` has each asset's own, in the terms of `value`."""

    assets: AssetsInService
    limits: Array
    steps: ClassVar[int] = 36  # days on which the chance is first computed

    @property
    @abstractmethod
    def value(self) -> Array:
        """The limited quantity today."""

    @property
    def reached(self) -> Array:
        return self.value >= self.limits

    @property
    @abstractmethod
    def day_reached(self) -> Array:
        """The day on which an asset that is past the limit got there; NaN if the record does not show it."""

    @abstractmethod
    def chance(self, days: Array) -> Array:
        """Return the chance of being at or past the limit so many `days` from today."""

    @abstractmethod
    def ahead(self, days: Array) -> Band:
        """Return the limited quantity so many `days` from today."""

    @property
    def shares(self) -> Array:
        """The chances at the low end of a range, its middle and its high end."""
        return 0.5 + self.assets.analysis.options.confidence * np.array([-0.5, 0, 0.5])

    def days_ahead(self) -> Array:
        """Return the days until the limit is reached with each of `shares`; NaN if beyond what can be claimed."""
        days, chances = self._grid
        found = first_days(self.chance, days, chances, self.shares)
        return np.where(found * self.assets.rates.pace[:, None] <= self._reach, found, np.nan)

    def chance_within(self, days: float) -> Array:
        """Return the chance of reaching the limit at some time within so many `days`."""
        grid, chances = self._grid
        return np.fmax(self.chance(np.array([days]))[:, 0], chances[:, grid < days].max(axis=1, initial=0))

    @cached_property
    def _reach(self) -> float:
        return REACH * oldest_age(self.assets.analysis)

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        longest = _LONGEST_DAYS if self.assets.analysis.as_of else self._reach
        days = np.geomspace(_SOONEST * longest, longest, self.steps)
        return days, np.nan_to_num(self.chance(days))
