"""What happened to one component across the fleet, up to the as-of date."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from enum import IntEnum
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, ranges
from core.observations.clock import Clock
from core.observations.future import Schedule
from core.observations.lives import Lives

_BLOCK_ROWS = 15_000  # 120 kB an array


class Known(IntEnum):
    """What is known of the parts in a span."""

    LIFE = 0  # one part, from when it was fitted
    LATE = 1  # one part, fitted at some time before the records begin
    POOLED = 2  # several positions, without which of them each failure was in


@dataclass(frozen=True, eq=False)
class Spans:
    """Stretches of observation. Each row is `count` positions of an asset, from day `start` to day `end`.

    On a day between, the span's age is the asset's reading − origin, kept from `entry` to `exit`.
    That is the part's age in a LIFE, and otherwise the age since the positions were last known to be new.
    Where even that is unknown the span is `settled`, and its age counts from its start.
    """

    asset: Array
    count: Array
    known: Array
    settled: Array
    start: Array
    end: Array
    origin: Array
    entry: Array
    exit: Array
    failed: Array  # the span ended in a failure; never so when POOLED
    running: Array  # the span is in service at the as-of date

    @classmethod
    def of(
        cls,
        asset: Array,
        count: ArrayLike,
        start: ArrayLike,
        end: ArrayLike,
        origin: ArrayLike,
        entry: ArrayLike,
        exit_: ArrayLike,
        failed: ArrayLike,
        running: ArrayLike,
        known: ArrayLike = Known.LIFE,
        settled: ArrayLike = False,
    ) -> "Spans":
        """Make spans from columns, broadcasting single values to one for each row."""
        columns = (asset, count, known, settled, start, end, origin, entry, exit_, failed, running)
        return cls(*(np.broadcast_to(column, asset.shape) for column in columns))

    @classmethod
    def joined(cls, parts: list["Spans"]) -> "Spans":
        """Concatenate the rows of several `Spans`."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __getitem__(self, rows: Array) -> "Spans":
        return Spans(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Failures:
    """Each row is `count` failures in one span, at the span's `age`, in order of day."""

    span: Array
    day: Array
    age: Array
    count: Array


@dataclass(frozen=True, eq=False)
class History:
    """One component's spans and failures.

    `now` is the end of the as-of day. `meter_when_new` is each asset's reading when new, NaN if unknown. `replaced`
    tells that a failed part gives way to a new one, and `unbroken` that nothing else ever renews a position.
    `schedule` is the rule by which parts are changed before they fail, if there is one.
    """

    spans: Spans
    events: Failures
    clock: Clock
    meter_when_new: Array
    now: float
    quantity: int = 1
    dated: bool = True
    replaced: bool = True
    unbroken: bool = True
    schedule: Schedule | None = None

    @cached_property
    def failures(self) -> int:
        """The number of failures on record."""
        return round(self.events.count.sum())

    @cached_property
    def exposure(self) -> float:
        """The total usage of all positions while they were observed."""
        return float(np.sum(self.spans.count * (self.spans.exit - self.spans.entry)))

    @cached_property
    def running(self) -> Spans:
        """The spans in service at the as-of date."""
        return self.spans[self.spans.running]

    @property
    def first_day(self) -> float:
        """The day on which observation began."""
        return float(self.spans.start.min(initial=self.now))

    @cached_property
    def lives(self) -> Lives:
        """The lives whose length is known."""
        spans = self.spans[self.spans.known == Known.LIFE]
        return Lives.of(spans.exit, spans.failed, spans.entry, spans.count)

    @cached_property
    def all_lives_known(self) -> bool:
        """Whether every span follows one part from when it was fitted."""
        return bool(np.all(self.spans.known == Known.LIFE))

    def failures_by(self, days: Array) -> Array:
        """Count the failures before each of the ordered `days`; in a log without dates, up to and at each age."""
        side = np.searchsorted(self.events.day, days, "left" if self.dated else "right")
        return np.concatenate([[0], np.cumsum(self.events.count)])[side]

    def failures_between(self, begin: float, end: float) -> int:
        """Count the failures between two days."""
        return round(np.diff(self.failures_by(np.array([begin, end])))[0])

    def exposure_between(self, begin: float, end: float) -> float:
        """Return the exposure between two days."""
        return float(np.diff(self.exposure_by(np.array([begin, end])))[0])

    def exposure_by(self, days: Array) -> Array:
        """Return the exposure accumulated by each of the ordered `days`."""
        return self.accumulate(days, lambda _, age: age)

    def accumulate(self, days: Array, total: Callable[[Array, Array], Array]) -> Array:
        """Sum over all positions how much `total(span, age)` has grown by each of the ordered `days`."""
        spans, every = self.spans, np.arange(self.spans.count.size)
        at_entry = total(every, spans.entry)
        ended = np.searchsorted(days, spans.end)
        whole = np.bincount(ended, spans.count * (total(every, spans.exit) - at_entry), days.size + 1)
        part = np.zeros(days.size)
        for span, day, age in self.ages_in_blocks(days):
            part += np.bincount(day, spans.count[span] * (total(span, age) - at_entry[span]), days.size)
        return np.cumsum(whole)[:-1] + part

    def ages_on(self, days: Array) -> tuple[Array, Array, Array]:
        """Return all of `ages_in_blocks` at once."""
        span, day, age = map(np.concatenate, zip(*self.ages_in_blocks(days), strict=True))
        return span, day, age

    def ages_in_blocks(self, days: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Yield (span, index of the day, age) for each span under way on each of the ordered `days`.

        The rows come in blocks that are small enough to stay in the processor's cache.
        """
        spans = self.spans
        first, stop = np.searchsorted(days, spans.start, "right"), np.searchsorted(days, spans.end)
        rows = np.cumsum(np.maximum(stop - first, 0))
        ends = np.searchsorted(rows, np.arange(_BLOCK_ROWS, rows.max(initial=0), _BLOCK_ROWS))
        for begin, end in pairwise([0, *ends, rows.size]):
            span, day = ranges(first[begin:end], stop[begin:end])
            span += begin
            age = self.clock.at(spans.asset[span], days[day]) - spans.origin[span]
            yield span, day, np.minimum(np.maximum(age, spans.entry[span]), spans.exit[span])
