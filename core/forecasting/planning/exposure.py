"""A history cut into calendar periods and cells of age, so that any age curve is quick to try on it."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.history import History, Known, Spans

_COARSE = 14  # days
_WIDENING = 1.05  # of each period over the next later one
_CELLS_PER_DECADE = 48
_DECADES_BELOW, _DECADES_ABOVE = 4, 3  # the oldest age seen


class SpanKind(IntEnum):
    """What a span's age stands for."""

    PART = 0  # the age of the part
    FOUND = 1  # how long a part of unknown age has been watched
    POOL = 2  # the age of positions whose parts are not told apart
    SETTLED = 3  # nothing: such positions, of unknown age


@dataclass(frozen=True, eq=False)
class AgeGrid:
    """Cells of age, evenly spaced in the logarithm after a first one that starts at 0."""

    ages: Array

    @classmethod
    def around(cls, oldest: float) -> "AgeGrid":
        steps = np.arange(-_DECADES_BELOW * _CELLS_PER_DECADE, _DECADES_ABOVE * _CELLS_PER_DECADE + 1)
        return cls(np.append(0, oldest * 10 ** (steps / _CELLS_PER_DECADE)))

    def locate(self, age: Array) -> tuple[Array, Array]:
        """The cell of each age, and how far through it that is. The last cell has no end."""
        steps = np.log10(np.maximum(age / self.ages[1], 0.99)) * _CELLS_PER_DECADE
        cell = np.minimum(np.ceil(steps - 1e-9).astype(int), self.ages.size - 2)
        return cell, (age - self.ages[cell]) / np.diff(self.ages)[cell]

    def integral(self, slopes: Array) -> Array:
        """The curves that start from 0 and have each row of `slopes` in the cells."""
        return np.cumsum(np.insert(slopes * np.diff(self.ages), 0, 0, axis=1), axis=1)

    def lived(self, hazards: Array) -> Array:
        """∫ R(t) dt from 0, for each row of `hazards`."""
        cumulative = self.integral(hazards)
        return self.integral(np.exp(-cumulative[:, :-1]) * special.exprel(-np.diff(cumulative)))

    def read(self, curves: Array, age: Array) -> Array:
        """Each row of `curves`, which is tabulated on the grid, at every `age`."""
        cell, through = self.locate(age)
        return curves[:, cell] * (1 - through) + curves[:, cell + 1] * through


@dataclass(frozen=True, eq=False)
class ExposureTable:
    """`exposure` is by period, kind and cell of age; `failures` by period; `failures_at` by kind and cell."""

    days: Array
    grid: AgeGrid
    exposure: Array
    failures: Array
    failures_at: Array

    @classmethod
    def of(cls, history: History) -> "ExposureTable":
        spans, events = history.spans, history.events
        kind, zero = kinds(history, spans)
        edges, grid = _edges(history), AgeGrid.around(float(np.max(spans.exit - zero)))
        failures_at = np.zeros((len(SpanKind), grid.ages.size - 1))
        age = events.age - zero[events.span]
        np.add.at(failures_at, (kind[events.span], grid.locate(age)[0]), events.count * (age > 0))
        failures = np.diff(history.failures_by(edges[1:-1]), prepend=0, append=history.failures)
        days, exposure = np.diff(edges), _exposure(history, edges[1:-1], grid)
        reports = _report_days(history)
        if reports.size and not failures[-1] and days[-1] < np.diff(reports).min() and exposure[:-1].any():
            exposure[-1] = 0  # its failures have not been reported yet
        return cls(days, grid, exposure, failures, failures_at)

    @cached_property
    def exposure_at(self) -> Array:
        """By kind and cell of age."""
        return self.exposure.sum(axis=0)

    @cached_property
    def kinds(self) -> list[SpanKind]:
        return [kind for kind in SpanKind if self.exposure_at[kind].any()]


def kinds(history: History, spans: Spans) -> tuple[Array, Array]:
    """The kind of each span, and the age of the span from which that kind's age counts.

    A part that the records found in place is taken for the original one if most of those were still there.
    """
    original = ~spans.settled & (spans.entry * history.failures < history.exposure / 2)
    found = (spans.known == Known.LATE) & ~original
    pooled = np.where(spans.settled, SpanKind.SETTLED, SpanKind.POOL)
    kind = np.where(spans.known == Known.POOLED, pooled, np.where(found, SpanKind.FOUND, SpanKind.PART))
    return kind, spans.entry * found


def _edges(history: History) -> Array:
    """Whole weeks back from now, in periods that widen into the past. Without dates there is one period."""
    if not history.dated:
        return np.zeros(2)
    back = history.now - 7 * np.cumsum(np.round(_WIDENING ** np.arange(150)))
    cuts = back[back > history.first_day][::-1]
    if (reports := _report_days(history)).size:
        later = reports[reports > history.first_day + _COARSE] + 1
        cuts = np.union1d(later[np.maximum(np.searchsorted(later, cuts) - 1, 0)], later[-1:])
    return np.concatenate([[history.first_day], cuts[cuts < history.now], [history.now]])


def _report_days(history: History) -> Array:
    """The days to which failures are dated, if they come in batches weeks apart, as in a monthly log."""
    days = np.unique(np.floor(history.events.day))
    batched = 3 <= days.size <= history.failures / 2 and np.diff(days).min() >= _COARSE
    return days if batched else np.empty(0)


def _exposure(history: History, cuts: Array, grid: AgeGrid) -> Array:
    spans = history.spans
    kind, zero = kinds(history, spans)
    every, shape = np.arange(kind.size), (cuts.size + 1, len(SpanKind), grid.ages.size - 1)

    def up_to(period: Array, span: Array, age: Array) -> Array:
        """The exposure of these spans, had each run from new to its `age`."""
        cell, through = grid.locate(age - zero[span])
        slot, count = (period * shape[1] + kind[span]) * shape[2] + cell, spans.count[span]
        ending, unused = (np.bincount(slot, w, np.prod(shape)).reshape(shape) for w in (count, count * (1 - through)))
        return (np.cumsum(ending[..., ::-1], axis=2)[..., ::-1] - unused) * np.diff(grid.ages)

    span, cut, age = history.ages_on(cuts)
    last = np.searchsorted(cuts, spans.end)
    first = np.minimum(np.searchsorted(cuts, spans.start, "right"), last)
    under_way = np.diff(up_to(cut, span, age), axis=0, prepend=0)
    exposure = up_to(last, every, spans.exit) - up_to(first, every, spans.entry) + under_way
    return np.where(exposure > 1e-9 * np.diff(grid.ages), exposure, 0)  # less is rounding error
