"""The failures under a schedule that the fleet has not kept before.

The plan's age curves are weighted to forecast the fleet as it has been run, and keep some weight on a constant rate
whatever the ages at failure say. That understates what another schedule does, so its effect is taken from the fitted
life laws, and applied to the plan.
"""

import numpy as np
from scipy import special

from core.distributions.counts import Count
from core.estimation.estimate import Estimate
from core.forecasting.planning import Planner
from core.forecasting.planning.curves import hazards_of
from core.forecasting.planning.exposure import ExposureTable
from core.forecasting.planning.moments import STAGES, failures_ahead
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array

_HALF_TRUSTED = 10  # failures at which the fitted laws count as much as the plan's own curves; fewer hardly fix a shape


def under_new_schedule(planner: Planner, as_before: ForecastPeriod, changed: ForecastPeriod) -> Count:
    """Return the failures in the `changed` period, which differs from that `as_before` in its schedule alone."""
    before, by_curves = planner.count(as_before), planner.count(changed)
    failures = planner.estimate.history.failures
    if not (failures and before.mean):
        return by_curves
    ratios, weights = _effects(planner.estimate, as_before, changed)
    trust = failures / (failures + _HALF_TRUSTED)
    ratios, weights = np.append(ratios, by_curves.mean / before.mean), np.append(trust * weights, 1 - trust)
    if not weights[:-1].any():
        return by_curves
    mean, second = before.mean * weights @ ratios, before.mean**2 + max(before.variance - before.mean, 0)
    return Count.of(float(mean), float(mean + second * weights @ ratios**2 - mean**2))


def _effects(estimate: Estimate, as_before: ForecastPeriod, changed: ForecastPeriod) -> tuple[Array, Array]:
    """Return the factor by which each fitted law's failures change, and the laws' Akaike weights."""
    fits = [fit for fit in estimate.verdict.fits.values() if fit]
    laws, scores = [fit.law for fit in fits], [fit.log_likelihood - len(fit.law.parameters) for fit in fits]
    if estimate.law and estimate.model:  # the user's choice
        laws, scores = [estimate.model.law], [0.0]
    if not laws:
        return np.empty(0), np.empty(0)
    table = ExposureTable.of(estimate.history)
    hazards, levels = np.array([hazards_of(law, table) for law in laws]), np.ones((len(laws), STAGES.size - 1))
    old, new = (
        failures_ahead(period, table.grid, hazards, levels[:, 0], levels).mean for period in (as_before, changed)
    )
    return new / np.maximum(old, 1e-300), special.softmax(scores)
