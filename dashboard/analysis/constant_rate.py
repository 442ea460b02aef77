"""What planning on a constant rate costs a fleet, for each source of λ."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from core.distributions.counts import Forecast
from core.distributions.laws import Exponential, Law
from core.forecasting.methods import constant_rate_forecast
from core.systems.lambda_error import LambdaError, Measure, curve_of, lambda_error
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import oldest_age
from dashboard.analysis.progress import Progress, silently

Source = Literal["field", "datasheet", "mean life"]

_ADEQUATE_SHARE, _ADEQUATE_DEVIATIONS = 0.1, 0.5  # of the plan; a gap within either is small beside the plan's band
_CLOSE_SHARE, _CLOSE_FAILURES = 0.05, 0.05  # a gap within either is lost in the rounding of a headline
_LIVES_SHOWN = 3  # mean lives, by which a renewal flow has about settled
_FURTHEST = 12  # times the oldest age on record; the data say nothing about later ages
_POINTS = 240  # enough for a smooth curve


def rate_of(component: Component, source: Source) -> float | None:
    """Return the λ of one position, or None if the source has none or the component has no life law."""
    estimate = component.estimate
    if not estimate.model:
        return None
    mtbf = {
        "field": estimate.field_mtbf,
        "datasheet": component.setup.datasheet_mtbf,
        "mean life": None if estimate.mean_is_out_of_sight else estimate.model.law.mean,
    }[source]
    return 1 / mtbf if mtbf else None


@dataclass(frozen=True, eq=False)
class ConstantRate:
    """The components that have a λ from `source`, with their rates. Several are taken together as one asset."""

    analysis: Analysis
    source: Source
    rates: dict[Component, float]

    @classmethod
    def of(cls, analysis: Analysis, components: Sequence[Component], source: Source) -> "ConstantRate":
        """Collect those of `components` that have a λ from `source`."""
        return cls(analysis, source, {item: rate for item in components if (rate := rate_of(item, source))})

    @property
    def expected(self) -> float:
        """The failures that λ expects over the horizon."""
        horizon = self.analysis.horizon
        return sum(constant_rate_forecast(item.exposure_ahead(horizon), 1 / rate) for item, rate in self.rates.items())

    @property
    def plan(self) -> Forecast:
        """The planning forecast of the same components."""
        return self.analysis.plan(components=list(self.rates))

    @property
    def shortfall(self) -> float:
        """The failures that the plan expects beyond λ's; negative if λ expects more."""
        return self.plan.expected - self.expected

    @property
    def is_adequate(self) -> bool:
        """Whether every component fails at a constant rate, and λ's forecast is near the plan."""
        plan, models = self.plan, [item.estimate.model for item in self.rates]
        tolerance = max(_ADEQUATE_SHARE * plan.expected, _ADEQUATE_DEVIATIONS * plan.count.variance**0.5)
        constant = all(model and isinstance(model.law, Exponential) for model in models)
        return constant and abs(self.shortfall) <= tolerance

    @property
    def is_close(self) -> bool:
        """Whether λ's forecast is almost the plan's, whatever the laws."""
        return abs(self.shortfall) <= _CLOSE_SHARE * self.plan.expected or abs(self.shortfall) < _CLOSE_FAILURES

    def error(self, measure: Measure, progress: Progress = silently) -> LambdaError:
        """Return λ's error by age, over a few mean lives of the shortest-lived component."""
        models = {item: model for item in self.rates if (model := item.estimate.model)}
        oldest = oldest_age(self.analysis)
        shortest = min(model.law.mean for model in models.values())
        last_age = np.clip(_LIVES_SHOWN * shortest, oldest if len(models) > 1 else 0, _FURTHEST * oldest)
        ages = float(last_age) * np.linspace(0, 1, _POINTS + 1)[1:]
        curves, rate = [], 0.0
        for item in progress(list(models), "Comparing components"):
            quantity = item.history.quantity if len(models) > 1 else 1
            compute = partial(curve_of, measure, models[item].law, models[item].neighbours, ages, quantity)
            curves.append(item.cached(("curve", measure, ages[-1], quantity), compute))
            rate += quantity * self.rates[item]
        return lambda_error(measure, curves, rate, ages)


@dataclass(frozen=True)
class ComponentError:
    """One component's λ against its life law. `mean_life` is NaN where the records cannot show it."""

    name: str
    law: Law
    rate: float
    mean_life: float
    expected: float  # failures over the horizon, by λ
    planned: float  # the same, by the plan

    @property
    def mtbf_error(self) -> float:
        """The relative error of 1/λ as an estimate of the mean life."""
        return 1 / (self.rate * self.mean_life) - 1

    @property
    def shortfall(self) -> float:
        """The failures that the plan expects beyond λ's."""
        return self.planned - self.expected


def component_errors(analysis: Analysis, source: Source) -> list[ComponentError]:
    """Compare λ with the life law for each component that has both."""
    errors, horizon = [], analysis.horizon
    for item in analysis.components.values():
        rate, model = rate_of(item, source), item.estimate.model
        if rate and model:
            mean_life = np.nan if item.estimate.mean_is_out_of_sight else model.law.mean
            by_lambda, planned = (
                constant_rate_forecast(item.exposure_ahead(horizon), 1 / rate),
                item.plan(horizon).expected,
            )
            errors.append(ComponentError(item.name, model.law, rate, mean_life, by_lambda, planned))
    return errors
