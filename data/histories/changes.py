"""The changes to come: the dates ahead in the assets table, and the plan that the user types."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from core.numerics.arrays import Array
from core.observations.future import Cohorts, Future, Schedule
from data.histories.observed_assets import ObservedAssets
from data.model.days import end_of, start_of
from data.model.tables import Layout, fold


class Addition(NamedTuple):
    """A `number` of new assets that enter service on a `day`; None is at once."""

    number: int
    day: date | None = None


class Retirement(NamedTuple):
    """An asset's name, or a number of the oldest assets, whose last `day` in service this is; None is today."""

    which: str | int
    day: date | None = None


class UseChange(NamedTuple):
    """From a `day` on, every asset gets this `percent` of today's use; None is at once."""

    percent: float
    day: date | None = None


class ChangeInterval(NamedTuple):
    """A `component` is changed after an `amount` of days, or else of the clock's unit. An amount of 0 is never."""

    component: str
    amount: float
    in_days: bool


@dataclass(frozen=True)
class Changes:
    """A typed plan. A change dated on or before the as-of date belongs to the records, and is not applied."""

    additions: tuple[Addition, ...] = ()
    retirements: tuple[Retirement, ...] = ()
    use: tuple[UseChange, ...] = ()
    intervals: tuple[ChangeInterval, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.additions or self.retirements or self.use or self.intervals)

    def applicable(self, observed: ObservedAssets) -> "Changes":
        """Return the changes that can apply to these assets.

        New assets have no attributes, so a filter leaves them out. A life table has no assets, and replaces no parts.
        """

        def ahead(day: date | None) -> bool:
            return day is None or bool(observed.as_of and day > observed.as_of)

        has_assets = observed.records.fleet.layout is not Layout.LIFE_TABLE
        counts_days = observed.as_of or observed.unit == "days"
        return Changes(
            tuple(item for item in self.additions if ahead(item.day) and has_assets and not observed.scope.filtered),
            tuple(item for item in self.retirements if ahead(item.day) and has_assets),
            tuple(item for item in self.use if ahead(item.day)),
            tuple(item for item in self.intervals if has_assets and (counts_days or not item.in_days)),
        )

    def affecting(self, component: str) -> "Changes":
        """Return the changes to the fleet, with only the last interval typed for this component."""
        return replace(self, intervals=tuple(i for i in self.intervals if fold(i.component) == fold(component))[-1:])


NO_CHANGES = Changes()


def typed_schedule(interval: ChangeInterval, observed: ObservedAssets) -> Schedule | None:
    """Return the schedule of a typed interval."""
    if not interval.amount:
        return None
    if observed.as_of and (interval.in_days or observed.unit == "days"):
        return Schedule(days=interval.amount, source="typed")
    return Schedule(interval.amount, source="typed")


def future_of(observed: ObservedAssets, changes: Changes = NO_CHANGES) -> Future:
    """Return the future of the observed assets, with `changes` that are applicable to them.

    The assets table's dates after the as-of date are plans only if no record is later than that date. Otherwise they
    may be hindsight, which a look at an earlier date must not use.
    """
    changes = replace(changes, intervals=())
    if changes not in observed.futures:
        observed.futures[changes] = _future(observed, changes)
    return observed.futures[changes]


def _future(observed: ObservedAssets, changes: Changes) -> Future:
    records, now = observed.records, observed.now
    entered, retired = records.listed["in_service"].to_numpy(), records.listed["retired"].to_numpy()
    planned = bool(observed.as_of) and now >= records.latest
    ends = np.where(planned & np.isfinite(retired), np.maximum(np.floor(retired) + 1 - now, 0), np.inf)
    serving = np.flatnonzero(observed.in_service & (observed.count > 0))
    present = Cohorts.of(serving, observed.count[serving], 0, ends[serving], observed.clock.pace[serving])
    pace = np.average(present.pace, weights=present.count) if serving.size else observed.clock.pace.mean()

    chosen = records.chosen(observed.scope.group, observed.scope.only)
    listed = np.flatnonzero(planned & chosen & (entered >= now) & (ends > entered - now))
    joining = Cohorts.of(listed, 1, entered[listed] - now, ends[listed], pace)
    for number, day in changes.additions:
        joining += Cohorts.of(np.array([records.unnamed]), number, start_of(day) - now if day else 0, np.inf, pace)

    # Named assets go first, so that a number of the oldest is taken from the others.
    for which, day in sorted(changes.retirements, key=lambda item: (isinstance(item.which, int), item.day or date.min)):
        last_day = end_of(day) - now if day else 0.0
        if isinstance(which, int):
            numbers, counts = _oldest(observed, ends, present, which, last_day)
        else:
            numbers = np.flatnonzero(records.asset_names.map(fold) == fold(which))
            counts = np.ones(numbers.size)
        ends[numbers[numbers != records.unnamed]] = np.minimum(ends[numbers[numbers != records.unnamed]], last_day)
        present = _retiring(present, records.unnamed, ends, counts[numbers == records.unnamed].sum(), last_day)
    joining = replace(joining, ends=np.maximum(ends[joining.asset], joining.begins))

    steps = {start_of(day) - now if day else 0.0: percent / 100 for percent, day in changes.use}
    return Future(records.size, present, joining[joining.ends > joining.begins], tuple(sorted(steps.items())))


def _oldest(observed: ObservedAssets, ends: Array, present: Cohorts, number: int, day: float) -> tuple[Array, Array]:
    """Return the fleet's `number` oldest assets that would outlast `day`, as asset numbers and how many of each.

    They are chosen without regard to a filter, so that the parts of a fleet add up to it.
    """
    records = observed.records
    count = observed.count
    if observed.scope.filtered:
        count = observed.scope.unfiltered.counts(records, records.named_by(observed.now))
    count = count * observed.in_service * (ends > day)
    if not observed.scope.filtered:
        count[records.unnamed] = present.count @ ((present.asset == records.unnamed) & np.isinf(present.ends))
    order = np.argsort(-np.nan_to_num(observed.ages, nan=-1), kind="stable")
    taken = np.diff(np.minimum(np.cumsum(count[order]), number), prepend=0)
    return order[taken > 0], taken[taken > 0]


def _retiring(present: Cohorts, unnamed: int, ends: Array, of_unnamed: float, day: float) -> Cohorts:
    """Return the cohorts with the named assets' `ends`, and with a number `of_unnamed` assets that retire on `day`."""
    present = replace(present, ends=np.minimum(present.ends, ends[present.asset]))
    rest = (present.asset == unnamed) & np.isinf(present.ends)
    if not (of_unnamed and rest.any()):
        return present
    leaving = Cohorts.of(present.asset[rest], of_unnamed, 0, day, present.pace[rest])
    both = replace(present, count=present.count - of_unnamed * rest) + leaving
    return both[both.count > 0]
