"""The constant rate λ against the record and against the plan, for one component or several together."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Literal

import numpy as np

from core.distributions.counts import Forecast
from core.estimation.likelihood import predicted_in_spans
from core.forecasting.constant_rate_record import ConstantRateRecord
from core.forecasting.methods import constant_rate_forecast
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import mean_life
from dashboard.analysis.past_forecasts import calendar_starts, past_forecasts
from dashboard.analysis.progress import Progress, silently

Source = Literal["field", "datasheet", "mean life"]

MOST_REPLAYED = 15  # components whose past plans are shown; λ stands in for those that fail less
_PAST_PERIODS = 8  # two years of quarters: enough to show a run, and still about today's fleet
_USUAL_STEP, _SHORTEST_STEP = 91, 28  # days; shorter periods show little but chance
_FEWEST_TO_TRUST = 20  # failures, with which λ itself is known to about a third either way
_MATERIAL_GAP = 0.1  # of the plan; a smaller gap would change no order
_LEAST_GAP = 0.5  # failures; a smaller gap is lost in rounding


class Standing(Enum):
    """Whether λ can be planned with, in the order of concern."""

    TOO_LOW = auto()
    TOO_HIGH = auto()
    UNSTEADY = auto()
    UNTESTED = auto()
    ADEQUATE = auto()


@dataclass(frozen=True)
class Gap:
    """The plan less λ's forecast, in failures, by cause. `source` is the field rate's forecast less λ's."""

    source: float
    ageing: float
    fleet_change: float
    recent_change: float


def rate_of(analysis: Analysis, component: Component, source: Source) -> float | None:
    """Return the λ of one position, or None if the source has none or the component has not failed."""
    if not component.estimate.model:
        return None
    if source == "mean life":
        mtbf = mean_life(analysis, component).mean
    else:
        mtbf = component.estimate.field_mtbf if source == "field" else component.setup.datasheet_mtbf
    return 1 / mtbf if mtbf else None


@dataclass(frozen=True, eq=False)
class ConstantRate:
    """The components that have a λ from `source`, with their rates. Several are taken together."""

    analysis: Analysis
    source: Source
    rates: dict[Component, float]

    @classmethod
    def of(cls, analysis: Analysis, components: Sequence[Component], source: Source) -> "ConstantRate":
        """Collect those of `components` that have a λ from `source`."""
        return cls(analysis, source, {item: rate for item in components if (rate := rate_of(analysis, item, source))})

    @cached_property
    def by_component(self) -> dict[Component, "ConstantRate"]:
        """The same comparison for each component alone."""
        return {item: ConstantRate(self.analysis, self.source, {item: rate}) for item, rate in self.rates.items()}

    @cached_property
    def expected(self) -> float:
        """The failures that λ expects over the horizon."""
        horizon = self.analysis.horizon
        return sum(constant_rate_forecast(item.exposure_ahead(horizon), 1 / rate) for item, rate in self.rates.items())

    @property
    def mtbf(self) -> float:
        """1/λ: of one part, or for several components of an asset that has them all."""
        several = len(self.rates) > 1
        return 1 / sum(rate * (item.history.quantity if several else 1) for item, rate in self.rates.items())

    @property
    def plan(self) -> Forecast:
        """The planning forecast of the same components."""
        return self.analysis.plan(components=list(self.rates))

    @property
    def shortfall(self) -> float:
        """The failures that the plan expects beyond λ's; negative if λ expects more."""
        return self.plan.expected - self.expected

    @property
    def is_close(self) -> bool:
        """Whether λ's forecast is so near the plan that the same parts would be ordered."""
        return abs(self.shortfall) <= max(_MATERIAL_GAP * self.plan.expected, _LEAST_GAP)

    @property
    def is_outside_band(self) -> bool:
        """Whether λ's forecast lies outside the plan's band, so that it will very probably miss on that side."""
        return not (self.is_close or self.plan.low <= self.expected <= self.plan.high)

    @property
    def step(self) -> int:
        """The length of a past period in days: the horizon, where that is in days."""
        horizon = self.analysis.horizon
        return max(round(horizon.amount), _SHORTEST_STEP) if horizon.in_days else _USUAL_STEP

    @property
    def period_edges(self) -> Array:
        """The day numbers between the last whole calendar periods, oldest first; one in a log without dates."""
        if not self.analysis.as_of:
            return np.array([self.analysis.now])
        return calendar_starts(self.analysis.now + 1, self.step, _PAST_PERIODS + 1).astype(float)

    @cached_property
    def record(self) -> ConstantRateRecord:
        """λ's forecasts of the past periods. The field rate is taken as it stood before each."""
        if len(self.rates) > 1:
            return ConstantRateRecord.total([each.record for each in self.by_component.values()])
        ((item, rate),) = self.rates.items()
        fixed, edges = None if self.source == "field" else rate, self.period_edges
        return item.cached(("λ record", fixed, *edges), lambda: ConstantRateRecord.of(item.history, edges, fixed))

    def past_plans(self, progress: Progress = silently) -> Array:
        """Return the plan made before each past period, scaled like λ's forecast to the use that followed."""
        records = {item: each.record for item, each in self.by_component.items()}
        replayed = sorted(records, key=lambda item: -records[item].actual.sum())[:MOST_REPLAYED]
        plans = self.record.expected.copy()
        for i, period in enumerate(past_forecasts(self.analysis, self.period_edges, replayed, progress)):
            for item in replayed:
                if records[item].tried[i] and (plan := period.by_component[item.name].plan):
                    plans[i] += plan.expected - records[item].expected[i]
        return plans

    @cached_property
    def standing(self) -> Standing:
        """Judge λ by its past misses and by the plan's band. Where the two disagree, the rate is unsteady."""
        ahead = -int(np.sign(self.shortfall)) if self.is_outside_band else 0
        bias = self.record.bias
        if bias and bias * self.shortfall > 0 and (ahead or not self.is_close):
            return Standing.UNSTEADY
        if side := ahead or bias:
            return Standing.TOO_HIGH if side > 0 else Standing.TOO_LOW
        if self.record.is_unsteady:
            return Standing.UNSTEADY
        tested = self.record.tried.any() or self.is_close
        enough = sum(item.history.failures for item in self.rates) >= _FEWEST_TO_TRUST
        return Standing.ADEQUATE if tested and enough else Standing.UNTESTED

    @cached_property
    def gap(self) -> Gap:
        """Split the shortfall into parts that add up to it."""
        if len(self.rates) > 1:
            return Gap(*np.sum([list(vars(each.gap).values()) for each in self.by_component.values()], axis=0))
        (item,), horizon = self.rates, self.analysis.horizon
        field = item.lambda_expected(horizon)
        by_age = item.cached(("by age", horizon), lambda: _expected_from_ages(item, horizon))
        rest = item.plan(horizon).expected - by_age
        # The plan follows the fleet's level, so departures can explain no more than the change in that level.
        departures = float(np.clip(by_age * (_relative_rate_in_service(item) - 1), min(rest, 0), max(rest, 0)))
        return Gap(field - self.expected, by_age - field, departures, rest - departures)


def _expected_from_ages(component: Component, horizon: Horizon) -> float:
    """Return the part of the plan that the ages of the parts explain.

    The plan keeps some weight on a constant rate, whose level then follows what is really ageing. So the plan's own
    figure at the long-run level is moved towards the whole plan, as far as the fitted law accounts for.
    """
    period, model = component.period(horizon), component.estimate.model
    at_usual_level, plan = component.planner.expected_from_ages(period), component.plan(horizon).expected
    if not model:
        return at_usual_level
    by_law = period.expected(model.law) * component.history.failures / max(_predicted(component).sum(), 1e-300)
    return float(np.median([at_usual_level, by_law, plan]))


def _predicted(component: Component) -> Array:
    model = component.estimate.model
    assert model  # a component without one has no rate
    return component.cached("predicted in spans", lambda: predicted_in_spans(component.history, model.law))


def _relative_rate_in_service(component: Component) -> float:
    """Return how often the assets now in service have failed for their ages, relative to all assets on record."""
    history = component.history
    in_service = np.isin(history.spans.asset, history.running.asset)
    if not history.replaced or in_service.all():
        return 1.0
    predicted = _predicted(component)
    fair_share = history.failures * predicted[in_service].sum() / max(predicted.sum(), 1e-300)
    return float(history.events.count @ in_service[history.events.span] / fair_share) if fair_share else 1.0
