"""Age curves and levels, each weighed by how well it has foretold this component's failures."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.distributions.counts import Count
from core.distributions.laws import Exponential, Law
from core.estimation.estimate import Estimate
from core.forecasting.planning.curves import AgeCurve, candidates, hazards_of
from core.forecasting.planning.exposure import AgeGrid, ExposureTable, SpanKind
from core.forecasting.planning.level import Level, RateDynamics, follow
from core.forecasting.planning.moments import STAGES, failures_ahead
from core.forecasting.planning.priors import Priors
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array

_NEGLIGIBLE = 1e-3  # a curve's weight
_SLICES = np.linspace(0, 1, 25)  # of chance, one for each scenario of a count


@dataclass(frozen=True, eq=False)
class ModelMixture:
    """`laws`, `weights`, `hazards` and `turnover` are by curve. The history has failures and exposure."""

    laws: list[Law]
    weights: Array
    grid: AgeGrid
    hazards: Array
    turnover: Array
    level: Level

    @classmethod
    def of(cls, estimate: Estimate, priors: Priors) -> "ModelMixture":
        ledger, dated = ExposureTable.of(estimate.history), estimate.history.dated
        curves = candidates(estimate, ledger, priors)
        hazards = np.array([hazards_of(curve.law, ledger) for curve in curves])
        excess = np.sum(hazards * ledger.exposure_at, axis=(1, 2), keepdims=True) / ledger.failures.sum()
        hazards /= excess  # now each curve accounts for the failures seen, at level 1
        expected = np.tensordot(ledger.exposure, hazards, ((1, 2), (1, 2)))
        level, when = follow(RateDynamics.of(priors, dated), ledger.days, ledger.failures, expected)
        which = _age_scores(ledger, hazards, expected)
        if dated:
            weights = _wary_weights(curves, when, which, estimate.history.failures, priors)
        else:
            weights = _weights(curves, which)
        turnover = np.where([isinstance(c.law, Exponential) for c in curves], 1, _turnover(ledger, hazards))
        hazards *= _own_level(estimate, curves, excess)
        kept = np.flatnonzero(weights > _NEGLIGIBLE)
        laws = [curves[i].law for i in kept]
        return cls(laws, weights[kept] / weights[kept].sum(), ledger.grid, hazards[kept], turnover[kept], level[kept])

    def count(self, outlook: ForecastPeriod) -> Count:
        ahead = failures_ahead(outlook, self.grid, self.hazards, self.turnover, self.level.path(outlook.days * STAGES))
        level, doubt = self.level.over(outlook.days)
        relative = level / np.sum(self.level.weight * level, axis=1, keepdims=True)
        mean, slope = ahead.mean[:, None], ahead.slope[:, None]
        means = mean + slope * (relative - 1)
        variances = (ahead.variance[:, None] * self.level.habits.clump + slope**2 * relative * doubt) * relative
        count = _mixture(self.weights[:, None] * self.level.weight, means, variances)
        return count if outlook.replaced else _at_most(count, outlook.history.running.count.sum())


def _turnover(ledger: ExposureTable, hazards: Array) -> Array:
    """By curve, its mean life over that of the records, both cut off at the oldest age seen.

    A curve of not quite the right shape would otherwise renew parts too slowly, life after life.
    """
    exposure, curves = ledger.exposure_at[SpanKind.PART], hazards[:, SpanKind.PART]
    seen = np.divide(ledger.failures_at[SpanKind.PART], exposure, out=curves.copy(), where=exposure > 0)
    oldest = np.flatnonzero(exposure).max(initial=0) + 1
    return np.clip(ledger.grid.lived(curves)[:, oldest] / ledger.grid.lived(seen)[:, oldest], 0.5, 2)


def _own_level(estimate: Estimate, curves: list[AgeCurve], excess: Array) -> Array:
    """The quantile estimate keeps its own level for as long as chance can explain its `excess` of failures."""
    is_quantile = np.reshape([curve.law == estimate.quantile.law for curve in curves], excess.shape)
    return excess ** (is_quantile * np.exp(-estimate.history.failures * np.log(excess) ** 2))


def _weights(curves: list[AgeCurve], scores: Array) -> Array:
    return special.softmax(np.log([curve.odds for curve in curves]) + scores)


def _wary_weights(curves: list[AgeCurve], when: Array, which: Array, failures: int, priors: Priors) -> Array:
    """Where there is a calendar, foretelling `when` failures came counts for more than `which` parts failed.

    Ages that speak for a curve are discounted; those that speak against it count in full. A fitted law has
    seen those parts' ages already, so it gains no lead from them.
    """
    stiff = [not curve.fitted for curve in curves]
    long_run = failures / (failures + priors.age_evidence)
    lead = np.minimum(which, which[stiff].max()) - which[0]  # over the constant rate
    weights = _weights(curves, when + np.minimum(lead, (1 - long_run) * lead))
    hedge = priors.hedge * long_run
    return (1 - hedge) * weights + hedge * (np.arange(len(curves)) == 0)


def _age_scores(ledger: ExposureTable, hazards: Array, expected: Array) -> Array:
    """By curve, the log likelihood of the ages at failure, given how many failed in each period."""
    aged = ledger.failures_at.sum() / ledger.failures.sum()
    at_age = np.sum(np.log(hazards) * ledger.failures_at, axis=(1, 2))
    return at_age - aged * ledger.failures @ np.log(np.where(expected > 0, expected, 1))


def _mixture(weights: Array, means: Array, variances: Array) -> Count:
    """Weighted scenarios as equally likely ones, with the same mean and variance."""
    squares = means**2 + variances
    order = np.argsort(squares, axis=None)

    def running_sum(values: Array | float) -> Array:
        return np.append(0, np.cumsum((weights * values).ravel()[order]))

    first, second = (
        np.diff(np.interp(_SLICES, running_sum(1), running_sum(moment))) / np.diff(_SLICES)
        for moment in (means, squares)
    )
    return Count(first, np.maximum(second - first**2, 0))


def _at_most(count: Count, units: float) -> Count:
    """Where parts that are not replaced could all fail, a beta-binomial law keeps the band within them."""
    if count.cdf(units) > 1 - 1e-4:
        return count
    share = min(count.mean / units, 1 - 1e-12)
    binomial = units * share * (1 - share)
    correlation = np.clip((count.variance / binomial - 1) / max(units - 1, 1), 1e-6, 0.99)
    a, b = np.array([share, 1 - share]) * (1 / correlation - 1)
    shares = share * np.diff(special.betainc(a + 1, b, special.betaincinv(a, b, _SLICES))) / np.diff(_SLICES)
    return Count(units * shares, units * shares * np.maximum(1 - shares, 0))
