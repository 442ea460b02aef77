"""How far each asset had run by each day. Days are floats, counted from 1970."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats

_DAYS_APART = 2.0**18  # keeps the assets' readings apart on one line, so that one interpolation serves all


class Clock(Protocol):
    @property
    def pace(self) -> Array:
        """Each asset's recent use per day."""

    def at(self, asset: Array, day: ArrayLike) -> Array:
        """The reading of each asset on its day."""


@dataclass(frozen=True, eq=False)
class Calendar:
    """The clock where usage is unknown: the day itself. In a log without dates, "days" are meter readings."""

    pace: Array

    def at(self, asset: Array, day: ArrayLike) -> Array:
        return np.zeros(asset.shape) + floats(day)


@dataclass(frozen=True, eq=False)
class Meters:
    """Readings in order of asset and day, at least one for each asset. A meter stands still outside them."""

    asset: Array
    day: Array
    reading: Array
    pace: Array

    def at(self, asset: Array, day: ArrayLike) -> Array:
        line, first, last = self._line
        return np.interp(asset * _DAYS_APART + np.clip(floats(day), first[asset], last[asset]), line, self.reading)

    @cached_property
    def _line(self) -> tuple[Array, Array, Array]:
        starts = np.searchsorted(self.asset, np.arange(self.pace.size + 1))
        return self.asset * _DAYS_APART + self.day, self.day[starts[:-1]], self.day[starts[1:] - 1]
