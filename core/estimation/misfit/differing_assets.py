"""The rival in which each asset has a failure rate of its own."""

from functools import cached_property

import numpy as np
from scipy import sparse, special

from core.estimation.misfit.comparisons import By
from core.estimation.misfit.mixtures import WeibullMixtures
from core.estimation.misfit.posterior import log_normal
from core.estimation.misfit.rival import SHAPE_PRIOR, Rival, columns
from core.numerics.arrays import Array

_VARIANCE_PRIOR = (-0.7, 1.0)  # of the log variance of the assets' factors: deviations from 0.3 to 1.6
_KINDS = 6  # equal shares of the assets, which stand for the gamma distribution in a draw


class DifferingAssets(Rival):
    """A Weibull law whose hazard is multiplied on each asset by a gamma factor with mean 1: a shared frailty.

    Its parameters are the level, the log shape and the log variance of the factor. A new part goes to an asset in
    proportion to how many that asset uses, so its mean life is the fleet's long-run use per failure.
    """

    code = "assets_differ"
    by = By.ASSET

    @cached_property
    def _assets(self) -> tuple[sparse.csr_array, Array, Array]:
        """The matrix that sums rows into one asset each, and each asset's failures and weight."""
        record = self.record
        _, first, asset = np.unique(record.asset, return_index=True, return_inverse=True)
        summing = sparse.csr_array((1 / record.weight, (asset, np.arange(asset.size))))
        return summing, summing @ record.observed, record.weight[first]

    def log_likelihood(self, points: Array) -> Array:
        level, log_shape, log_variance = columns(points)
        shape, k = np.exp(log_shape), np.exp(-log_variance)
        summing, failures, weight = self._assets
        expected = (summing @ self.cumulative_hazard(level, shape).T).T
        counts, which = np.unique(failures, return_inverse=True)
        repeats = (special.gammaln(k + counts) - special.gammaln(k) - counts * np.log(k)) @ np.bincount(which, weight)
        return self.log_hazards(level, shape) + repeats - ((k + failures) * np.log1p(expected / k)) @ weight

    def log_prior(self, points: Array) -> Array:
        level, log_shape, log_variance = columns(points)
        others = log_normal(log_shape, *SHAPE_PRIOR) + log_normal(log_variance, *_VARIANCE_PRIOR)
        return self.log_scale_prior(level, np.exp(log_shape)) + others[:, 0]

    def starts(self) -> Array:
        return np.column_stack([self.plain_starts(), np.full(4, _VARIANCE_PRIOR[0])])

    def laws_at(self, points: Array) -> WeibullMixtures:
        level, log_shape, log_variance = columns(points)
        shape, k = np.exp(log_shape), np.exp(-log_variance)
        edges = special.gammaincinv(k, np.linspace(0, 1, _KINDS + 1))
        factor = np.maximum(_KINDS * np.diff(special.gammainc(k + 1, edges)), 1e-9)  # the mean of each kind
        scale = self.scale(level + np.log(factor), shape)
        share = 1 / scale / np.sum(1 / scale, axis=1, keepdims=True)
        return WeibullMixtures(share, scale, shape + np.zeros(_KINDS), np.zeros(len(points)))
