"""The named assets in service, with their records and their own failure rates."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from core.forecasting.asset_rates import AssetRates
from core.numerics.arrays import Array
from dashboard.analysis.asset_costs import AssetCosts, asset_costs
from dashboard.analysis.asset_forecasts import asset_rates, failure_log
from dashboard.analysis.fleet import Analysis


@dataclass(frozen=True, eq=False)
class AssetsInService:
    """Some of the named assets in service. Each has a row, and `numbers` is its place in per-asset arrays.

    `failures` has the columns of `failure_log`, for these rows.
    """

    analysis: Analysis
    names: pd.Index
    numbers: Array
    rates: AssetRates
    failures: pd.DataFrame

    @classmethod
    def of(cls, analysis: Analysis) -> "AssetsInService":
        """Return all the named assets in service."""
        table = analysis.assets.table
        names = table.index[table["in_service"]]
        numbers = analysis.assets.all_names.get_indexer(names)
        return cls(analysis, names, numbers, asset_rates(analysis), failure_log(analysis))

    def __getitem__(self, rows: Array) -> "AssetsInService":
        """Return the assets in `rows`, which must rise."""
        failures = self.failures[self.failures["row"].isin(rows)]
        failures = failures.assign(row=np.searchsorted(rows, failures["row"]))
        return replace(
            self, names=self.names[rows], numbers=self.numbers[rows], rates=self.rates[rows], failures=failures
        )

    @cached_property
    def costs(self) -> AssetCosts | None:
        """These assets' costs; None if neither the log nor a typed price gives any."""
        costs = asset_costs(self.analysis)
        return costs[self.numbers] if costs else None

    @cached_property
    def start(self) -> Array:
        """The day on which each asset's record begins."""
        return self.analysis.observed.start[self.numbers]

    @cached_property
    def today(self) -> Array:
        """The day from which each asset's forecast runs; in a log without dates, its own reading."""
        observed = self.analysis.observed
        return np.full(self.numbers.size, observed.now) if observed.as_of else observed.stop[self.numbers]

    def ages_ahead(self, days: Array) -> Array:
        """Return each asset's age so many `days` from today, at its recent use per day."""
        return self.rates.age[:, None] + self.rates.pace[:, None] * days

    def readings_on(self, days: Array) -> Array:
        """Return each asset's reading on past `days` (assets × any number)."""
        return self.analysis.observed.clock.at(self.numbers[:, None], days)

    def ages_on(self, days: Array) -> Array:
        """Return each asset's age on past `days` (assets × any number); NaN if unknown."""
        return self.readings_on(days) - self.analysis.observed.meter_when_new[self.numbers, None]
