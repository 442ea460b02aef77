"""The prior mean of z from attributes such as depot or model, where their groups differ by more than chance."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from core.forecasting.asset_rates.frailty import Frailty
from core.numerics.arrays import Array

_SHAPES = np.geomspace(0.5, 500, 16)[:, None]  # of the gamma law of the groups' rates: from very unlike to alike
_LEAST_ODDS = 10  # for "these groups differ", times the number of attributes tried
_MOST_ATTRIBUTES = 2  # further ones mostly repeat the first two


def prior_means(
    failures: Array, expected: Array, frailty: Frailty, attributes: Mapping[str, Array]
) -> tuple[Array, tuple[str, ...]]:
    """Return each asset's prior mean, and the attributes that set it.

    `failures` and `expected` are each asset's totals. An attribute gives each asset's group number, or −1 for none.
    """
    means, used = np.ones(failures.size), list[str]()
    for _ in range(min(_MOST_ATTRIBUTES, len(attributes))):
        tried = {
            name: _group_rates(failures, expected * means, frailty, groups)
            for name, groups in attributes.items()
            if name not in used
        }
        best = max(tried, key=lambda name: tried[name][0])
        log_odds, rates = tried[best]
        if log_odds < np.log(_LEAST_ODDS * len(attributes)):
            break
        means, used = means * rates, [*used, best]
    return means, tuple(used)


def _group_rates(failures: Array, expected: Array, frailty: Frailty, groups: Array) -> tuple[float, Array]:
    """Return the log Bayes factor for groups that differ, and the relative rate of each asset's group.

    Assets without a value are left out. An attribute read from the log is blank for just those that never failed.
    """
    given = groups >= 0
    if not (failures[given].any() and expected[given].any()):
        return -np.inf, np.ones(groups.size)
    # However long its record, one asset tells no more of its group than k failures would.
    weight = 1 / (frailty.dispersion + expected[given] / frailty.shape)
    n, e = (np.bincount(groups[given], weight * totals[given]) for totals in (failures, expected))
    e *= n.sum() / e.sum()
    k = _SHAPES
    log_odds = np.sum(special.gammaln(k + n) - special.gammaln(k) + k * np.log(k) - (k + n) * np.log(k + e) + e, axis=1)
    rates = special.softmax(log_odds) @ ((k + n) / (k + e))
    return float(special.logsumexp(log_odds) - np.log(k.size)), np.where(given, rates[groups], 1)
