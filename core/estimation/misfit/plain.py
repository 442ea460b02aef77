"""The marginal likelihood of the plain families, which the rivals must beat."""

import math

import numpy as np
from scipy import special

from core.distributions.laws import Exponential, Weibull
from core.estimation.fits import FAMILIES, Fit, maximize_likelihood
from core.estimation.misfit.posterior import log_normal
from core.estimation.misfit.record import Record
from core.estimation.misfit.rival import SHAPE_PRIOR, WeibullLives, columns
from core.numerics.arrays import Array


class _PlainWeibull(WeibullLives):
    """One Weibull law for every life. Its parameters are the level and the log shape."""

    def log_likelihood(self, points: Array) -> Array:
        level, log_shape = columns(points)
        shape = np.exp(log_shape)
        return self.log_hazards(level, shape) - self.cumulative_hazard(level, shape).sum(axis=1)

    def log_prior(self, points: Array) -> Array:
        level, log_shape = columns(points)
        return self.log_scale_prior(level, np.exp(log_shape)) + log_normal(log_shape[:, 0], *SHAPE_PRIOR)

    def starts(self) -> Array:
        return self.plain_starts()


def plain_evidence(record: Record, fits: dict[str, Fit | None] | None = None) -> float:
    """Return the log marginal likelihood of the equally likely families, on the rivals' terms.

    Each family with a shape pays what the Weibull law pays for its parameters. `fits` are the families' fits to
    these same lives, if they are at hand.
    """
    weibull = _PlainWeibull(record)
    level, log_shape = weibull.posterior.peak
    law = Weibull(float(weibull.scale(level, np.exp(log_shape))), math.exp(log_shape))
    offset = weibull.posterior.log_integral - record.lives.log_likelihood(law)
    # The constant rate pays for no shape: it is spared the prior's density over the posterior's at the peak.
    shape_doubt = float(np.linalg.norm(weibull.posterior.spread[1]))
    spared = float(log_normal(np.zeros(1), 0, shape_doubt)[0] - log_normal(log_shape, *SHAPE_PRIOR))
    peaks = [record.lives.log_likelihood(Exponential(record.lives.exposure / record.failures)) + spared]
    for family in FAMILIES:
        if family is not Exponential:
            fit = fits and fits[family.name]
            peaks.append(fit.log_likelihood if fit else maximize_likelihood(family, record.lives)[0])
    return float(special.logsumexp(peaks)) - math.log(len(peaks)) + offset
