"""What the records show without any law: Kaplan–Meier and the mean cumulative function."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.history import History
from core.observations.lives import Lives

_MOST_POINTS = 250


@dataclass(frozen=True, eq=False)
class Steps:
    """A step function of age, with a pointwise band. A long one is thinned."""

    ages: Array
    values: Array
    low: Array
    high: Array


def kaplan_meier(lives: Lives, confidence: float = 0.9) -> Steps:
    """The share surviving, with Greenwood's variance on the log–log scale."""
    ages, at_risk = lives.risk_sets
    shown = _thinned(np.flatnonzero(np.diff(ages, append=np.inf)))
    surviving = np.cumprod(1 - 1 / at_risk)[shown]
    variance = np.cumsum(1 / (at_risk * np.maximum(at_risk - 1, 1)))[shown]
    spread = special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / -np.log(np.maximum(surviving, 1e-300))
    return Steps(ages[shown], surviving, surviving ** np.exp(spread), surviving ** np.exp(-spread))


def mean_cumulative(history: History, confidence: float = 0.9) -> Steps:
    """Failures per asset by the asset's age, with the robust band of Lawless and Nadeau.

    An asset of unknown age counts from the start of its records.
    """
    spans, events = history.spans, history.events
    assets, slot = np.unique(spans.asset, return_inverse=True)
    first = np.full(assets.size, np.inf)
    np.minimum.at(first, slot, spans.origin + spans.entry)
    meter_when_new = history.meter_when_new[spans.asset]
    base = spans.origin - np.where(np.isnan(meter_when_new), first[slot], meter_when_new)
    failed_at = base[events.span] + events.age
    distinct = np.unique(failed_at)
    ages = distinct[_thinned(np.arange(distinct.size))]
    weight = spans.count / history.quantity

    # Of each asset at each distinct age: its share of the risk set, and so its residual.
    enters = np.where(base + spans.entry > 0, np.searchsorted(distinct, base + spans.entry, "right"), 0)
    leaves = np.maximum(np.searchsorted(distinct, base + spans.exit, "right"), enters)
    size = distinct.size + 1
    at_risk = np.maximum(np.cumsum(np.bincount(enters, weight, size) - np.bincount(leaves, weight, size))[:-1], 1e-9)
    which = np.searchsorted(distinct, failed_at)
    steps = np.bincount(which, events.count, distinct.size) / np.maximum(at_risk, 1 / history.quantity)
    owed = np.concatenate([[0], np.cumsum(steps / at_risk)])
    units = np.maximum(np.bincount(slot, weight * (enters == 0)), 1)  # a row may stand for many assets
    errors = []
    for last in np.searchsorted(distinct, ages, "right"):
        seen = np.bincount(slot[events.span], events.count / at_risk[which] * (which < last), assets.size)
        due = np.bincount(slot, weight * (owed[np.minimum(leaves, last)] - owed[np.minimum(enters, last)]))
        errors.append(np.sqrt(np.sum((seen - due) ** 2 / units)))
    values = np.cumsum(steps)[np.searchsorted(distinct, ages)]
    factor = np.exp(np.minimum(special.ndtri((1 + confidence) / 2) * np.array(errors) / values, 5))
    return Steps(ages, values, values / factor, values * factor)


def _thinned(rows: Array) -> Array:
    return rows[np.unique(np.linspace(0, rows.size - 1, min(rows.size, _MOST_POINTS)).astype(int))]
