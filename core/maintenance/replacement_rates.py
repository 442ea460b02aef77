"""How often parts fail and are changed under a schedule, for each of many possible life laws."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.estimation.mean_life.draws import LawDraws
from core.numerics.arrays import Array

_MOST_HAZARD = 1e9  # stands in for the infinite hazard beyond the end of a sharp law
_REPAIR_STRIDE = 2  # failures after repairs are solved on every second age: within 2%, and four times as fast


@dataclass(frozen=True, eq=False)
class ScheduleRates:
    """Long-run `failures` and planned `changes` per unit of use, with a row for each law and a column for each age.

    `unscheduled` is each law's rate of failures with no schedule.
    """

    failures: Array
    changes: Array
    unscheduled: Array


def schedule_rates(draws: LawDraws, ages: Array, service_life: float) -> ScheduleRates:
    """Return the rates when parts are changed at each of `ages`, which rise in small steps from near 0.

    Where a repair renews the part, it is changed at that age or at failure. Where it does not, the part is repaired
    until that age, and with no schedule until `service_life`, which must lie within `ages`.
    """
    knots = np.append(0, ages)
    hazard = np.pad(np.clip(-draws.log_sf(ages), 0, _MOST_HAZARD), ((0, 0), (1, 0)))
    surviving = np.exp(-hazard)
    in_step = np.diff(knots) * surviving[:, :-1] * special.exprel(-np.diff(hazard))  # at a constant hazard in each step
    stay = np.minimum(np.cumsum(in_step, axis=1), draws.means[:, None])
    failures, changes, unscheduled = -np.expm1(-hazard[:, 1:]) / stay, surviving[:, 1:] / stay, 1 / draws.means
    if (repaired := draws.depths > 0).any():
        counts = _failures_by_age(knots, hazard[repaired], draws.depths[repaired])
        failures[repaired], changes[repaired] = counts / ages, 1 / ages
        unscheduled[repaired] = [np.interp(service_life, ages, row) / service_life for row in counts]
    return ScheduleRates(failures, changes, unscheduled)


def _failures_by_age(knots: Array, hazard: Array, depths: Array) -> Array:
    """Return the failures expected by each knot after 0, where a repair at age τ leaves the age at depth × τ.

    At each age t the part has either never failed, or survived since its last repair: R(t) + ∫ R(t | τ) dN(τ) = 1.
    """
    chosen = np.unique([*range(0, knots.size, _REPAIR_STRIDE), 1, knots.size - 1])
    ages, steps = knots[chosen], np.zeros((depths.size, chosen.size - 1))
    worn = _rows_at(depths[:, None] * ages, knots, hazard)
    for i in range(1, ages.size):
        run = _rows_at(ages[i] - (1 - depths[:, None]) * ages[: i + 1], knots, hazard) - worn[:, : i + 1]
        # The chance of surviving since a repair, averaged over each step so that many failures may fall in one.
        lasting = np.exp(-np.minimum(run[:, :-1], run[:, 1:])) * special.exprel(-np.abs(np.diff(run)))
        earlier = np.sum(lasting[:, :-1] * steps[:, : i - 1], axis=1)
        steps[:, i - 1] = np.maximum(-np.expm1(-hazard[:, chosen[i]]) - earlier, 0) / lasting[:, -1]
    log_counts = np.log(np.maximum(np.cumsum(steps, axis=1), np.finfo(float).tiny))
    return np.exp([np.interp(np.log(knots[1:]), np.log(ages[1:]), row) for row in log_counts])


def _rows_at(ages: Array, knots: Array, values: Array) -> Array:
    """Interpolate each row of `values`, given at `knots`, at the same row of `ages`."""
    cell = np.clip(np.searchsorted(knots, ages) - 1, 0, knots.size - 2)
    left, right = (np.take_along_axis(values, index, axis=1) for index in (cell, cell + 1))
    return left + (right - left) * (ages - knots[cell]) / (knots[cell + 1] - knots[cell])
