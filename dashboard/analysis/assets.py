"""The assets of an analysis: their ages and use, by name."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats
from data.histories import ObservedAssets
from data.model.tables import Layout

_LOOKBACK_DAYS = 60_000  # over 160 years: before any asset entered service
_BISECTIONS = 20  # narrow the look-back to under a tenth of a day


class AssetTable(NamedTuple):
    """Results for the `named` assets in scope, indexed by name, and for the `unnamed` rest of the fleet, if any."""

    named: pd.DataFrame
    unnamed: pd.Series | None


@dataclass(frozen=True, eq=False)
class Assets:
    """The assets of an analysis.

    A per-asset array, here as in a `History`, has an entry for every asset in the files and one for all unnamed
    assets together. `tabulate` turns such arrays into tables by name, so callers need not know their order.
    """

    _observed: ObservedAssets

    @property
    def all_names(self) -> pd.Index:
        """Every asset name in the files, in or out of scope."""
        return self._observed.records.asset_names

    @cached_property
    def table(self) -> pd.DataFrame:
        """Each named asset in scope, with its `age`, recent `use_per_day` and whether it is `in_service`."""
        return self.tabulate(age=self.ages, use_per_day=self._observed.clock.pace, in_service=self.in_service).named

    @property
    def attributes(self) -> pd.DataFrame:
        """The attributes, such as depot or model, of each asset in `table`; "" where not given."""
        return self._observed.records.fleet.attributes.reindex(self.table.index).fillna("")

    @property
    def unnamed_count(self) -> int:
        """The number of assets that the fleet's size includes but no file names."""
        return round(self._observed.count[self._observed.records.unnamed])

    @property
    def in_scope(self) -> Array:
        """Per asset: whether it passes the filter and had entered service by the as-of date."""
        return self._observed.count > 0

    @property
    def in_service(self) -> Array:
        """Per asset: whether it is in scope and still runs. A life table lists lives, so it has no such assets."""
        has_assets = self._observed.records.fleet.layout is not Layout.LIFE_TABLE
        return self.in_scope & self._observed.in_service & has_assets

    @property
    def ages(self) -> Array:
        """Per asset: its age now, or when it left service; NaN if unknown."""
        return self._observed.ages

    def tabulate(self, **columns: ArrayLike) -> AssetTable:
        """Return per-asset arrays as a table of the named assets in scope, with the unnamed remainder apart."""
        records, table = self._observed.records, pd.DataFrame(columns)
        named = np.flatnonzero(self.in_scope & records.is_named)
        unnamed = table.iloc[records.unnamed].rename(None) if self.in_scope[records.unnamed] else None
        return AssetTable(table.iloc[named].set_axis(self.all_names[named]), unnamed)

    def ages_on(self, days: ArrayLike) -> Array:
        """Return each asset's age on each of `days`, as assets × days; NaN if unknown.

        Past ages are read from the asset's clock. After now, an asset in service ages at its recent use per day.
        """
        observed, days = self._observed, np.atleast_1d(floats(days))[:, None]
        numbers = np.arange(observed.count.size)
        recorded = self._recorded_age(numbers, np.minimum(days, observed.stop))
        ahead = np.maximum(days - observed.now, 0) * observed.clock.pace * self.in_service
        before_readings = (days < observed.start) & (self._recorded_age(numbers, self._long_ago) > 0)
        return np.where(before_readings, np.nan, np.maximum(recorded, 0) + ahead).T

    def day_of_age(self, age: ArrayLike) -> Array:
        """Return the day on which each asset reached or will reach `age`, which is one number or a per-asset array.

        NaN if the log has no dates, the asset's age is unknown, it was older when its readings begin, or it is idle
        or retired short of that age.
        """
        observed, age = self._observed, np.broadcast_to(floats(age), self.ages.shape)
        if not observed.as_of:
            return np.full(age.size, np.nan)
        remaining, pace = age - self.ages, observed.clock.pace
        days = observed.now + remaining / np.where(self.in_service & (pace > 0), pace, np.nan)
        reached = np.flatnonzero(remaining <= 0)
        days[reached] = self._past_day_of_age(reached, age[reached])
        return days

    @property
    def _long_ago(self) -> float:
        return self._observed.now - _LOOKBACK_DAYS

    def _recorded_age(self, numbers: Array, days: ArrayLike) -> Array:
        return self._observed.clock.at(numbers, days) - self._observed.meter_when_new[numbers]

    def _past_day_of_age(self, numbers: Array, age: Array) -> Array:
        """Find by bisection the day on which each of these assets reached its `age`."""
        clock, reading = self._observed.clock, self._observed.meter_when_new[numbers] + age
        early, late = np.full(numbers.size, self._long_ago), self._observed.stop[numbers]
        on_record = clock.at(numbers, early) < reading
        for _ in range(_BISECTIONS):
            middle = (early + late) / 2
            reached = clock.at(numbers, middle) >= reading
            early, late = np.where(reached, early, middle), np.where(reached, middle, late)
        return np.where(on_record, late, np.nan)
