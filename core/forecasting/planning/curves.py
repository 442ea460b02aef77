"""The candidate age curves: life laws that say how the failure rate might depend on age."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.distributions import unknown_age
from core.distributions.laws import Exponential, Law, Weibull
from core.distributions.renewal import expected_failures
from core.estimation.estimate import Estimate
from core.forecasting.planning.exposure import ExposureTable, SpanKind
from core.forecasting.planning.fleet import FleetContext
from core.forecasting.planning.priors import Priors
from core.numerics.arrays import Array
from core.numerics.search import rising_root

_BACKGROUND = 0.01  # the share of failures that may come at any age, so that one outlier cannot rule a curve out
_FEWEST_TO_FIT = 10  # failures; with fewer, a fitted shape is mostly noise
_FEWEST_FOR_BATHTUB = 30  # failures, to show both ends of it
_BATHTUB_SHAPES = (0.4, 4.0)  # of its two Weibull laws
_WEAR_SHARES = np.linspace(0.25, 0.95, 15)  # of its failures; at either end, a single law serves as well
# Ages in mean lives at which the renewal function is tabulated. Beyond the last it rises by 1 a mean life.
_RENEWAL_AGES = np.append(0, np.geomspace(1e-7, 16, 800))
# Cumulative hazards beyond these lose their precision: of a law, and of a part of unknown age.
_PRECISE_HAZARD, _PRECISE_HAZARD_UNKNOWN_AGE = 1e6, 20


@dataclass(frozen=True, eq=False)
class AgeCurve:
    """A candidate law with its prior `odds`.

    A `cautious` one cannot lead by the ages at failure alone, as it was fitted to them or extrapolates steeply.
    With `ageing`, the law is a constant rate that is multiplied by that row of the fleet's `Ageing`.
    With `fitted_since`, it is the law of the parts fitted from that day on.
    With `early`, that law's hazard is added to the law's, which makes a bathtub curve.
    """

    law: Law
    odds: float
    cautious: bool = False
    ageing: int | None = None
    fitted_since: float | None = None
    early: Law | None = None

    def hazards(self, table: ExposureTable) -> Array:
        """Return the hazard by kind of span and age cell."""
        return hazards_of(self.law, table) + (hazards_of(self.early, table) if self.early else 0)


def candidate_curves(estimate: Estimate, table: ExposureTable, priors: Priors, fleet: FleetContext) -> list[AgeCurve]:
    """Return the curves to weigh: a constant rate first, then the quantile law, Weibull shapes, the best fit, ageing.

    If the user chose a law, it is the only candidate.
    """
    history, model = estimate.history, estimate.model
    early, steady, wear = fleet.pattern_odds
    constant_odds = steady * (priors.constant if history.dated else priors.constant_undated)
    constant = AgeCurve(Exponential(history.exposure / history.failures), constant_odds)
    if not (model and estimate.quantile.law):
        return [constant]
    if model.basis == "chosen":
        return [AgeCurve(model.law, 1)]
    failed_share = history.failures / history.spans.count.sum()
    beyond_tail = failed_share / (failed_share + priors.tail)
    curves = [
        constant,
        AgeCurve(estimate.quantile.law, priors.quantile * beyond_tail * wear),
    ]
    for shape, odds in priors.weibull_shapes:
        curves.append(AgeCurve(_weibull_of_shape(shape, table), odds * (wear if shape > 1 else early)))
    if history.dated:
        had_time = 1 / (1 + (priors.wear_days / max(history.now - history.first_day, 1)) ** 2)
        steep = wear * beyond_tail * had_time / (1 + (history.failures / priors.steep_failures) ** 2)
        for shape, odds in priors.steep_shapes:
            curves.append(AgeCurve(_weibull_of_shape(shape, table), odds * steep, cautious=True))
    if model.basis == "supported" and history.failures >= _FEWEST_TO_FIT:
        curves.append(AgeCurve(model.law, priors.fitted, cautious=True))
    if history.dated and history.failures >= _FEWEST_FOR_BATHTUB and table.kinds == [SpanKind.PART]:
        curves += _bathtub(table, priors.bathtub)
    if fleet.ageing and history.replaced and history.failures >= _FEWEST_TO_FIT:
        curves += [AgeCurve(constant.law, priors.ageing, ageing=row) for row in range(len(fleet.ageing.rates))]
    return curves


def hazards_of(law: Law, table: ExposureTable) -> Array:
    """Return the law's hazard by kind of span and age cell, mixed with a small constant background rate."""
    mean_rate = table.failures.sum() / table.exposure_by_age.sum()
    return (1 - _BACKGROUND) * law_hazards(law, table) + _BACKGROUND * mean_rate


def _bathtub(table: ExposureTable, odds: float) -> list[AgeCurve]:
    """Return the likeliest sum of early failures and wear-out, if the ages at failure show enough of both."""
    early, wear = (_weibull_of_shape(shape, table) for shape in _BATHTUB_SHAPES)
    failures = table.failures_by_age[SpanKind.PART]
    of_early, of_wear = (hazards_of(law, table)[SpanKind.PART] for law in (early, wear))
    share = _WEAR_SHARES[np.argmax(np.log(of_early + _WEAR_SHARES[:, None] * (of_wear - of_early)) @ failures)]
    if not _WEAR_SHARES[0] < share < _WEAR_SHARES[-1]:
        return []
    early, wear = (
        early.scaled((1 - share) ** (-1 / _BATHTUB_SHAPES[0])),
        wear.scaled(share ** (-1 / _BATHTUB_SHAPES[1])),
    )
    return [AgeCurve(wear, odds, early=early)]


def _weibull_of_shape(shape: float, table: ExposureTable) -> Law:
    """Return the Weibull law of this shape whose expected failures so far equal the actual ones."""
    actual = table.failures.sum()

    def log_actual_over_expected(scale: float) -> float:
        return float(np.log(actual / np.sum(law_hazards(Weibull(scale, shape), table) * table.exposure_by_age)))

    guess = table.exposure_by_age.sum() / actual
    if table.kinds == [SpanKind.PART]:  # the expected failures are then proportional to scale^−shape
        return Weibull(guess * np.exp(-log_actual_over_expected(guess) / shape), shape)
    return Weibull(rising_root(log_actual_over_expected, guess), shape)


def law_hazards(law: Law, table: ExposureTable) -> Array:
    """Return the failure rate by kind of span and age cell.

    It is the hazard for a part of known age, the hazard of the remaining life for one of unknown age, the failure
    flow for pooled positions, and 1 / mean life for pooled positions of unknown age.
    """
    ages = table.grid.ages
    hazards = np.full((len(SpanKind), ages.size - 1), 1 / law.mean)
    hazards[SpanKind.PART] = _slope(-law.log_sf(ages), ages, _PRECISE_HAZARD)
    if SpanKind.UNKNOWN_AGE in table.kinds:
        cumulative = -unknown_age.log_survival(law, np.array([np.inf]), ages)
        hazards[SpanKind.UNKNOWN_AGE] = _slope(cumulative, ages, _PRECISE_HAZARD_UNKNOWN_AGE)
    if SpanKind.POOLED in table.kinds:
        lives = ages / law.mean
        renewals = np.interp(lives, _RENEWAL_AGES, _renewal_table(_with_mean_one(law)))
        hazards[SpanKind.POOLED] = _slope(renewals + np.maximum(lives - _RENEWAL_AGES[-1], 0), ages, np.inf)
    return hazards


def _slope(cumulative: Array, ages: Array, precise_below: float) -> Array:
    """Return the slope of `cumulative` in each cell. Once it passes `precise_below`, the last slope is repeated."""
    last = max(int(np.sum(cumulative < precise_below)) - 2, 0)
    return np.maximum(np.diff(cumulative) / np.diff(ages), 0)[np.minimum(np.arange(ages.size - 1), last)]


def _with_mean_one(law: Law) -> Law:
    """Return the law of the same shape with mean 1, rounded so that all scales of a shape share one cached table."""
    return type(law)(*(float(f"{value:.10g}") for value in law.scaled(1 / law.mean).parameters.values()))


@lru_cache(maxsize=32)
def _renewal_table(law: Law) -> Array:
    return expected_failures(law, _RENEWAL_AGES)
