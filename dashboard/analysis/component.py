"""One component within an analysis: its history, estimates and forecasts."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from core.distributions.counts import Count, Forecast
from core.estimation.estimate import Estimate
from core.estimation.misfit import LawCheck, check_law
from core.forecasting.demand import Demand, demand
from core.forecasting.methods import constant_rate_forecast
from core.forecasting.new_schedule import under_new_schedule
from core.forecasting.planning import Planner
from core.forecasting.planning.priors import PRIORS
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from core.observations.future import Future, Schedule
from core.observations.history import History
from dashboard.analysis.caching.disk import DiskCache
from dashboard.analysis.caching.fingerprints import fingerprint
from dashboard.analysis.caching.memory import LRUCache
from dashboard.analysis.caching.results import is_kept, kept
from dashboard.analysis.fleet_context import fleet_context
from data.histories import ComponentHistory, ObservedAssets, build_history
from data.histories.changes import NO_CHANGES, Changes, future_of, typed_schedule
from data.histories.records import NO_FAULT_FOUND, SCHEDULED, Events
from data.model.notes import Note

Result = TypeVar("Result")
_CACHED_RESULTS = 256  # per component: enough for every page, with its past forecasts, at several horizons


@dataclass(frozen=True)
class Setup:
    """A component's row of the components table, with the fleet's defaults filled in.

    The units are those of `data.model.tables.COLUMNS`. `nu_given` tells that `nu` is the user's, not the default.
    """

    nu: float
    confidence: float
    quantity: int | None = None
    law: str | None = None
    datasheet_mtbf: float | None = None
    lead_time: float | None = None
    stock: float | None = None
    nu_given: bool = False
    on_order: float | None = None
    order_interval: float | None = None
    repair_time: float | None = None
    repair_percent: float | None = None
    price: float | None = None
    change_interval: float | None = None
    change_days: float | None = None
    failure_cost: float | None = None
    downtime: float | None = None

    @property
    def schedule(self) -> Schedule | None:
        """The stated schedule. Its intervals are 0 if the table says that there is none."""
        stated = self.change_interval, self.change_days
        if not any(stated):
            return None if stated == (None, None) else Schedule(0)
        return Schedule(self.change_interval or math.inf, self.change_days or math.inf)

    @classmethod
    def of(cls, row: Mapping[str, Any], nu: float, confidence: float, nu_given: bool = False) -> "Setup":
        """Return the setup for a row of the components table, whose blank cells take the defaults."""
        given = {name: value for name, value in row.items() if name in cls.__annotations__ and pd.notna(value)}
        if "quantity" in given:
            given["quantity"] = int(given["quantity"])
        return replace(cls(nu, confidence, nu_given=nu_given or "nu" in given), **given)


@dataclass(frozen=True, eq=False)
class Component:
    """One component's results, each computed when first used. `observed` is for `dashboard.analysis` only.

    With the `changes` of a typed plan, it takes its history and estimates from the same component `as_it_is`.
    """

    name: str
    setup: Setup
    observed: ObservedAssets
    _results: LRUCache[Hashable, Any] = field(default_factory=lambda: LRUCache(_CACHED_RESULTS), repr=False)
    _: KW_ONLY
    changes: Changes = NO_CHANGES
    as_it_is: "Component | None" = None
    disk: DiskCache | None = field(default=None, repr=False)

    @cached_property
    def fingerprint(self) -> bytes:
        """A digest of all that its results depend on, besides the fleet's records."""
        return fingerprint(self.observed.scope, self.name, self.setup, self.changes)

    def cached(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return the result for `key`, computing it once for this component's data and setup."""
        return self._results.get(key, lambda: kept(self.disk, (self, key), compute, {"component": self}))

    def has_cached(self, key: Hashable) -> bool:
        """Return whether `cached` would find a result for `key`."""
        return key in self._results or is_kept(self.disk, (self, key))

    @property
    def unit(self) -> str:
        """The unit of ages: days, or that of the assets' meters."""
        return self.observed.unit

    @cached_property
    def from_log(self) -> ComponentHistory:
        """The history, with the log's rows that it counts or leaves out."""
        if self.as_it_is:
            return self.as_it_is.from_log
        return build_history(self.observed, self.name, self.setup.quantity, self.setup.schedule)

    @property
    def history(self) -> History:
        return self.from_log.history

    @property
    def events(self) -> Events:
        """The events of the log that the history counts."""
        return self.from_log.events

    @property
    def oldest_age(self) -> float:
        """The greatest age on record, of an asset or of a life; 0 if there is none."""
        return float(np.nanmax(np.append(self.observed.ages, self.history.spans.exit), initial=0))

    @cached_property
    def estimate(self) -> Estimate:
        if self.as_it_is:
            return self.as_it_is.estimate
        return Estimate(self.history, self.setup.nu, self.setup.confidence, self.setup.law)

    @cached_property
    def planner(self) -> Planner:
        if self.as_it_is:
            return self.as_it_is.planner
        # A scatter that the user gave says how steep the wear is, so the plan need not allow for a steeper one.
        stands = self.setup.nu_given and not self.estimate.verdict.rejected
        priors = replace(PRIORS, steep_shapes=()) if stands else PRIORS
        return Planner(self.estimate, priors, fleet_context(self.observed, self.name))

    @property
    def failures(self) -> int:
        """The failures on record. Unlike `history.failures`, a stored fleet has them without building the history."""
        return self.cached("failures", lambda: self.history.failures)

    @property
    def running(self) -> int:
        """The number of parts in service."""
        return round(self.history.running.count.sum())

    @property
    def future(self) -> Future:
        """The assets that will join or retire, and the planned changes in use."""
        return future_of(self.observed, self.changes)

    @property
    def schedule(self) -> Schedule | None:
        """When its parts will be changed before they fail: as typed, as the components table says, or as logged."""
        if self.changes.intervals and self.history.replaced:
            return typed_schedule(self.changes.intervals[-1], self.observed)
        return self.history.schedule

    def period(self, horizon: Horizon, future: Future | None = None) -> ForecastPeriod:
        """Return the period up to the horizon in the fleet as it will be, or in another `future`."""
        history = replace(self.history, schedule=self.schedule) if self.changes.intervals else self.history
        return ForecastPeriod.planned(history, horizon, future or self.future)

    def failures_in(self, period: ForecastPeriod) -> Count:
        """Return the failures planned for one of its periods, whose schedule may be one that it has not kept before."""
        if not (self.changes.intervals or self._stated_schedule_is_new):
            return self.planner.count(period)
        history = replace(self.history, schedule=None) if self._stated_schedule_is_new else self.history
        if self.effect_of_schedule_is_unknown:
            return self.planner.count(replace(period, history=history))
        return under_new_schedule(self.planner, replace(period, history=history), period)

    @property
    def _stated_schedule_is_new(self) -> bool:
        stated = self.history.schedule if self.setup.schedule else None
        return bool(stated and not stated.unlogged and not self.removal_days(SCHEDULED).size)

    @property
    def effect_of_schedule_is_unknown(self) -> bool:
        """Whether it has a new schedule, and a record that no single life law describes."""
        return bool((self.changes.intervals or self._stated_schedule_is_new) and self.law_check.winner)

    @property
    def law_check(self) -> LawCheck:
        """The comparisons, rivals and findings for the law in use."""
        return (self.as_it_is or self).cached("law check", lambda: check_law(self.estimate))

    def removal_days(self, *kinds: int) -> Array:
        """Return the day of each removal of these kinds, in order."""
        events = self.events[np.isin(self.events.kind, kinds)]
        return np.sort(np.repeat(events.day, events.count.astype(int)))

    def plan(self, horizon: Horizon) -> Forecast:
        """Return the planning forecast of failures over the horizon, in the fleet as it will be."""

        def compute() -> Forecast:
            count = self.failures_in(self.period(horizon))
            return Forecast(count.mean, count, self.setup.confidence)

        return self.cached(("plan", horizon), compute)

    def demand(self, horizon: Horizon) -> Demand:
        """Return the removals that will draw a spare over the horizon: failures, scheduled and no-fault ones."""

        def compute() -> Demand:
            scheduled, no_fault = self.removal_days(SCHEDULED), self.removal_days(NO_FAULT_FOUND)
            if self.changes.intervals or self.setup.schedule:  # a stated interval, even of 0, replaces the past rate
                scheduled = scheduled[:0]
            model = self.estimate.model if self.schedule else None
            return demand(self.period(horizon), self.plan(horizon), model.law if model else None, scheduled, no_fault)

        return self.cached(("demand", horizon), compute)

    def renewal_forecast(self, horizon: Horizon) -> Forecast | None:
        """Return the renewal forecast of today's fleet from the quantile estimate; None until something has failed."""

        def compute() -> Forecast | None:
            quantile, period = self.estimate.quantile, ForecastPeriod.over(self.history, horizon)
            if not quantile.law:
                return None
            count = period.count(quantile.law, quantile.scenarios)
            return Forecast(period.expected(quantile.law), count, self.setup.confidence)

        return self.cached(("renewal", horizon), compute)

    def exposure_ahead(self, horizon: Horizon) -> float:
        """Return the total use of the parts over the horizon, in the fleet as it will be."""
        return self.cached(("exposure", horizon), lambda: self.period(horizon).exposure)

    def steady_exposure(self, horizon: Horizon) -> float:
        """Return the total use of the parts in service over the horizon, if the fleet stayed as it is."""
        return self.cached(("steady exposure", horizon), lambda: ForecastPeriod.over(self.history, horizon).exposure)

    def lambda_expected(self, horizon: Horizon) -> float:
        """Return the failures expected at the constant field rate, for the same use ahead as the plan."""
        return constant_rate_forecast(self.exposure_ahead(horizon), self.estimate.field_mtbf)

    @property
    def notes(self) -> tuple[Note, ...]:
        """The assumptions made and faults found for this component."""
        return self.cached("notes", self._notes)

    def _notes(self) -> tuple[Note, ...]:
        model, notes = self.estimate.model, list(self.from_log.notes)
        if self.setup.law and model and model.basis != "chosen":
            message = f"The {self.setup.law} law has no finite fit to these data, so the {model.law.title} law is used."
            notes.append(Note("warning", f"{self.name}: {message}", "law_without_fit"))
        return tuple(notes)
