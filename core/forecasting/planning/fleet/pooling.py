"""What a fleet's components together say of one that has seldom failed: empirical Bayes (Robbins, 1956)."""

import numpy as np
from scipy import special

from core.forecasting.planning.fleet.log import FleetLog
from core.numerics.arrays import Array

RARE = 10  # failures; from so many on, a component's own record is enough
_ROUNDS = 60  # of expectation and maximisation

# The patterns of failure by age: early, constant, and wear-out. Each has the β of a power law and a prior chance.
_POWERS, _PATTERN_CHANCES = np.array([0.6, 1.0, 3.0]), np.array([0.05, 0.3, 0.65])
_PRIOR_WORTH = 2  # components whose pattern is known, which those chances count as

_FEWEST_TO_POOL = 10  # rare components; fewer do not show how their rates are spread
_MEANS = np.geomspace(0.1, 4 * RARE, 27)  # failures that a component may have had to expect over the record
_BLUR = 0.3  # in the log of that mean: one component's rate also speaks for those next to it


def pattern_odds(log: FleetLog) -> Array:
    """Return the factors by which the other components change each one's odds of each pattern, as [component, pattern].

    They are learnt from the assets' ages at failure, which are the parts' ages while most parts are the original ones.
    """
    stays, dated = log.stays, log.age > 0
    known = np.isfinite(stays.meter_when_new)
    ages = np.maximum(stays.readings(np.array([log.first_day, log.now])) - stays.meter_when_new, 0)[:, known]
    failures = np.bincount(log.component[dated], log.count[dated], log.components)
    teaches = (failures > 0) & (log.totals <= stays.count.sum())
    if log.components < 2 or not (teaches.any() and np.any(ages[1] > ages[0])):
        return np.ones((log.components, _POWERS.size))
    log_ages = np.bincount(log.component[dated], log.count[dated] * np.log(log.age[dated] / ages.max()), log.components)
    at_risk = np.diff((ages / ages.max()) ** _POWERS[:, None, None], axis=1)[:, 0] @ stays.count[known]
    likelihood = special.softmax(np.outer(log_ages, _POWERS) + np.outer(failures, np.log(_POWERS / at_risk)), axis=1)
    beliefs = np.zeros_like(likelihood)
    for _ in range(_ROUNDS):
        prior = _PRIOR_WORTH * _PATTERN_CHANCES + np.maximum(beliefs.sum(axis=0) - beliefs, 0)
        beliefs = teaches[:, None] * prior * likelihood / np.sum(prior * likelihood, axis=1, keepdims=True)
    return prior / prior.sum(axis=1, keepdims=True) / _PATTERN_CHANCES


def pooled_failures(log: FleetLog) -> tuple[float, ...]:
    """Return the failures that a component with 0, 1, 2 … on record, up to `RARE`, had to expect. Empty with too few.

    The spread of the components' means is fitted to their counts. The rare ones' total stays as it is on record, so
    where only components that have failed are named, they also stand for those that have not yet.
    """
    counts = np.round(log.totals[log.totals < _MEANS[-1]]).astype(int)
    components = np.bincount(counts, minlength=RARE)
    if components[:RARE].sum() < _FEWEST_TO_POOL or not components[1:RARE].any():
        return ()
    seen = np.arange(components.size)
    likelihood = np.exp(np.outer(seen, np.log(_MEANS)) - _MEANS - special.gammaln(seen + 1)[:, None])
    if not components[0]:
        likelihood /= -np.expm1(-_MEANS)
    blur = special.softmax(-((np.log(_MEANS[:, None] / _MEANS) / _BLUR) ** 2) / 2, axis=1)
    spread = np.ones(_MEANS.size)
    for _ in range(_ROUNDS):
        beliefs = likelihood * spread / (likelihood @ spread)[:, None]
        spread = components @ beliefs @ blur + 1 / _MEANS.size
    means = (beliefs @ _MEANS)[:RARE]
    return tuple((means * (components[:RARE] @ seen[:RARE]) / (components[:RARE] @ means)).tolist())
