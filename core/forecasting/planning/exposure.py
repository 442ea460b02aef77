"""A history as a table of exposure and failures by calendar period and age (a Lexis table).

Any age curve's expected failures are then a sum of hazard × exposure over the table, whatever the fleet's size.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.history import History, Known, Spans

# Recent weeks matter most to the level, so periods start at a week and each earlier one is 5% longer.
_PERIOD_GROWTH, _MOST_PERIODS = 1.05, 150
# A log is taken as reported in batches if its failures fall on so many days or more, all this far apart.
_FEWEST_BATCHES, _BATCH_GAP_DAYS = 3, 14
_CELLS_PER_DECADE = 48  # each age cell is 5% wider than the last, so a hazard is nearly constant within it
_DECADES_BELOW, _DECADES_ABOVE = 4, 3  # the grid's reach either side of the oldest age on record


class SpanKind(IntEnum):
    """What is known of a span's age, which decides the hazard that applies to it."""

    PART = 0  # the part's own age
    UNKNOWN_AGE = 1  # only the use since the records began, when the part was already in place
    POOLED = 2  # the age of several positions whose parts are not told apart
    SETTLED = 3  # nothing: pooled positions of unknown age, which fail at a constant rate


@dataclass(frozen=True, eq=False)
class AgeGrid:
    """Age cells with edges `ages`, evenly spaced in the logarithm after a first cell that starts at 0."""

    ages: Array

    @classmethod
    def around(cls, oldest: float) -> "AgeGrid":
        """Return a grid that reaches well below and above the age `oldest`."""
        steps = np.arange(-_DECADES_BELOW * _CELLS_PER_DECADE, _DECADES_ABOVE * _CELLS_PER_DECADE + 1)
        return cls(np.append(0, oldest * 10 ** (steps / _CELLS_PER_DECADE)))

    def cell_of(self, age: Array) -> Array:
        """Return each age's cell. Ages past the grid go in the last."""
        within = np.clip(age * (1 / self.ages[1]), 0.99, 0.99 * self.ages[-1] / self.ages[1])
        return (np.log(within) * (_CELLS_PER_DECADE / np.log(10)) + (1 - 1e-9)).astype(int)

    def locate(self, age: Array) -> tuple[Array, Array]:
        """Return each age's cell, and the fraction of the cell below it."""
        cell = self.cell_of(age)
        return cell, (age - self.ages[cell]) / np.diff(self.ages)[cell]

    def integral(self, rates: Array) -> Array:
        """Return the integral from 0 to each edge, for each row of `rates`, which are constant within a cell."""
        return np.cumsum(np.insert(rates * np.diff(self.ages), 0, 0, axis=1), axis=1)

    def limited_mean(self, hazards: Array) -> Array:
        """Return ∫ R(t) dt from 0 to each edge, for the survival function R of each row of `hazards`."""
        cumulative = self.integral(hazards)
        return self.integral(np.exp(-cumulative[:, :-1]) * special.exprel(-np.diff(cumulative)))

    def interpolate(self, curves: Array, age: Array) -> Array:
        """Return each row of `curves`, which is tabulated at the edges, at every `age`."""
        cell, fraction = self.locate(age)
        return curves[:, cell] * (1 - fraction) + curves[:, cell + 1] * fraction


@dataclass(frozen=True, eq=False)
class ExposureTable:
    """One component's exposure and failures.

    `days` and `failures` are by period, oldest first. `exposure` is by period, kind of span and age cell.
    `failures_by_age` is by kind of span and age cell.
    """

    days: Array
    grid: AgeGrid
    exposure: Array
    failures: Array
    failures_by_age: Array

    @classmethod
    def of(cls, history: History) -> "ExposureTable":
        """Tabulate a history. Failures at age 0 count in their period, but in no age cell."""
        spans, events = history.spans, history.events
        kind, age_origin = classify_spans(history, spans)
        edges, grid = _period_edges(history), AgeGrid.around(float(np.max(spans.exit - age_origin)))
        failures_by_age = np.zeros((len(SpanKind), grid.ages.size - 1))
        age = events.age - age_origin[events.span]
        np.add.at(failures_by_age, (kind[events.span], grid.cell_of(age)), events.count * (age > 0))
        failures = np.diff(history.failures_by(edges[1:-1]), prepend=0, append=history.failures)
        days, exposure = np.diff(edges), _tabulate_exposure(history, edges[1:-1], grid)
        batches = batch_days(history.events.day, history.failures)
        if batches.size and not failures[-1] and days[-1] < np.diff(batches).min() and exposure[:-1].any():
            exposure[-1] = 0  # the last period's failures have not been reported yet
        return cls(days, grid, exposure, failures, failures_by_age)

    @property
    def edges(self) -> Array:
        """The days from the start of the record that bound the periods."""
        return np.append(0, np.cumsum(self.days))

    @cached_property
    def exposure_by_age(self) -> Array:
        """The exposure of all periods, by kind of span and age cell."""
        return self.exposure.sum(axis=0)

    @cached_property
    def kinds(self) -> list[SpanKind]:
        """The kinds of span that have any exposure."""
        return [kind for kind in SpanKind if self.exposure_by_age[kind].any()]


def classify_spans(history: History, spans: Spans) -> tuple[Array, Array]:
    """Return each span's `SpanKind`, and the reading from which its age in the table counts.

    A part that was in place when the records began is taken for the asset's original one if, at the fleet's mean
    rate, the position would have had less than half a failure by then.
    """
    original = ~spans.settled & (spans.entry * history.failures < history.exposure / 2)
    unknown_age = (spans.known == Known.LATE) & ~original
    pooled_kind = np.where(spans.settled, SpanKind.SETTLED, SpanKind.POOLED)
    single_kind = np.where(unknown_age, SpanKind.UNKNOWN_AGE, SpanKind.PART)
    return np.where(spans.known == Known.POOLED, pooled_kind, single_kind), np.where(unknown_age, spans.entry, 0.0)


def _period_edges(history: History) -> Array:
    """Return the days that bound the periods: whole weeks back from now, or just after each batch of reports.

    A history without dates is one period.
    """
    if not history.dated:
        return np.zeros(2)
    weeks_back = history.now - 7 * np.cumsum(np.round(_PERIOD_GROWTH ** np.arange(_MOST_PERIODS)))
    cuts = weeks_back[weeks_back > history.first_day][::-1]
    if (batches := batch_days(history.events.day, history.failures)).size:
        batch_ends = batches[batches > history.first_day + _BATCH_GAP_DAYS] + 1
        cuts = np.union1d(batch_ends[np.maximum(np.searchsorted(batch_ends, cuts) - 1, 0)], batch_ends[-1:])
    return np.concatenate([[history.first_day], cuts[cuts < history.now], [history.now]])


def batch_days(failure_days: Array, failures: float) -> Array:
    """Return the days to which failures are dated if they come in batches, as in a monthly log; otherwise none."""
    days = np.unique(np.floor(failure_days))
    batched = _FEWEST_BATCHES <= days.size <= failures / 2 and np.diff(days).min() >= _BATCH_GAP_DAYS
    return days if batched else np.empty(0)


def _tabulate_exposure(history: History, cuts: Array, grid: AgeGrid) -> Array:
    """Return the exposure by period, kind of span and age cell, for periods that meet at the days `cuts`.

    A span's exposure in a period is that from age 0 to its age at the period's end, less that from age 0 to its
    age at the period's start. Those ages are its exit and entry, or its age on a cut that it runs across.
    """
    spans = history.spans
    kind, age_origin = classify_spans(history, spans)
    kinds, kind = np.unique(kind, return_inverse=True)
    cells = int(grid.cell_of(np.max(spans.exit - age_origin, keepdims=True))[0]) + 1
    totals = np.zeros((2, (cuts.size + 2) * kinds.size * cells))

    def enter(into: Array, period: Array, kind: Array, age: Array, count: Array) -> None:
        """Add the spans that reach `age` in a period to that age's cell, and their ages likewise."""
        slot = (period * kinds.size + kind) * cells + grid.cell_of(age)
        np.add.at(into[0], slot, count)
        np.add.at(into[1], slot, count * age)

    count = spans.count.astype(float)
    for span, cut, age in history.ages_in_blocks(cuts):
        enter(totals, cut + 1, kind[span], age - age_origin[span], count[span])
    totals = np.diff(totals.reshape(2, cuts.size + 2, -1), axis=1).reshape(2, -1)
    last_period = np.searchsorted(cuts, spans.end)
    first_period = np.minimum(np.searchsorted(cuts, spans.start, "right"), last_period)
    enter(totals, last_period, kind, spans.exit - age_origin, count)
    enter(totals, first_period, kind, spans.entry - age_origin, -count)

    ending, lived = totals.reshape(2, cuts.size + 1, kinds.size, cells)
    reaching = np.cumsum(ending[..., ::-1], axis=2)[..., ::-1]  # the spans that end in each cell or a later one
    widths = np.diff(grid.ages[: cells + 1])
    found = reaching * widths - (ending * grid.ages[1 : cells + 1] - lived)
    rounding_error = max(1e-9, 1e-12 * count.sum()) * widths
    exposure = np.zeros((cuts.size + 1, len(SpanKind), grid.ages.size - 1))
    exposure[:, kinds, :cells] = np.where(found > rounding_error, found, 0)
    return exposure
