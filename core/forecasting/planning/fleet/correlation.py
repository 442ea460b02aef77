"""How far the failure rates of a fleet's components have moved together."""

import numpy as np
from scipy import special

from core.forecasting.planning.fleet.log import FleetLog
from core.numerics.arrays import Array

# Components share weather, duty and reporting habits. This is the correlation until a fleet has shown its own.
USUAL_CORRELATION = 0.2
_CORRELATIONS = np.linspace(0, 1, 201)[1:] ** 2
# A beta law with that mean and shapes 0.4 and 1.6, as most fleets are near 0 and a few far from it.
_CHANCES = np.diff(special.betainc(0.4, 0.4 / USUAL_CORRELATION - 0.4, _CORRELATIONS), prepend=0)
_QUARTER, _MOST_QUARTERS, _BEFORE = 91.0, 24, 4  # each quarter is forecast from up to four before it
_LEAST_DOUBT = 0.15  # the relative deviation that a plan gives even a steady component's rate
_TAILS = 6  # degrees of freedom of the total's errors, so that one odd quarter does not decide


def quarters_of(log: FleetLog) -> Array:
    """Return the edges of the quarters that are compared."""
    return log.now - _QUARTER * np.arange(min(_MOST_QUARTERS, (log.now - log.first_day) // _QUARTER), -1, -1)


def rate_correlation(log: FleetLog, seasons: Array) -> float:
    """Return the posterior median of the correlation, given the seasons' factors as [component, quarter].

    Each quarter is forecast by the rate of the year before. The more the total's errors exceed what the components'
    own errors would add up to by chance, the higher the correlation.
    """
    edges = quarters_of(log)
    if edges.size < 3 or log.components < 2:
        return USUAL_CORRELATION
    failures, use = log.failures_between(edges), log.use_between(edges) * seasons
    lag = np.arange(use.shape[1]) - np.arange(use.shape[1])[:, None]
    before = (lag > 0) & (lag <= _BEFORE)
    share = np.divide(use, use @ before, out=np.zeros_like(use), where=use @ before > 0)
    expected = share * (failures @ before)
    errors, size = (failures - expected) * (share > 0), expected + share * (failures @ before == 0) / 2
    excess = np.sum(errors**2 - size, axis=1, keepdims=True) / (np.sum(size**2, axis=1, keepdims=True) + 1e-100)
    deviations = np.sqrt(np.maximum(excess, _LEAST_DOUBT**2)) * size
    squares, scored = np.sum(deviations**2, axis=0), size.any(axis=0)
    variance = (size.sum(axis=0) + squares + _CORRELATIONS[:, None] * (deviations.sum(axis=0) ** 2 - squares))[
        :, scored
    ]
    ratio = errors.sum(axis=0)[scored] ** 2 / variance
    log_likelihood = -np.sum(np.log(variance) + (_TAILS + 1) * np.log1p(ratio / (_TAILS - 2)), axis=1) / 2
    return float(np.interp(0.5, np.cumsum(special.softmax(np.log(_CHANCES) + log_likelihood)), _CORRELATIONS))
