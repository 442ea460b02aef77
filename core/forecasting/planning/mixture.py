"""The weighted mixture of age curves and level regimes that makes the plan.

Each curve is weighted by its prior odds and by how well it predicted this component's failures: Bayesian model
averaging (Hoeting and others, 1999), made more cautious as `_dated_weights` describes.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.distributions.counts import Count
from core.distributions.laws import Exponential, Law
from core.estimation.estimate import Estimate
from core.forecasting.planning.curves import AgeCurve, candidate_curves, hazards_of
from core.forecasting.planning.exposure import AgeGrid, ExposureTable, SpanKind
from core.forecasting.planning.level import Level, RateDynamics, filter_level
from core.forecasting.planning.moments import STAGES, failures_ahead
from core.forecasting.planning.priors import Priors
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array

_NEGLIGIBLE_WEIGHT = 1e-3  # lighter curves are dropped, which makes each forecast quicker
_SCENARIO_EDGES = np.linspace(0, 1, 25)  # a forecast is summarised as 24 equally likely scenarios
_RENEWAL_CORRECTION_RANGE = (0.5, 2)  # a few failures must not overrule a curve by more than this
_NEGLIGIBLE_EXCESS = 1e-4  # a probability of more failures than parts that is too small to move any band


@dataclass(frozen=True, eq=False)
class ModelMixture:
    """The age curves that kept any weight. All fields but `grid` have one entry or row for each curve."""

    laws: list[Law]
    weights: Array
    grid: AgeGrid
    hazards: Array
    renewal_correction: Array
    level: Level

    @classmethod
    def of(cls, estimate: Estimate, priors: Priors) -> "ModelMixture":
        """Weigh the candidate curves on the estimate's history, which must have both failures and exposure."""
        table, dated = ExposureTable.of(estimate.history), estimate.history.dated
        curves = candidate_curves(estimate, table, priors)
        hazards = np.array([hazards_of(curve.law, table) for curve in curves])
        overprediction = np.sum(hazards * table.exposure_by_age, axis=(1, 2), keepdims=True) / table.failures.sum()
        hazards /= overprediction  # at level 1, each curve expects just the failures on record

        expected = np.tensordot(table.exposure, hazards, ((1, 2), (1, 2)))  # by period and curve
        level, count_scores = filter_level(RateDynamics.of(priors, dated), table.days, table.failures, expected)
        age_scores = _age_scores(table, hazards, expected)
        if dated:
            weights = _dated_weights(curves, count_scores, age_scores, estimate.history.failures, priors)
        else:
            weights = _posterior_weights(curves, age_scores)

        is_constant = [isinstance(curve.law, Exponential) for curve in curves]
        correction = np.where(is_constant, 1, _renewal_correction(table, hazards))
        hazards *= _quantile_scale(estimate, curves, overprediction)
        kept = np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT)
        laws, weights = [curves[i].law for i in kept], weights[kept] / weights[kept].sum()
        return cls(laws, weights, table.grid, hazards[kept], correction[kept], level.of_curves(kept))

    def count(self, period: ForecastPeriod) -> Count:
        """Return the distribution of the failures in `period`.

        Each curve's moments are computed at its mean level, and adjusted to each regime's level to first order.
        """
        levels = self.level.means_between(period.days * STAGES)
        ahead = failures_ahead(period, self.grid, self.hazards, self.renewal_correction, levels)
        level, level_variance = self.level.moments_over(period.days)
        relative = level / np.sum(self.level.weight * level, axis=1, keepdims=True)
        mean, slope = ahead.mean[:, None], ahead.slope[:, None]
        means = mean + slope * (relative - 1)
        at_known_level = ahead.variance[:, None] * self.level.dynamics.dispersion
        variances = (at_known_level + slope**2 * relative * level_variance) * relative
        count = _equal_scenarios(self.weights[:, None] * self.level.weight, means, variances)
        return count if period.replaced else _limited_to(count, period.history.running.count.sum())

    def expected_from_ages(self, period: ForecastPeriod) -> float:
        """Return the failures expected in `period` at level 1, that is, from the parts' ages alone."""
        levels = np.ones((len(self.laws), STAGES.size - 1))
        return float(
            self.weights @ failures_ahead(period, self.grid, self.hazards, self.renewal_correction, levels).mean
        )


def _age_scores(table: ExposureTable, hazards: Array, expected: Array) -> Array:
    """Return each curve's log likelihood of the ages at failure, given how many failed in each period.

    This is the partial likelihood of Cox (1972), with periods as the risk sets.
    """
    share_with_age = table.failures_by_age.sum() / table.failures.sum()
    log_hazards = np.sum(np.log(hazards) * table.failures_by_age, axis=(1, 2))
    return log_hazards - share_with_age * table.failures @ np.log(np.where(expected > 0, expected, 1))


def _posterior_weights(curves: list[AgeCurve], log_likelihoods: Array) -> Array:
    """Return weights in proportion to prior odds × likelihood."""
    return special.softmax(np.log([curve.odds for curve in curves]) + log_likelihoods)


def _dated_weights(
    curves: list[AgeCurve], count_scores: Array, age_scores: Array, failures: int, priors: Priors
) -> Array:
    """Return the curves' weights from their log likelihoods of the periods' counts and of the ages at failure.

    The counts were predicted before they were seen, and count in full. The ages were not, so three cautions apply:

    - A fitted law scores no higher on the ages than the best curve of fixed shape.
    - Where the ages favour a curve over the constant rate, they count as `priors.age_evidence` failures at most.
    - The constant rate, which is the first curve, is reserved a weight that grows to `priors.hedge`.
    """
    best_fixed_shape = age_scores[[not curve.fitted for curve in curves]].max()
    lead = np.minimum(age_scores, best_fixed_shape) - age_scores[0]
    discount = failures / (failures + priors.age_evidence)
    weights = _posterior_weights(curves, count_scores + np.minimum(lead, (1 - discount) * lead))
    reserved = priors.hedge * discount
    weights *= 1 - reserved
    weights[0] += reserved
    return weights


def _renewal_correction(table: ExposureTable, hazards: Array) -> Array:
    """Return each curve's mean life over the observed mean life, both cut off at the oldest age on record.

    Without this factor, a curve of not quite the right shape would renew parts at the wrong rate in every life.
    """
    exposure, curves = table.exposure_by_age[SpanKind.PART], hazards[:, SpanKind.PART]
    observed = np.divide(table.failures_by_age[SpanKind.PART], exposure, out=curves.copy(), where=exposure > 0)
    oldest = np.flatnonzero(exposure).max(initial=0) + 1
    ratio = table.grid.limited_mean(curves)[:, oldest] / table.grid.limited_mean(observed)[:, oldest]
    return np.clip(ratio, *_RENEWAL_CORRECTION_RANGE)


def _quantile_scale(estimate: Estimate, curves: list[AgeCurve], overprediction: Array) -> Array:
    """Return the factor that gives the quantile method's curve back its own scale; for the other curves, 1.

    With n failures, chance alone moves log(overprediction) by about 1/√n. The factor fades from the whole
    overprediction to 1 as that is exceeded, so that with few failures the plan agrees with the quantile method.
    """
    is_quantile = np.reshape([curve.law == estimate.quantile.law for curve in curves], overprediction.shape)
    plausibility = np.exp(-estimate.history.failures * np.log(overprediction) ** 2)
    return np.where(is_quantile, overprediction**plausibility, 1)


def _equal_scenarios(weights: Array, means: Array, variances: Array) -> Count:
    """Return weighted scenarios as equally likely ones, with the same overall mean and variance.

    The scenarios are sorted by size, cut into slices of equal probability, and merged within each slice.
    """
    second_moments = means**2 + variances
    order = np.argsort(second_moments, axis=None)

    def running_sum(values: Array | float) -> Array:
        return np.append(0, np.cumsum((weights * values).ravel()[order]))

    first, second = (
        np.diff(np.interp(_SCENARIO_EDGES, running_sum(1), running_sum(moment))) / np.diff(_SCENARIO_EDGES)
        for moment in (means, second_moments)
    )
    return Count(first, np.maximum(second - first**2, 0))


def _limited_to(count: Count, parts: float) -> Count:
    """Return `count`, or if it could exceed the number of `parts`, the beta-binomial law with its moments."""
    if count.cdf(parts) > 1 - _NEGLIGIBLE_EXCESS:
        return count
    share = min(count.mean / parts, 1 - 1e-12)
    binomial_variance = parts * share * (1 - share)
    correlation = np.clip((count.variance / binomial_variance - 1) / max(parts - 1, 1), 1e-6, 0.99)
    a, b = np.array([share, 1 - share]) * (1 / correlation - 1)
    slice_edges = special.betaincinv(a, b, _SCENARIO_EDGES)
    shares = share * np.diff(special.betainc(a + 1, b, slice_edges)) / np.diff(_SCENARIO_EDGES)  # each slice's mean
    return Count(parts * shares, parts * shares * np.maximum(1 - shares, 0))
