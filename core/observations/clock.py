"""Clocks, which give each asset's usage on any day. Days are floats, counted from 1970."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats

_DAYS_APART = 2.0**18  # an offset between assets longer than any record, so that one np.interp serves them all


class Clock(Protocol):
    """The usage of each asset against the calendar."""

    @property
    def pace(self) -> Array:
        """Each asset's recent use per day."""

    def at(self, asset: Array, day: ArrayLike) -> Array:
        """Return the reading of each asset on its day."""


@dataclass(frozen=True, eq=False)
class Calendar:
    """A clock whose reading is the day itself, for unknown usage. In a log without dates, "days" are readings."""

    pace: Array

    def at(self, asset: Array, day: ArrayLike) -> Array:
        return np.zeros(asset.shape) + floats(day)


@dataclass(frozen=True, eq=False)
class Meters:
    """A clock that interpolates meter readings, and stays constant before the first and after the last.

    The readings are in order of asset and day, with at least one for each asset.
    """

    asset: Array
    day: Array
    reading: Array
    pace: Array

    def at(self, asset: Array, day: ArrayLike) -> Array:
        axis, first, last = self._axis
        return np.interp(asset * _DAYS_APART + np.clip(floats(day), first[asset], last[asset]), axis, self.reading)

    @cached_property
    def _axis(self) -> tuple[Array, Array, Array]:
        """The readings' days on one axis, offset by asset, and each asset's first and last day."""
        starts = np.searchsorted(self.asset, np.arange(self.pace.size + 1))
        return self.asset * _DAYS_APART + self.day, self.day[starts[:-1]], self.day[starts[1:] - 1]
