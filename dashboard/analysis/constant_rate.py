"""What planning on a constant rate costs a fleet, for each source of λ."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from core.distributions.counts import Forecast
from core.distributions.laws import Exponential
from core.systems.lambda_error import LambdaError, Measure, curve_of, lambda_error
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import oldest_age
from dashboard.analysis.progress import Progress, silently
from dashboard.output import text

Source = Literal["field", "datasheet", "mean life"]

SOURCES: dict[Source, str] = {
    "field": "Field: failures / exposure",
    "datasheet": "Datasheet MTBF",
    "mean life": "1 / mean life",
}


def rate_of(component: Component, source: Source) -> float | None:
    """λ of one position; None where the source has none, or there is no life law to hold it against."""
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
    """Those of some components that have a λ from `source`. Several are taken together, as one asset."""

    analysis: Analysis
    source: Source
    rates: dict[Component, float]

    @classmethod
    def of(cls, analysis: Analysis, components: Sequence[Component], source: Source) -> "ConstantRate":
        return cls(analysis, source, {item: rate for item in components if (rate := rate_of(item, source))})

    @property
    def expected(self) -> float:
        return sum(rate * item.exposure_ahead(self.analysis.horizon) for item, rate in self.rates.items())

    @property
    def plan(self) -> Forecast:
        return self.analysis.plan(components=list(self.rates))

    def error(self, measure: Measure, progress: Progress = silently) -> LambdaError:
        """Over three mean lives of the part that fails most, within reach of the ages on record."""
        models = {item: model for item in self.rates if (model := item.estimate.model)}
        oldest = oldest_age(self.analysis)
        shortest = min(model.law.mean for model in models.values())
        ages = float(np.clip(3 * shortest, oldest if len(models) > 1 else 0, 12 * oldest)) * np.linspace(0, 1, 241)[1:]
        curves, rate = [], 0.0
        for item in progress(list(models), "Comparing components"):
            quantity = item.history.quantity if len(models) > 1 else 1
            compute = partial(curve_of, measure, models[item].law, models[item].neighbours, ages, quantity)
            curves.append(item.cached(("curve", measure, ages[-1], quantity), compute))
            rate += quantity * self.rates[item]
        return lambda_error(measure, curves, rate, ages)

    def answer(self) -> str:
        """The error in failures over the horizon."""
        plan, when = self.plan, text.ahead(self.analysis.horizon, self.analysis.unit)
        gap = plan.expected - self.expected
        if not any(item.running for item in self.rates):
            return "Nothing is in service, so λ's error costs no failures now; the chart shows it by age."
        both = f"{text.failures(self.expected)} against the plan's {text.failures(plan.expected)}"
        constant = all(item.estimate.model and isinstance(item.estimate.model.law, Exponential) for item in self.rates)
        if constant and abs(gap) <= max(0.1 * plan.expected, 0.5 * plan.count.variance**0.5):
            return f"The constant rate λ is adequate here: for {when} it expects {both}."
        if abs(gap) <= 0.05 * plan.expected or abs(gap) < 0.05:
            return f"For {when}, λ happens to be close: it expects {both}."
        side = "short" if gap > 0 else "over"
        return f"Planning on λ leaves you {text.failures(abs(gap))} failures {side} in {when}: it expects {both}."


def by_age(error: LambdaError, unit: str) -> str:
    """Where λ overstates and understates."""
    what = {
        "failures": "the failures so far",
        "flow": "the failure flow",
        "hazard": "the hazard",
        "mtbf": "the MTBF",
    }
    relative, crossings = error.relative.values, error.crossings
    if np.abs(relative).max() < 0.01:
        return f"At every age shown, λ gives {what[error.measure]} to within 1%."
    over = relative[np.argmax(np.abs(relative) > 1e-3)] > 0
    first, then = ("overstates", "understates") if over else ("understates", "overstates")
    if not crossings.size:
        return f"At every age shown, λ {first} {what[error.measure]}."
    again = ", with more crossings later" if crossings.size > 1 else ""
    until = f"{text.number(crossings[0], 2)} {text.units(unit)}"
    return f"λ {first} {what[error.measure]} up to an age of about {until}, and then {then} it{again}.".replace(
        "so far up", "up"
    )
