"""λ against the life laws at each age, with the rate that the record shows there."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from core.estimation.observed_rate import AgeOf, ObservedRate, observed_rate
from core.systems.lambda_error import LambdaError, Measure, curve_of, lambda_error
from dashboard.analysis.component import Component
from dashboard.analysis.constant_rate.comparison import ConstantRate
from dashboard.analysis.life_limits import oldest_age
from dashboard.analysis.progress import Progress, silently

_LIVES_SHOWN = 3  # mean lives, by which a renewal flow has about settled
_FURTHEST = 12  # times the oldest age on record; the data say nothing about later ages
_POINTS = 240  # enough for a smooth curve
_AGE_OF: dict[Measure, AgeOf] = {"hazard": "part", "flow": "asset"}


@dataclass(frozen=True, eq=False)
class ErrorByAge:
    """The curves of one `component`'s position, or of an asset with all of them. Only rates are `observed`."""

    error: LambdaError
    observed: ObservedRate | None
    component: Component | None


def error_by_age(constant: ConstantRate, measure: Measure, progress: Progress = silently) -> ErrorByAge:
    """Return λ's error over a few mean lives of the shortest-lived component, and over all ages on record."""
    observed, oldest = _observed(constant, measure), oldest_age(constant.analysis)
    shortest = min(item.estimate.model.law.mean for item in constant.rates if item.estimate.model)
    on_record = observed.oldest if observed else oldest if len(constant.rates) > 1 else 0
    last_age = float(np.clip(_LIVES_SHOWN * shortest, on_record, max(on_record, _FURTHEST * oldest)))
    return _with_curves(constant, measure, observed, last_age, progress)


def observed_error(constant: ConstantRate, progress: Progress = silently) -> ErrorByAge | None:
    """Return the rate that the record shows best, over the ages on record; None if no failure's age is known.

    For several components that is the flow by the asset's age, and otherwise the hazard by the part's age. Where
    assets have no ages, the component that fails most is shown alone.
    """
    main = constant.by_component[max(constant.rates, key=lambda item: item.history.failures)]
    views: list[tuple[ConstantRate, Measure]] = [(main, "hazard"), (main, "flow")]
    if len(constant.rates) > 1:
        views.insert(0, (constant, "flow"))
    for shown, measure in views:
        if observed := _observed(shown, measure):
            return _with_curves(shown, measure, observed, observed.oldest, progress)
    return None


def _quantities(constant: ConstantRate) -> list[int]:
    return [item.history.quantity if len(constant.rates) > 1 else 1 for item in constant.rates]


def _observed(constant: ConstantRate, measure: Measure) -> ObservedRate | None:
    if measure not in _AGE_OF:
        return None
    analysis, histories = constant.analysis, [item.history for item in constant.rates]
    compute = partial(observed_rate, histories, _quantities(constant), _AGE_OF[measure], analysis.options.confidence)
    return analysis.cached(("observed rate", measure, *constant.rates), compute)


def _with_curves(
    constant: ConstantRate, measure: Measure, observed: ObservedRate | None, last_age: float, progress: Progress
) -> ErrorByAge:
    ages, curves, rate = last_age * np.linspace(0, 1, _POINTS + 1)[1:], [], 0.0
    for item, quantity in zip(
        progress(list(constant.rates), "Comparing components"), _quantities(constant), strict=True
    ):
        model = item.estimate.model
        assert model  # a component without one has no rate
        compute = partial(curve_of, measure, model.law, model.neighbours, ages, quantity)
        curves.append(item.cached(("curve", measure, last_age, quantity), compute))
        rate += quantity * constant.rates[item]
    only = next(iter(constant.rates)) if len(constant.rates) == 1 else None
    return ErrorByAge(lambda_error(measure, curves, rate, ages), observed, only)
