"""What is known to be coming: assets that join or retire, changes in use, and the schedule of a component."""

import math
from dataclasses import dataclass, fields, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats

SCHEDULE_TOLERANCE = 0.2  # of the interval; a shop changes a part at the nearest convenient visit


@dataclass(frozen=True)
class Schedule:
    """A part is changed when it has run `use` in the clock's unit or been fitted `days`, whichever comes first.

    `as_kept` holds equally likely real ages at a change, in order and in intervals, where the log shows them; an
    infinite one is a change that is never made. A schedule that is `unlogged` has been kept without a record, so the
    logged failure rate already shows its effect.
    """

    use: float = math.inf
    days: float = math.inf
    source: Literal["log", "table", "typed"] = "table"
    as_kept: tuple[float, ...] = ()
    unlogged: bool = False

    def time_left(self, age: Array, chance: ArrayLike) -> Array:
        """Return a quantile of the time until a part of this `age` is changed, both in intervals.

        Without a record of how the schedule is kept, a part that is overdue is changed at once. With one, a part far
        older than any that was changed is evidently not on the schedule.
        """
        if not self.as_kept:
            return np.maximum(1 - age, 0) + np.zeros_like(chance)
        ages = np.array(self.as_kept)
        first = np.searchsorted(ages, age)
        drawn = ages[np.minimum(first + (ages.size - first) * floats(chance), ages.size - 1).astype(int)]
        return np.where(age > drawn + SCHEDULE_TOLERANCE, np.inf, np.maximum(drawn - age, 0))


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Each row is `count` assets of one asset number, in service from `begins` to `ends` days ahead.

    `pace` is their present use per day.
    """

    asset: Array
    count: Array
    begins: Array
    ends: Array
    pace: Array

    @classmethod
    def of(cls, asset: Array, count: ArrayLike, begins: ArrayLike, ends: ArrayLike, pace: ArrayLike) -> "Cohorts":
        """Make cohorts from columns, broadcasting single values to one for each row."""
        return cls(asset, *(np.zeros(asset.size) + floats(column) for column in (count, begins, ends, pace)))

    def __add__(self, other: "Cohorts") -> "Cohorts":
        return Cohorts(*(np.append(getattr(self, f.name), getattr(other, f.name)) for f in fields(self)))

    def __getitem__(self, rows: Array | slice) -> "Cohorts":
        return Cohorts(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Future:
    """The assets in service (`present`) and those that will join, among `size` asset numbers.

    Each of `use_steps` is (days ahead, factor), in order: from then on, use is that multiple of today's.
    """

    size: int
    present: Cohorts
    joining: Cohorts
    use_steps: tuple[tuple[float, float], ...] = ()

    def changes_within(self, days: float) -> bool:
        """Whether an asset joins or retires, or the use changes, in the next `days`."""
        return bool(self.joined_by(days) or self.retired_by(days) or any(day < days for day, _ in self.use_steps))

    def joined_by(self, days: float) -> int:
        """Count the assets that join in the next `days`."""
        return round(self.joining.count[self.joining.begins < days].sum())

    def retired_by(self, days: float) -> int:
        """Count the assets that retire in the next `days`."""
        return round(sum(cohorts.count[cohorts.ends < days].sum() for cohorts in (self.present, self.joining)))

    @property
    def without_joining(self) -> "Future":
        """The future of the assets that are in service today."""
        return replace(self, joining=self.joining[:0])

    def days_of_use(self, days: ArrayLike) -> Array:
        """Return how many days at today's pace give the use of the next `days`."""
        total, factor = floats(days), 1.0
        for day, new_factor in self.use_steps:
            total, factor = total + (new_factor - factor) * np.maximum(floats(days) - day, 0), new_factor
        return total

    def days_in_service(self, days: float) -> Array:
        """Return the asset-days in service in the next `days`, by asset number."""
        every = self.present + self.joining
        served = np.minimum(every.ends, days) - np.minimum(every.begins, days)
        return np.bincount(every.asset, every.count * served, self.size)

    def use(self, days: float) -> Array:
        """Return the use in the next `days` in the clock's unit, by asset number."""
        every = self.present + self.joining
        first, last = self.days_of_use(np.minimum([every.begins, every.ends], days))
        return np.bincount(every.asset, every.count * every.pace * (last - first), self.size)
