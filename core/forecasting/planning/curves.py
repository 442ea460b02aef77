"""The ways in which failures might depend on age."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.distributions import unknown_age
from core.distributions.laws import Exponential, Law, Weibull
from core.distributions.renewal import expected_failures
from core.estimation.estimate import Estimate
from core.forecasting.planning.exposure import ExposureTable, SpanKind
from core.forecasting.planning.priors import Priors
from core.numerics.arrays import Array
from core.numerics.search import rising_root

_BACKGROUND = 0.01  # of the failures may strike at any age, so that one stray cannot rule a curve out
_MEAN_LIVES = np.append(0, np.geomspace(1e-7, 16, 800))
_FEWEST_TO_FIT = 10


@dataclass(frozen=True, eq=False)
class AgeCurve:
    """A `fitted` law took its shape from the very failures that it is judged on."""

    law: Law
    odds: float
    fitted: bool = False


def candidates(estimate: Estimate, ledger: ExposureTable, priors: Priors) -> list[AgeCurve]:
    """A constant rate first, the quantile method, stiff Weibull shapes and the best fit; or the user's."""
    history, model = estimate.history, estimate.model
    odds = priors.constant if history.dated else priors.constant_undated
    constant = AgeCurve(Exponential(history.exposure / history.failures), odds)
    if not (model and estimate.quantile.law):
        return [constant]
    if model.basis == "chosen":
        return [AgeCurve(model.law, 1)]
    failed = history.failures / history.spans.count.sum()
    curves = [
        constant,
        AgeCurve(estimate.quantile.law, priors.quantile * failed / (failed + priors.tail)),
        *(AgeCurve(_weibull(shape, ledger), odds) for shape, odds in priors.weibull_shapes),
    ]
    if model.basis == "supported" and history.failures >= _FEWEST_TO_FIT:
        curves.append(AgeCurve(model.law, priors.fitted, fitted=True))
    return curves


def hazards_of(law: Law, ledger: ExposureTable) -> Array:
    """The law's hazard by kind of span and cell of age, over a little background."""
    background = ledger.failures.sum() / ledger.exposure_at.sum()
    return (1 - _BACKGROUND) * _hazards(law, ledger) + _BACKGROUND * background


def _weibull(shape: float, ledger: ExposureTable) -> Law:
    """The Weibull law of this shape that accounts for the failures seen."""
    seen = ledger.failures.sum()

    def shortfall(scale: float) -> float:
        return float(np.log(seen / np.sum(_hazards(Weibull(scale, shape), ledger) * ledger.exposure_at)))

    guess = ledger.exposure_at.sum() / seen
    if ledger.kinds == [SpanKind.PART]:
        return Weibull(guess * np.exp(-shortfall(guess) / shape), shape)
    return Weibull(rising_root(shortfall, guess), shape)


def _hazards(law: Law, ledger: ExposureTable) -> Array:
    ages = ledger.grid.ages
    hazards = np.full((len(SpanKind), ages.size - 1), 1 / law.mean)
    hazards[SpanKind.PART] = _slope(-law.log_sf(ages), ages, 1e6)
    if SpanKind.FOUND in ledger.kinds:
        hazards[SpanKind.FOUND] = _slope(-unknown_age.log_survival(law, np.array([np.inf]), ages), ages, 20)
    if SpanKind.POOL in ledger.kinds:
        x = ages / law.mean
        renewals = np.interp(x, _MEAN_LIVES, _renewals(_unit(law))) + np.maximum(x - _MEAN_LIVES[-1], 0)
        hazards[SpanKind.POOL] = _slope(renewals, ages, np.inf)
    return hazards


def _slope(cumulative: Array, ages: Array, trusted: float) -> Array:
    """The slope in each cell, held level once the cumulative hazard is past the `trusted` range."""
    last = max(int(np.sum(cumulative < trusted)) - 2, 0)
    return np.maximum(np.diff(cumulative) / np.diff(ages), 0)[np.minimum(np.arange(ages.size - 1), last)]


def _unit(law: Law) -> Law:
    """The law of the same shape with mean 1, rounded so that all scales of a shape share one table."""
    return type(law)(*(float(f"{value:.10g}") for value in law.scaled(1 / law.mean).parameters.values()))


@lru_cache(maxsize=32)
def _renewals(unit: Law) -> Array:
    return expected_failures(unit, _MEAN_LIVES)
