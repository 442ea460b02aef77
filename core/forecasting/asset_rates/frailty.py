"""z, an asset's failure rate relative to its peers: a gamma frailty whose evidence fades.

With n failures against e expected, z has the mean (k + n) / (k / m + e), where m is its prior mean. Both n and e
are discounted by their age, as in Harvey and Fernandes (1989), and divided by the dispersion, since failures that
come in clumps say less than as many separate ones.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy import special

from core.forecasting.asset_rates.periods import AssetPeriods
from core.numerics.arrays import Array

# Weak normal priors on the logarithms of the shape, the memory in records and the dispersion − 1. They decide only
# where a fleet has few failures: its assets then differ by about a third, for good, and failures come singly.
_PRIOR_CENTRE, _PRIOR_SPREAD = np.log([10, 2, 0.05]), np.array([2.5, 1.5, 2])
# One asset in fifty is taken to be unlike the rest, with a z as scattered as an exponential law. Otherwise a lone bad
# asset among many like ones would be drawn most of the way back to them, against its whole record.
_UNUSUAL_SHARE, _UNUSUAL_SHAPE = 0.02, 1.0
_MOST_EVALUATIONS = 70  # of the likelihood in one search, each a pass over the record


@dataclass(frozen=True)
class Frailty:
    """How a fleet's assets differ.

    `shape` is k: z has the relative variance 1 / k. Evidence fades by a factor of e in `memory` days. `dispersion`
    is the variance / mean of an asset's count at a known rate.
    """

    shape: float
    memory: float
    dispersion: float

    def chance_unusual(self, prior_mean: Array, failures: Array, expected: Array) -> Array:
        """Return the probability that each asset is unlike the rest, given this evidence."""

        def log_likelihood(k: float) -> Array:
            ways = special.gammaln(k + failures) - special.gammaln(k)
            return ways + k * np.log(k / prior_mean) - (k + failures) * np.log(k / prior_mean + expected)

        log_odds = log_likelihood(min(self.shape, _UNUSUAL_SHAPE)) - log_likelihood(self.shape)
        return special.expit(special.logit(_UNUSUAL_SHARE) + log_odds)

    def posterior(self, prior_mean: Array, failures: Array, expected: Array, unusual: Array) -> tuple[Array, Array]:
        """Return the mean and relative variance of z, given the evidence and the chance that the asset is unusual."""
        mean = square = np.zeros(())
        for k, chance in ((self.shape, 1 - unusual), (min(self.shape, _UNUSUAL_SHAPE), unusual)):
            z = (k + failures) / (k / prior_mean + expected)
            mean, square = mean + chance * z, square + chance * z**2 * (1 + 1 / (k + failures))
        return mean, square / mean**2 - 1


@dataclass(frozen=True, eq=False)
class Comparison:
    """The assets compared with each other over the record.

    `failures` and `expected` are each asset's evidence as it stands now. By period, `exposure` is the fleet's, with
    each asset weighted by its z. `log_likelihood` is that of how each period's failures fell among the assets.
    """

    failures: Array
    expected: Array
    exposure: Array
    log_likelihood: float


def compare(record: AssetPeriods, exposure: Array, prior_mean: Array, frailty: Frailty) -> Comparison:
    """Forecast each period's shares of the fleet's failures from the earlier periods, and score them."""
    shape, dispersion = frailty.shape, frailty.dispersion
    fade, own = np.exp(-record.period_days / frailty.memory), (record.count <= 1) / dispersion
    prior_rate, pooled = shape / prior_mean, np.maximum(record.count, 1)
    failures, expected = np.zeros((2, record.count.size))
    totals, log_likelihood = np.zeros(len(exposure)), 0.0
    for period, (counts, at_risk) in enumerate(zip(record.failures, exposure, strict=True)):
        failures, expected = fade * failures, fade * expected
        weighted = at_risk * (shape + failures) / (prior_rate + expected)
        totals[period] = weighted.sum()
        if not (totals[period] and (total := counts.sum())):
            continue
        level = total / totals[period]
        mean = level * weighted
        log_likelihood += _log_chance(counts, mean, dispersion - 1 + mean / (pooled * (shape + failures)))
        # The total is given, so its own chance is taken out. Otherwise a small fleet would seem to vary too little.
        excess = dispersion - 1 + mean**2 @ (1 / (pooled * (shape + failures))) / total
        log_likelihood -= _log_chance(np.array([total]), np.array([total]), np.array([excess]))
        failures, expected = failures + own * counts, expected + own * level * at_risk
    half = np.sqrt(fade)  # from the middle of the last period to its end
    return Comparison(half * failures, half * expected, totals, log_likelihood)


def fit_frailty(record: AssetPeriods, exposure: Array, prior_mean: Array, start: Frailty | None = None) -> Frailty:
    """Return the frailty with the greatest marginal likelihood, under weak priors."""
    span = record.edges[-1] - record.edges[0]

    def frailty_at(point: Array) -> Frailty:
        shape, memory, excess = np.exp(point)
        return Frailty(float(shape), float(memory * span), float(1 + excess))

    def loss(point: Array) -> float:
        penalty = np.sum(((point - _PRIOR_CENTRE) / _PRIOR_SPREAD) ** 2) / 2
        return penalty - compare(record, exposure, prior_mean, frailty_at(point)).log_likelihood

    first = np.log([start.shape, start.memory / span, start.dispersion - 1]) if start else _PRIOR_CENTRE
    simplex = first + np.vstack([np.zeros(3), np.diag([-1, -1, 1])]) * (0.5 if start else 1.5)
    options = {"initial_simplex": simplex, "xatol": 0.25, "fatol": 0.3, "maxfev": _MOST_EVALUATIONS}
    return frailty_at(scipy.optimize.minimize(loss, first, method="Nelder-Mead", options=options).x)


def _log_chance(counts: Array, mean: Array, excess: Array) -> float:
    """Return the log chance of negative binomial counts with variance mean × (1 + excess), without −Σ log count!."""
    size, spread, failed = mean / excess, np.log1p(excess), np.flatnonzero(counts)
    n, k = counts[failed], np.maximum(size[failed], 1e-12)
    terms = special.gammaln(k + n) - special.gammaln(k) + n * (np.log(excess[failed]) - spread[failed])
    return float(terms.sum() - size @ spread)
