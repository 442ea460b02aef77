"""One position under a repair policy: its failures and availability when repairs are imperfect or slow.

The solver follows the chance of the first, second, third… failure along an even grid of ages. Each
duration is shared between its two nearest grid points, which keeps its mean, so the error falls as the
square of the step. The step is halved until that no longer changes the answer.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.distributions.laws import Law
from core.distributions.renewal import AccuracyError
from core.numerics.arrays import Array

_TOLERANCE = 1e-3  # of failures and availability, before extrapolation; ten times this for the flow
_NEGLIGIBLE = 1e-10
_MOST_STEPS = 2**16
_MOST_CELLS = 2**22  # in the table of lives by the age at which they start
_MOST_WORK = 2**25  # grid points × failures followed


@dataclass(frozen=True)
class RepairPolicy:
    """A repair at age τ leaves a part as old as `spare_age` + `depth` × τ.

    Depth 0 is as new and 1 as before. Spares that age in store at a share of the rate in service are
    that share as depth. Unless the part `ages_while_down`, τ counts working time only.
    """

    laws: tuple[Law, ...]  # of the first life, the second…; the last serves for all that follow
    depth: float = 0.0
    spare_age: float = 0.0
    repair_time: Law | float = 0.0
    ages_while_down: bool = True
    restorations: int | None = None  # the failure after the last of them is final

    def __post_init__(self) -> None:
        fixed_time = 0.0 if isinstance(self.repair_time, Law) else self.repair_time
        if not 0 <= self.depth <= 1:
            raise ValueError("The repair depth must lie between 0 (as new) and 1 (as before).")
        if not all(0 <= value < math.inf for value in (self.spare_age, fixed_time, self.restorations or 0)):
            raise ValueError("The age of spares, the repair time and the restorations cannot be negative.")


@dataclass(frozen=True, eq=False)
class RepairOutcome:
    """Curves along `ages`, which end at the horizon, and the chance of 0, 1, 2… failures by then."""

    ages: Array
    expected_failures: Array
    flow: Array
    availability: Array
    count_distribution: Array

    @property
    def mean_availability(self) -> float:
        working = np.trapezoid(np.r_[1, self.availability], np.r_[0, self.ages])
        return float(working / self.ages[-1])


def repair_outcome(policy: RepairPolicy, horizon: float) -> RepairOutcome:
    """What `policy` leads to in one position, new at age 0, up to the age `horizon`."""
    narrowest = min(law.mean * min(law.nu, 1) for law in policy.laws)
    steps = 2 ** math.ceil(math.log2(max(128, 1.5 * horizon / narrowest)))
    coarse = _solve(policy, horizon, steps)
    while True:
        steps *= 2
        fine = _solve(policy, horizon, steps)
        if outcome := _extrapolate(coarse, fine):
            return outcome
        coarse = fine


def _refuse() -> AccuracyError:
    return AccuracyError(
        "Failures follow each other too quickly, or too sharply, to be computed accurately this far ahead. "
        "Use a shorter service life, a deeper repair or a limit on restorations."
    )


def _extrapolate(coarse: RepairOutcome, fine: RepairOutcome) -> RepairOutcome | None:
    """Richardson's step, if the grids agree. The first ages, where a flow may be infinite, can drop out."""
    curves = np.array([fine.expected_failures, fine.flow, fine.availability])[:, 1::2]
    error = (curves - [coarse.expected_failures, coarse.flow, coarse.availability]) / 3
    failures, flow, _ = curves
    allowed = [failures + failures[-1] / 10, 10 * (flow + flow.mean() / 10), np.ones_like(flow)]
    wrong = np.flatnonzero((np.abs(error) > _TOLERANCE * np.array(allowed) + _NEGLIGIBLE**2).any(axis=0))
    first = wrong[-1] + 1 if wrong.size else 0
    if first > flow.size / 50:
        return None
    failures, flow, availability = np.maximum(curves + error, 0)[:, first:]
    chances = fine.count_distribution
    rough = np.pad(coarse.count_distribution, (0, chances.size))[: chances.size]
    chances = np.maximum(chances + (chances - rough) / 3, 0)
    return RepairOutcome(coarse.ages[first:], failures, flow, np.minimum(availability, 1), chances / chances.sum())


def _solve(policy: RepairPolicy, horizon: float, steps: int) -> RepairOutcome:
    if steps > _MOST_STEPS:
        raise _refuse()
    ages = np.linspace(0, horizon, steps + 1)
    first_law = policy.laws[0]
    failures = _failures(policy, ages)
    first, restored = next(failures)
    later, down, at_least = np.zeros_like(ages), first - restored, [float(first_law.cdf(horizon))]
    for failed, restored in failures:
        later += failed
        down += failed - restored
        at_least.append(failed.sum() - failed[-1] / 2)
        if at_least[-1] < 100 * _NEGLIGIBLE * at_least[0] or not at_least[0]:
            break
        if len(at_least) * max(steps, 2**13) > _MOST_WORK:
            raise _refuse()
    return RepairOutcome(
        ages[1:],
        first_law.cdf(ages[1:]) + _running_total(later),
        first_law.pdf(ages[1:]) + later[1:] / ages[1],
        1 - _running_total(down),
        -np.diff(at_least, prepend=1, append=0),
    )


def _running_total(chances: Array) -> Array:
    """Half of what a grid point holds came before it."""
    return (np.cumsum(chances) - chances / 2)[1:]


def _failures(policy: RepairPolicy, ages: Array) -> Iterator[tuple[Array, Array]]:
    """For each failure in turn, the chance at each grid point that it happens, and that its repair ends."""
    repair = _on_grid(policy.repair_time, ages)
    lives = [_next_life(law, policy, ages) for law in policy.laws[1:] or policy.laws]
    lives_in_turn = itertools.chain(lives, itertools.repeat(lives[-1]))
    failed = worked = _on_grid(policy.laws[0], ages)
    downtime = _on_grid(0.0, ages)
    for life in itertools.islice(lives_in_turn, policy.restorations):
        restored = _add(failed, repair)
        yield failed, restored
        if policy.ages_while_down:
            failed = life(restored)
        else:  # working time runs on by itself, and the repairs so far delay it
            worked, downtime = life(worked), _add(downtime, repair)
            failed = _add(worked, downtime)
    yield failed, np.zeros_like(ages)


def _on_grid(duration: Law | float, ages: Array) -> Array:
    edges = np.append(ages, ages[-1] + ages[1])
    lasted = duration.limited_mean(edges) if isinstance(duration, Law) else np.minimum(edges, duration)
    return -np.diff(np.diff(lasted) / ages[1], prepend=1)


def _next_life(law: Law, policy: RepairPolicy, ages: Array) -> Callable[[Array], Array]:
    """From the chances of when a life starts, those of when it ends."""
    worn = policy.spare_age + policy.depth * ages
    if not policy.depth:
        life = _remaining_lives(law, worn[:1], ages[1], ages.size)[0] if worn[0] else _on_grid(law, ages)
        return lambda starts: _add(starts, life)
    samples = worn[:: ages.size // 16, None]
    alive = law.log_sf(samples + ages) - law.log_sf(samples) > math.log(_NEGLIGIBLE)
    width = min(int(alive.sum(axis=1).max()) + 2, ages.size)
    if width * (ages.size - 1) > _MOST_CELLS * 1.001:
        raise _refuse()
    lives = _remaining_lives(law, worn, ages[1], width)
    if not worn[0]:
        lives[0] = _on_grid(law, ages)[:width]
    # Row i lists the lives that end at grid point i, the longest first.
    length = np.arange(width)[::-1]
    ending = lives[np.maximum(np.arange(ages.size)[:, None] - length, 0), length]

    def ends(starts: Array) -> Array:
        held = _held(starts)
        reach = slice(held.start, held.stop + width)
        earlier = sliding_window_view(np.concatenate([np.zeros(width - 1), starts]), width)
        result = np.zeros_like(starts)
        result[reach] = np.einsum("ij,ij->i", ending[reach], earlier[reach])
        return result

    return ends


def _remaining_lives(law: Law, worn: Array, step: float, width: int) -> Array:
    """On the grid, the life left to a part of each age in `worn`, its hazard constant within a step."""
    log_sf = law.log_sf(worn[:, None] + step * np.arange(width + 1))
    hazard = np.maximum(-np.diff(log_sf), 1e-300)
    mean_sf = np.exp(log_sf[:, :-1] - log_sf[:, :1]) * -np.expm1(-hazard) / hazard
    return -np.diff(mean_sf, prepend=1)


def _add(first: Array, second: Array) -> Array:
    """The chances of the sum of two durations, as far as the grid goes."""
    a, b = _held(first), _held(second)
    size = a.stop - a.start + b.stop - b.start
    if min(a.stop - a.start, b.stop - b.start) < 200:
        both = np.convolve(first[a], second[b])
    else:
        padded = 2 ** size.bit_length()
        both = np.fft.irfft(np.fft.rfft(first[a], padded) * np.fft.rfft(second[b], padded))[:size]
    return np.concatenate([np.zeros(a.start + b.start), both, np.zeros_like(first)])[: first.size]


def _held(chances: Array) -> slice:
    """The stretch of the grid outside which the chances are negligible."""
    points = np.flatnonzero(chances >= _NEGLIGIBLE * np.maximum(chances.max(), 0) / 10)
    return slice(int(points[0]), int(points[-1]) + 1) if points.size else slice(0, 1)
