"""The laws to plan with after parts that wear have been replaced by a kind with another life."""

import numpy as np

from core.distributions.laws import Weibull
from core.estimation.estimate import Estimate
from core.estimation.misfit import check_law
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.model_selection import Pattern
from core.forecasting.planning.curves import AgeCurve

_LEAST_NEW = 0.8  # of the parts in service; until so many are of the new kind, the level follows the change
_SHARES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # the quantiles that stand for the doubt about the new law


def curves_since_change(estimate: Estimate) -> list[AgeCurve]:
    """Return equally likely laws of the parts in service, if the law check finds that their life has changed."""
    rival, running = check_law(estimate).winner, estimate.history.running
    if not (isinstance(rival, ChangedLife) and rival.pattern is Pattern.WEARS_OUT):
        return []
    if running.count @ (running.start >= rival.day) < _LEAST_NEW * running.count.sum():
        return []
    scale, shape = rival.draws.scale[:, 0], rival.draws.shape[:, 0]
    order = np.argsort(shape * np.log(running.exit.max(initial=1e-100) / scale))  # by the hazard of the oldest part
    chosen = order[(_SHARES * order.size).astype(int)]
    return [AgeCurve(Weibull(scale[i], shape[i]), 1, fitted_since=rival.day) for i in chosen]
