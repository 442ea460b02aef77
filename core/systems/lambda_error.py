"""The error of a constant rate λ at each age, measured against the life law."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from core.distributions.laws import Law
from core.distributions.renewal import expected_failures, failure_flow
from core.numerics.arrays import Array
from core.systems.system import System

Measure = Literal["failures", "flow", "hazard", "mtbf"]

_CURVES: dict[Measure, Callable[[Law, Array], Array]] = {
    "failures": expected_failures,
    "flow": failure_flow,
    "hazard": lambda law, ages: law.hazard(ages),
    "mtbf": failure_flow,  # inverted once the parts are added up
}
_NEGLIGIBLE = 1e-3  # a relative error too small to have a sign
_POINTS = 240  # enough for a smooth curve
_VISIBLE_CHANCE = 1e-3  # of the likeliest count's; a rarer count would not show on a chart


@dataclass(frozen=True, eq=False)
class ErrorCurve:
    """A quantity that adds up over parts, with the band that the estimate's uncertainty gives it."""

    values: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class LambdaError:
    """A measure by the life law (`actual`) and by the constant rate."""

    measure: Measure
    ages: Array
    actual: ErrorCurve
    constant: Array

    @property
    def relative(self) -> ErrorCurve:
        """λ's figure over the law's, less one: above zero where λ overstates the measure."""
        actual = self.actual
        return ErrorCurve(
            *(self.constant / np.maximum(side, 1e-200) - 1 for side in (actual.values, actual.high, actual.low))
        )

    @property
    def crossings(self) -> Array:
        """The ages at which λ passes between overstating and understating."""
        signed = np.abs(self.relative.values) > _NEGLIGIBLE
        ages, gap = self.ages[signed], (self.constant - self.actual.values)[signed]
        i = np.flatnonzero(np.diff(gap > 0))
        return ages[i] + np.diff(ages)[i] * gap[i] / (gap[i] - gap[i + 1])


def curve_of(measure: Measure, law: Law, neighbours: Sequence[Law], ages: Array, quantity: int = 1) -> ErrorCurve:
    """Return the measure for `quantity` positions, with the envelope of the `neighbours` as its band."""
    curves = quantity * np.array([_CURVES[measure](each, ages) for each in (law, *neighbours)])
    return ErrorCurve(curves[0], curves.min(axis=0), curves.max(axis=0))


def lambda_error(measure: Measure, parts: Sequence[ErrorCurve], rate: float, ages: Array) -> LambdaError:
    """Compare the constant total `rate` with the sum of `parts`, whose uncertainties are independent."""
    values = np.sum([part.values for part in parts], axis=0)
    low = np.maximum(values - np.linalg.norm([part.values - part.low for part in parts], axis=0), 0)
    high = values + np.linalg.norm([part.high - part.values for part in parts], axis=0)
    if measure == "mtbf":
        actual = ErrorCurve(*(1 / np.maximum(flow, rate * 1e-30) for flow in (values, high, low)))
        return LambdaError(measure, ages, actual, np.full_like(ages, 1 / rate))
    return LambdaError(
        measure,
        ages,
        ErrorCurve(values, low, high),
        rate * (ages if measure == "failures" else np.ones_like(ages)),
    )


def system_error(system: System, measure: Measure, last_age: float) -> LambdaError:
    """Compare the λ-method's rate for a system with its parts' life laws, up to `last_age`."""
    ages = np.linspace(0, last_age, _POINTS + 1)[1:]
    values = {"failures": system.expected_failures, "hazard": system.hazard}.get(measure, system.flow)(ages)
    return lambda_error(measure, [ErrorCurve(values, values, values)], 1 / system.lambda_mttf, ages)


def count_chances(system: System, age: float) -> tuple[Array, Array, Array]:
    """Return counts of failures by `age`, with their chances by the life laws and by the λ-method's Poisson law.

    Counts that are improbable by both are left out.
    """
    exact, mean = system.count_distribution(age), age / system.lambda_mttf
    around_mean = np.round(mean + (np.sqrt(mean) + 1) * np.linspace(-4, 4, _POINTS))
    counts = np.union1d(np.flatnonzero(exact > _VISIBLE_CHANCE * exact.max()), np.maximum(around_mean, 0)).astype(int)
    poisson = np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))
    return counts, np.where(counts < exact.size, exact[np.minimum(counts, exact.size - 1)], 0), poisson
