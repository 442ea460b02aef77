"""Sentences and tables of the λ error page: what planning on a constant rate costs."""

import numpy as np
import pandas as pd

from core.systems.lambda_error import LambdaError
from dashboard.analysis.constant_rate import ConstantRate, Source, component_errors
from dashboard.analysis.fleet import Analysis
from dashboard.output.cells import expected, figure
from dashboard.output.text import ahead, failures, number, units

SOURCES: dict[Source, str] = {
    "field": "Field: failures / exposure",
    "datasheet": "Datasheet MTBF",
    "mean life": "1 / mean life",
}
_MEASURES = {"failures": "the failures", "flow": "the failure flow", "hazard": "the hazard", "mtbf": "the MTBF"}
_NEGLIGIBLE = 0.01  # a relative error too small to see on the chart
_NUMERICAL_NOISE = 1e-3  # the sign of a smaller relative error means nothing


def in_failures(constant: ConstantRate) -> str:
    """State λ's error as a number of failures over the horizon."""
    if not any(item.running for item in constant.rates):
        return "Nothing is in service, so λ's error costs no failures now; the chart shows it by age."
    when = ahead(constant.analysis.horizon, constant.analysis.unit)
    both = f"{failures(constant.expected)} against the plan's {failures(constant.plan.expected)}"
    if constant.is_adequate:
        return f"The constant rate λ is adequate here: for {when} it expects {both}."
    if constant.is_close:
        return f"For {when}, λ happens to be close: it expects {both}."
    side = "short" if constant.shortfall > 0 else "over"
    return f"Planning on λ leaves you {failures(abs(constant.shortfall))} failures {side} in {when}: it expects {both}."


def by_age(error: LambdaError, unit: str) -> str:
    """Say at which ages λ overstates the measure, and at which it understates it."""
    relative, crossings, measure = error.relative.values, error.crossings, _MEASURES[error.measure]
    at_every_age = f"{measure} so far" if error.measure == "failures" else measure
    if np.abs(relative).max() < _NEGLIGIBLE:
        return f"At every age shown, λ gives {at_every_age} to within {_NEGLIGIBLE:.0%}."
    over = relative[np.argmax(np.abs(relative) > _NUMERICAL_NOISE)] > 0
    first, then = ("overstates", "understates") if over else ("understates", "overstates")
    if not crossings.size:
        return f"At every age shown, λ {first} {at_every_age}."
    again = ", with more crossings later" if crossings.size > 1 else ""
    until = f"{number(crossings[0], 2)} {units(unit)}"
    return f"λ {first} {measure} up to an age of about {until}, and then {then} it{again}."


def lambda_table(analysis: Analysis, source: Source = "field") -> pd.DataFrame:
    """Tabulate each component's 1/λ against its mean life, and λ's failures against the plan's; the worst first."""
    unit = units(analysis.unit)
    errors = sorted(component_errors(analysis, source), key=lambda error: -abs(expected(error.shortfall)))
    return pd.DataFrame(
        {
            "Component": error.name,
            "Law": error.law.title,
            f"1/λ ({unit})": figure(1 / error.rate),
            f"Mean life ({unit})": figure(error.mean_life),
            "1/λ is off by, %": _without_negative_zero(np.round(100 * error.mtbf_error)),
            "λ expects": expected(error.expected),
            "Plan for": expected(error.planned),
            "λ is short by": _without_negative_zero(expected(error.shortfall)),
        }
        for error in errors
    )


def _without_negative_zero(value: float) -> float:
    return value or 0.0
