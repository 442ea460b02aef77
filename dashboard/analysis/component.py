"""One component within an analysis: its history, estimates and forecasts."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from core.distributions.counts import Forecast
from core.estimation.estimate import Estimate
from core.forecasting.methods import constant_rate_forecast
from core.forecasting.planning import Planner
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.observations.history import History
from dashboard.analysis.cache import LRUCache
from data.histories import ComponentHistory, ObservedAssets, build_history
from data.histories.records import Events
from data.model.notes import Note

Result = TypeVar("Result")
_CACHED_RESULTS = 256  # per component: enough for every page, with its past forecasts, at several horizons


@dataclass(frozen=True)
class Setup:
    """A component's row of the components table, with the fleet's defaults filled in. `lead_time` is in days.

    `nu_given` tells that `nu` is the user's, not the default.
    """

    nu: float
    confidence: float
    quantity: int | None = None
    law: str | None = None
    datasheet_mtbf: float | None = None
    lead_time: float | None = None
    stock: float | None = None
    nu_given: bool = False

    @classmethod
    def of(cls, row: Mapping[str, Any], nu: float, confidence: float, nu_given: bool = False) -> "Setup":
        """Return the setup for a row of the components table, whose blank cells take the defaults."""
        given = {name: value for name, value in row.items() if name in cls.__annotations__ and pd.notna(value)}
        if "quantity" in given:
            given["quantity"] = int(given["quantity"])
        return replace(cls(nu, confidence, nu_given=nu_given or "nu" in given), **given)


@dataclass(frozen=True, eq=False)
class Component:
    """One component's results, each computed when first used. `observed` is for `dashboard.analysis` only."""

    name: str
    setup: Setup
    observed: ObservedAssets
    _results: LRUCache[Hashable, Any] = field(default_factory=lambda: LRUCache(_CACHED_RESULTS), repr=False)

    def cached(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return the result for `key`, computing it once for this component's data and setup."""
        return self._results.get(key, compute)

    @property
    def unit(self) -> str:
        """The unit of ages: days, or that of the assets' meters."""
        return self.observed.unit

    @cached_property
    def from_log(self) -> ComponentHistory:
        """The history, with the log's rows that it counts or leaves out."""
        return build_history(self.observed, self.name, self.setup.quantity)

    @property
    def history(self) -> History:
        return self.from_log.history

    @property
    def events(self) -> Events:
        """The events of the log that the history counts."""
        return self.from_log.events

    @property
    def event_costs(self) -> pd.Series:
        """The logged cost of each of `events`; NaN where not given."""
        return self.observed.records.fleet.log["cost"].iloc[self.events.line]

    @property
    def oldest_age(self) -> float:
        """The greatest age on record, of an asset or of a life; 0 if there is none."""
        return float(np.nanmax(np.append(self.observed.ages, self.history.spans.exit), initial=0))

    @cached_property
    def estimate(self) -> Estimate:
        return Estimate(self.history, self.setup.nu, self.setup.confidence, self.setup.law)

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.estimate)

    @property
    def running(self) -> int:
        """The number of parts in service."""
        return round(self.history.running.count.sum())

    def plan(self, horizon: Horizon) -> Forecast:
        """Return the planning forecast of failures over the horizon."""

        def compute() -> Forecast:
            count = self.planner.count(ForecastPeriod.over(self.history, horizon))
            return Forecast(count.mean, count, self.setup.confidence)

        return self.cached(("plan", horizon), compute)

    def renewal_forecast(self, horizon: Horizon) -> Forecast | None:
        """Return the renewal forecast from the quantile estimate; None until something has failed."""

        def compute() -> Forecast | None:
            quantile, period = self.estimate.quantile, ForecastPeriod.over(self.history, horizon)
            if not quantile.law:
                return None
            count = period.count(quantile.law, quantile.scenarios)
            return Forecast(period.expected(quantile.law), count, self.setup.confidence)

        return self.cached(("renewal", horizon), compute)

    def exposure_ahead(self, horizon: Horizon) -> float:
        """Return the total use of the parts in service over the horizon."""
        return self.cached(("exposure", horizon), lambda: ForecastPeriod.over(self.history, horizon).exposure)

    def lambda_expected(self, horizon: Horizon) -> float:
        """Return the failures expected over the horizon at the constant field rate."""
        return constant_rate_forecast(self.exposure_ahead(horizon), self.estimate.field_mtbf)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """The assumptions made and faults found for this component."""
        model, notes = self.estimate.model, list(self.from_log.notes)
        if self.setup.law and model and model.basis != "chosen":
            message = f"The {self.setup.law} law has no finite fit to these data, so the {model.law.title} law is used."
            notes.append(Note("warning", f"{self.name}: {message}", "law_without_fit"))
        return tuple(notes)
