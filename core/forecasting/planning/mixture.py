"""The weighted mixture of age curves and level regimes that makes the plan.

Each curve is weighted by its prior odds and by how well it predicted this component's failures: Bayesian model
averaging (Hoeting and others, 1999), made more cautious as `_cautious_age_scores` describes.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.distributions.counts import Count
from core.distributions.laws import Exponential
from core.estimation.estimate import Estimate
from core.forecasting.planning.asset_mix import AssetMix
from core.forecasting.planning.changed_parts import curves_since_change
from core.forecasting.planning.curves import AgeCurve, candidate_curves, law_hazards
from core.forecasting.planning.exposure import AgeGrid, ExposureTable, SpanKind
from core.forecasting.planning.fleet import FleetContext
from core.forecasting.planning.fleet.late_reports import ReportDelay
from core.forecasting.planning.fleet.season import YEAR
from core.forecasting.planning.level import Level, RateDynamics, filter_level
from core.forecasting.planning.moments import STAGES, CountMoments, failures_ahead
from core.forecasting.planning.priors import Priors
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array
from core.observations.history import History

_NEGLIGIBLE_WEIGHT = 1e-3  # lighter curves are dropped, which makes each forecast quicker
_HOPELESS = 12  # a curve that trails the constant rate by this log likelihood of the ages is not filtered at all
_SCENARIO_EDGES = np.linspace(0, 1, 25)  # a forecast is summarised as 24 equally likely scenarios
_RENEWAL_CORRECTION_RANGE = (0.5, 2)  # a few failures must not overrule a curve by more than this
_FAR_OFF_LEVEL = 2.5  # from this factor either way, it is worth the time to test whether the parts have changed
_NEGLIGIBLE_EXCESS = 1e-4  # a probability of more failures than parts that is too small to move any band


@dataclass(frozen=True, eq=False)
class ModelMixture:
    """The `curves` that kept any weight. The arrays and the `level` have a row for each."""

    curves: list[AgeCurve]
    weights: Array
    grid: AgeGrid
    hazards: Array
    renewal_correction: Array
    level: Level
    asset_mix: AssetMix
    fleet: FleetContext
    priors: Priors

    @classmethod
    def of(cls, estimate: Estimate, priors: Priors, fleet: FleetContext) -> "ModelMixture":
        """Weigh the candidate curves on the estimate's history, which must have both failures and exposure."""
        history = estimate.history
        table = ExposureTable.of(history)
        curves, edges = candidate_curves(estimate, table, priors, fleet), history.first_day + table.edges
        hazards = np.array([curve.hazards(table) for curve in curves])
        expected = np.tensordot(table.exposure, hazards, ((1, 2), (1, 2)))  # by period and curve
        age_scores = _age_scores(table, hazards, expected)
        if fleet.ageing and any(ageing := [curve.ageing is not None for curve in curves]):
            expected[:, ageing] *= fleet.ageing.between(edges).T
            age_scores[ageing] += fleet.ageing.age_scores(history)
        if history.dated:
            age_scores = _cautious_age_scores(curves, age_scores, history.failures, priors)
        hopeful = np.flatnonzero(age_scores - age_scores[0] > -_HOPELESS)
        curves, hazards, expected = [curves[i] for i in hopeful], hazards[hopeful], expected[:, hopeful]

        season = fleet.season.between(edges)
        overprediction = season @ expected / table.failures.sum()
        hazards /= overprediction[:, None, None]  # at level 1, each curve expects just the failures on record
        expected *= season[:, None] / overprediction
        level, count_scores = _level_now(history, table, expected, season, fleet.delay, priors)
        log_odds = np.log([curve.odds for curve in curves]) + age_scores[hopeful]
        weights = special.softmax(log_odds + history.dated * count_scores)
        if history.dated:  # the constant rate, which is the first curve, is reserved some weight
            reserved = priors.hedge * history.failures / (history.failures + priors.age_evidence)
            weights *= 1 - reserved
            weights[0] += reserved

        is_constant = [isinstance(curve.law, Exponential) for curve in curves]
        correction = np.where(is_constant, 1, _renewal_correction(table, hazards))
        hazards *= _quantile_scale(estimate, curves, overprediction)[:, None, None]
        kept = np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT)
        curves, weights = [curves[i] for i in kept], weights[kept] / weights[kept].sum()
        level = level.of_curves(kept)
        mix = AssetMix.of(history)
        mixture = cls(curves, weights, table.grid, hazards[kept], correction[kept], level, mix, fleet, priors)
        if mixture._wear_is_far_off and not estimate.law and (changed := curves_since_change(estimate)):
            return mixture._following(changed, table)
        return mixture

    @property
    def _wear_is_far_off(self) -> bool:
        """Whether the parts seem to wear, and now fail at a rate that is far from their curves'."""
        levels = self.level.means_between(np.array([0.0, 1.0]))[:, 0]
        far_off = np.abs(np.log(levels)) > np.log(_FAR_OFF_LEVEL)
        return bool(self.weights @ (far_off & [curve.law.nu < 1 for curve in self.curves]) > 1 / 3)

    def _following(self, curves: list[AgeCurve], table: ExposureTable) -> "ModelMixture":
        """Return the mixture of these equally likely curves, whose present level is known to be 1."""
        ones, level = np.ones(len(curves)), Level.prior(self.level.dynamics, len(curves))
        return replace(
            self,
            curves=curves,
            weights=ones / ones.size,
            hazards=np.array([law_hazards(curve.law, table) for curve in curves]),
            renewal_correction=ones,
            level=replace(level, base_variance=0 * level.base_variance),
        )

    @property
    def is_flat(self) -> Array:
        """Whether each curve is a constant rate. The others already tell assets apart, by their ages."""
        return np.array([isinstance(curve.law, Exponential) and curve.ageing is None for curve in self.curves])

    def count(self, period: ForecastPeriod, factor: float = 1) -> Count:
        """Return the distribution of the failures in `period`, with every rate multiplied by `factor`.

        Each curve's moments are computed at its mean level, and adjusted to each regime's level to first order.
        """
        season = self.fleet.season.between(period.history.now + period.days * STAGES)
        factors = factor * np.where(self.is_flat, self.asset_mix.factor(period), 1)[:, None]
        ahead = self._ahead(period, self.level.means_between(period.days * STAGES) * season * factors)
        level, level_variance = self.level.moments_over(period.days, self.priors.drift_ahead)
        of_peaks = np.average(_due_to_peak(season), weights=season * np.diff(STAGES)) / max(period.days / YEAR, 1)
        level_variance = level_variance + self.priors.peak_scatter_ahead * of_peaks
        relative = level / np.sum(self.level.weight * level, axis=1, keepdims=True)
        mean, slope = ahead.mean[:, None], ahead.slope[:, None]
        means = mean + slope * (relative - 1)
        at_known_level = ahead.variance[:, None] * self.level.dynamics.dispersion
        variances = (at_known_level + slope**2 * relative * level_variance) * relative
        count = _equal_scenarios(self.weights[:, None] * self.level.weight, means, variances)
        return count if period.replaced else _limited_to(count, period.spans.count.sum())

    def asset_mix_factor(self, period: ForecastPeriod) -> float:
        """Return about how much the choice of assets that work in `period` multiplies the plan."""
        return float(1 + (self.asset_mix.factor(period) - 1) * (self.weights @ self.is_flat))

    def late_reports_factor(self, period: ForecastPeriod) -> float:
        """Return about how much the allowance for late reports multiplies the plan."""
        if not self.fleet.delay.chance:
            return 1.0
        as_logged, if_late = np.split(self.level.weight * self.level.moments_over(period.days)[0], 2, axis=1)
        return float((1 - self.fleet.delay.chance) * self.weights @ (1 + if_late.sum(axis=1) / as_logged.sum(axis=1)))

    def expected_from_ages(self, period: ForecastPeriod) -> float:
        """Return the failures expected in `period` at level 1, that is, from the ages alone."""
        return float(self.weights @ self._ahead(period, np.ones((len(self.curves), STAGES.size - 1))).mean)

    def _ahead(self, period: ForecastPeriod, levels: Array) -> CountMoments:
        """Return each curve's moments at these `levels`, which are by curve and stage."""
        if self.fleet.ageing and any(curve.ageing is not None for curve in self.curves):
            rates, unchanged = self.fleet.ageing.ahead(period, STAGES), np.ones(STAGES.size - 1)
            levels = levels * [unchanged if curve.ageing is None else rates[curve.ageing] for curve in self.curves]
        return failures_ahead(period, self.grid, self.hazards, self.renewal_correction, levels)


def _due_to_peak(season: Array) -> Array:
    """Return the share of the failures that are there because the season is above its mean."""
    return np.maximum(1 - 1 / season, 0)


def _age_scores(table: ExposureTable, hazards: Array, expected: Array) -> Array:
    """Return each curve's log likelihood of the ages at failure, given how many failed in each period.

    This is the partial likelihood of Cox (1972), with periods as the risk sets.
    """
    share_with_age = table.failures_by_age.sum() / table.failures.sum()
    log_hazards = np.sum(np.log(hazards) * table.failures_by_age, axis=(1, 2))
    return log_hazards - share_with_age * table.failures @ np.log(np.where(expected > 0, expected, 1))


def _cautious_age_scores(curves: list[AgeCurve], age_scores: Array, failures: int, priors: Priors) -> Array:
    """Return each curve's lead over the constant rate on the ages at failure.

    The periods' counts were predicted before they were seen, and count in full. The ages were not, so:

    - A cautious curve scores no higher than the best other one.
    - Where the ages favour a curve over the constant rate, they count as `priors.age_evidence` failures at most.
    """
    best_other = age_scores[[not curve.cautious for curve in curves]].max()
    lead = np.minimum(age_scores, best_other) - age_scores[0]
    return np.minimum(lead, lead * priors.age_evidence / (failures + priors.age_evidence))


def _level_now(
    history: History, table: ExposureTable, expected: Array, season: Array, delay: ReportDelay, priors: Priors
) -> tuple[Level, Array]:
    """Return the present level, and each curve's log likelihood of the periods' counts."""
    dynamics, scatter = RateDynamics.of(priors, history.dated), priors.peak_scatter * _due_to_peak(season)
    level, scores = filter_level(dynamics, table.days, table.failures, expected, scatter)
    level = level.with_lasting_fall(priors.lasting_fall)
    if not delay.chance:
        return level, scores
    reported = expected * delay.reported(table.edges[-1] - table.edges)[:, None]
    if_late, scores = filter_level(dynamics, table.days, table.failures, reported, scatter)
    return level.or_else(if_late, delay.chance), scores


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
    is_quantile = [curve.law == estimate.quantile.law for curve in curves]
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
