"""The papers' failures by age, Σ n Ω(age), allowing for the parts that the log shows being changed before they fail."""

from collections.abc import Sequence

import numpy as np

from core.distributions.laws import Law
from core.distributions.renewal import AccuracyError, expected_failures
from core.estimation.estimate import Estimate
from core.estimation.survival import kaplan_meier
from core.forecasting.asset_rates.curves import TabulatedShape
from core.numerics.arrays import Array
from core.observations.history import History, Known
from core.observations.lives import Lives

_MOST_COMPONENTS = 20  # those with the most failures shape the curve; the rest add their constant rate
_SETTLED_LIVES = 12  # mean lives, after which a position's flow is taken to have settled
_STEPS = 600  # of a position's grid: 50 to a mean life
_FEWEST_CHANGES = 5  # parts changed before failing; fewer are no sign of a schedule
_AGES = np.concatenate([[0], np.geomspace(1e-3, 100, 1000)])  # of the table, in units of the oldest age


def renewal_shape(estimates: Sequence[Estimate], oldest: float) -> TabulatedShape | None:
    """Return the failures by age of an asset whose parts are renewed, or None if no component has a life law."""
    ages = oldest * _AGES
    laws = [(item.history, item.model.law) for item in estimates if item.model]
    laws.sort(key=lambda pair: -pair[0].failures)
    settled = sum(history.quantity / law.mean for history, law in laws[_MOST_COMPONENTS:])
    failures = settled * ages
    for history, law in laws[:_MOST_COMPONENTS]:
        position = _position(history, law)
        failures = failures + history.quantity * position.cumulative(ages)
        settled += history.quantity * float(position.rate(ages[-1]))
    return TabulatedShape(ages, failures, settled) if laws else None


def _position(history: History, law: Law) -> TabulatedShape:
    """Return the failures by age of one position."""
    spans = history.spans[history.spans.known == Known.LIFE]
    # A life that ends with its asset's record was not changed: no later part follows it.
    last_day = np.full(history.meter_when_new.size, -np.inf)
    np.maximum.at(last_day, history.spans.asset, history.spans.end)
    changed = ~spans.failed & (spans.end < last_day[spans.asset]) & (spans.exit > spans.entry)
    if history.replaced and spans.count @ changed >= _FEWEST_CHANGES:
        kept = kaplan_meier(Lives.of(spans.exit, changed, spans.entry, spans.count))
        return scheduled_position(law, kept.ages, kept.values)
    ages = np.concatenate([[0], law.mean * np.geomspace(1e-4, _SETTLED_LIVES, _STEPS)])
    if not history.replaced:
        return TabulatedShape(ages, -np.expm1(law.log_sf(ages)), 0)
    try:
        return TabulatedShape(ages, expected_failures(law, ages), 1 / law.mean)
    except AccuracyError:
        return TabulatedShape(ages, ages / law.mean, 1 / law.mean)


def scheduled_position(law: Law, change_ages: Array, kept: Array) -> TabulatedShape:
    """Return the failures by age of a position whose part is renewed when it fails or is changed.

    `kept` is the share of working parts that are left in place beyond each of the ordered `change_ages`. The failures
    in each step solve ω = f + e ∗ ω, where e is the chance that a life ends in a step, and f that it fails there.
    """

    def left_in(ages: Array) -> Array:
        return np.append(1, kept)[np.searchsorted(change_ages, ages, "right")]

    ages = np.linspace(0, min(law.mean * _SETTLED_LIVES, change_ages[-1] * _SETTLED_LIVES), _STEPS + 1)
    mean_stay = np.trapezoid(np.exp(law.log_sf(ages)) * left_in(ages), ages)
    ages = np.linspace(0, _SETTLED_LIVES * max(mean_stay, ages[1]), _STEPS + 1)
    # Each life is rounded to the nearest step.
    edges = np.append(0, ages + ages[1] / 2)
    working = np.exp(law.log_sf(edges))
    ends, fails = -np.diff(working * left_in(edges)), -np.diff(working) * left_in(ages)
    in_step = np.zeros(ages.size)
    for step in range(ages.size):
        in_step[step] = (fails[step] + ends[step:0:-1] @ in_step[:step]) / max(1 - ends[0], 1e-9)
    return TabulatedShape(edges, np.append(0, np.cumsum(in_step)), float(in_step[_STEPS // 2 :].mean() / ages[1]))
