"""Estimates that assume no law: Kaplan–Meier and the mean cumulative function."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.history import History
from core.observations.lives import Lives

_MOST_MCF_POINTS = 250  # the band costs one pass over the history for each point


@dataclass(frozen=True, eq=False)
class Steps:
    """A step function of age, with a pointwise band."""

    ages: Array
    values: Array
    low: Array
    high: Array

    def thinned(self, most: int) -> "Steps":
        """Return at most `most` of the steps, evenly spaced in order, with the first and the last."""
        rows = _evenly_spaced(self.ages.size, most)
        return Steps(self.ages[rows], self.values[rows], self.low[rows], self.high[rows])


def kaplan_meier(lives: Lives, confidence: float = 0.9) -> Steps:
    """Estimate the share surviving at every age at which something failed.

    Parameters
    ----------
    lives : Lives
        The observed lives, which may be censored or enter late.
    confidence : float
        Of the pointwise band, which uses Greenwood's variance on the log–log scale.

    Returns
    -------
    Steps
        The distinct failure `ages`, the share surviving just after each (`values`), and the band `low` to `high`.

    Examples
    --------
    One of four fails at 10, and one of the remaining two at 30: 3/4, then 3/4 × 1/2.

    >>> from core import Lives, kaplan_meier
    >>> steps = kaplan_meier(Lives.of([10, 20, 30, 40], failed=[True, False, True, False]))
    >>> steps.ages.tolist(), steps.values.tolist()
    ([10.0, 30.0], [0.75, 0.375])
    """
    ages, at_risk = lives.risk_sets
    last_of_ties = np.flatnonzero(np.diff(ages, append=np.inf))
    surviving = np.cumprod(1 - 1 / at_risk)[last_of_ties]
    variance = np.cumsum(1 / (at_risk * np.maximum(at_risk - 1, 1)))[last_of_ties]
    spread = special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / -np.log(np.maximum(surviving, 1e-300))
    return Steps(ages[last_of_ties], surviving, surviving ** np.exp(spread), surviving ** np.exp(-spread))


def mean_cumulative(history: History, confidence: float = 0.9) -> Steps:
    """Return the failures per asset by the asset's age, with the robust band of Lawless and Nadeau.

    The values are exact, but given at no more than `_MOST_MCF_POINTS` of the failure ages. An asset of unknown age
    counts from the start of its records.
    """
    spans, events = history.spans, history.events
    assets, slot = np.unique(spans.asset, return_inverse=True)
    first = np.full(assets.size, np.inf)
    np.minimum.at(first, slot, spans.origin + spans.entry)
    meter_when_new = history.meter_when_new[spans.asset]
    base = spans.origin - np.where(np.isnan(meter_when_new), first[slot], meter_when_new)
    failed_at = base[events.span] + events.age
    distinct = np.unique(failed_at)
    ages = distinct[_evenly_spaced(distinct.size, _MOST_MCF_POINTS)]
    weight = spans.count / history.quantity

    # The variance is the sum of squares of each asset's residual: its failures less its share of the fleet's.
    enters = np.where(base + spans.entry > 0, np.searchsorted(distinct, base + spans.entry, "right"), 0)
    leaves = np.maximum(np.searchsorted(distinct, base + spans.exit, "right"), enters)
    size = distinct.size + 1
    at_risk = np.maximum(np.cumsum(np.bincount(enters, weight, size) - np.bincount(leaves, weight, size))[:-1], 1e-9)
    which = np.searchsorted(distinct, failed_at)
    steps = np.bincount(which, events.count, distinct.size) / np.maximum(at_risk, 1 / history.quantity)
    expected_by = np.concatenate([[0], np.cumsum(steps / at_risk)])
    units = np.maximum(np.bincount(slot, weight * (enters == 0)), 1)  # a row may stand for many assets
    errors = []
    for last in np.searchsorted(distinct, ages, "right"):
        seen = np.bincount(slot[events.span], events.count / at_risk[which] * (which < last), assets.size)
        expected = np.bincount(
            slot, weight * (expected_by[np.minimum(leaves, last)] - expected_by[np.minimum(enters, last)])
        )
        errors.append(np.sqrt(np.sum((seen - expected) ** 2 / units)))
    values = np.cumsum(steps)[np.searchsorted(distinct, ages)]
    factor = np.exp(np.minimum(special.ndtri((1 + confidence) / 2) * np.array(errors) / values, 5))
    return Steps(ages, values, values / factor, values * factor)


def _evenly_spaced(size: int, most: int) -> Array:
    """Return at most `most` indices spread evenly over `range(size)`."""
    return np.unique(np.linspace(0, size - 1, min(size, most)).astype(int))
