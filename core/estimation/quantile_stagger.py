"""The quantile method's interval for parts of unequal ages.

The paper's interval takes the number at risk to be constant from one failure to the next. Among parts of unequal ages
it falls in between, and older parts survive beyond the last failure. Here the hazard that they really ran is counted.
"""

import numpy as np

from core.distributions.laws import DN
from core.numerics.arrays import Array, condense
from core.observations.lives import Lives

_MEANS = np.exp(0.01 * np.sinh(np.linspace(-7, 7, 81)))  # tried, over the estimate: 1/240 to 240, closest near 1
_MOST_AGES = 200  # more lives than this are grouped by age
_HAZARD_RANGE = (1e-200, 25)  # beyond it, the share failed rounds to 0 or 1


def means_at_ratios(lives: Lives, nu: float, mttf: float, ratios: Array) -> Array:
    """Return the true means at which the estimate, restated for parts of one age, is `ratios` times the truth.

    For parts that are of one age, these are mttf / ratios.
    """
    unit, means = DN(1, nu), mttf * _MEANS
    hazards = np.cumsum(_hazard_between_failures(lives, unit, means) / lives.risk_sets[1], axis=1)
    ages = unit.quantile(-np.expm1(-np.clip(hazards, *_HAZARD_RANGE)))
    restated = np.mean(ages / unit.quantile(lives.plotting_positions()[1]), axis=1)
    return np.exp(np.interp(-np.log(ratios), np.maximum.accumulate(-np.log(restated)), np.log(means)))


def _hazard_between_failures(lives: Lives, unit: DN, means: Array) -> Array:
    """Return the hazard that all lives ran from each failure's age to the next, with a row for each mean.

    At the true mean these are standard exponential. What was run beyond the last failure is shared among them.
    """
    failed_at = lives.risk_sets[0]
    # As in the paper, the clock stops at the last failure: the time that all older parts have run since is dropped.
    beyond = lives.age[lives.age > failed_at[-1]] - failed_at[-1]
    since = beyond.min() if beyond.size else 0.0
    late = lives.entry > 0
    (exits,), leaving = condense([lives.age], lives.count, _MOST_AGES)
    (entries,), entering = condense([lives.entry[late]], lives.count[late], _MOST_AGES)
    ages, weights = np.append(exits, entries), np.append(leaving, -entering)
    ages = np.where(ages > failed_at[-1], np.maximum(ages - since, failed_at[-1]), ages)
    run, at_failure = (-unit.log_sf(each / means[:, None]) for each in (ages, failed_at))
    so_far = np.maximum(np.minimum(run[:, None, :], at_failure[:, :, None]) @ weights, _HAZARD_RANGE[0])
    return np.diff(so_far / so_far[:, -1:], prepend=0) * (run @ weights)[:, None]
