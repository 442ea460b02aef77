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
_NEGLIGIBLE = 1e-10  # a chance too small to follow
# These bound time and memory. Beyond any of them the solver raises AccuracyError.
_MOST_STEPS = 2**16  # of the grid of ages
_MOST_CELLS = 2**22  # in the table of lives by the age at which they start
_MOST_WORK = 2**25  # grid points × failures followed


@dataclass(frozen=True)
class RepairPolicy:
    """How one position is repaired. A repair at age τ leaves a part as old as `spare_age` + `depth` × τ.

    Parameters
    ----------
    laws : tuple of Law
        Of the first life, the second, and so on. The last serves for all that follow.
    depth : float
        From 0 (as new) to 1 (as before). For spares that age in store, their rate of ageing as a share of that
        in service.
    spare_age : float
        The age of a spare when it is fitted.
    repair_time : Law or float
        The time that each repair takes.
    ages_while_down : bool
        Whether τ includes the time under repair.
    restorations : int, optional
        The most repairs allowed. The failure after the last of them is final.

    Examples
    --------
    Repairs that leave a part as before give the cumulative hazard as the expected failures, (2000/1000)².

    >>> from core import RepairPolicy, Weibull, repair_outcome
    >>> policy = RepairPolicy((Weibull(scale=1000, shape=2),), depth=1)
    >>> round(float(repair_outcome(policy, horizon=2000).expected_failures[-1]), 2)
    4.0
    """

    laws: tuple[Law, ...]
    depth: float = 0.0
    spare_age: float = 0.0
    repair_time: Law | float = 0.0
    ages_while_down: bool = True
    restorations: int | None = None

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
        """The availability, averaged from age 0 to the horizon."""
        working = np.trapezoid(np.r_[1, self.availability], np.r_[0, self.ages])
        return float(working / self.ages[-1])


def repair_outcome(policy: RepairPolicy, horizon: float) -> RepairOutcome:
    """Compute the failures and the availability of one position under a repair policy.

    Parameters
    ----------
    policy : RepairPolicy
        The position is new at age 0.
    horizon : float
        The greatest age to compute.

    Returns
    -------
    RepairOutcome
        `expected_failures`, `flow` and `availability` along `ages`, with `mean_availability` and the
        `count_distribution` at the horizon.

    Raises
    ------
    AccuracyError
        If failures follow each other too quickly to compute this far ahead.

    Examples
    --------
    Availability settles at mean life / (mean life + mean repair time).

    >>> from core import Exponential, RepairPolicy, repair_outcome
    >>> policy = RepairPolicy((Exponential(400),), repair_time=Exponential(100))
    >>> round(float(repair_outcome(policy, horizon=2000).availability[-1]), 3)
    0.8
    """
    narrowest = min(law.mean * min(law.nu, 1) for law in policy.laws)
    steps = 2 ** math.ceil(math.log2(max(128, 1.5 * horizon / narrowest)))
    coarse = _solve(policy, horizon, steps)
    while True:
        steps *= 2
        fine = _solve(policy, horizon, steps)
        if outcome := _extrapolate(coarse, fine):
            return outcome
        coarse = fine


def _accuracy_error() -> AccuracyError:
    return AccuracyError(
        "Failures follow each other too quickly, or too sharply, to be computed accurately this far ahead. "
        "Use a shorter service life, a deeper repair or a limit on restorations."
    )


def _extrapolate(coarse: RepairOutcome, fine: RepairOutcome) -> RepairOutcome | None:
    """Return Richardson's extrapolation of the two grids, or None if they disagree.

    The first few ages, where a flow may be infinite, are dropped if only they disagree.
    """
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
    """Return the outcome on one grid of `steps` steps."""
    if steps > _MOST_STEPS:
        raise _accuracy_error()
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
            raise _accuracy_error()
    return RepairOutcome(
        ages[1:],
        first_law.cdf(ages[1:]) + _running_total(later),
        first_law.pdf(ages[1:]) + later[1:] / ages[1],
        1 - _running_total(down),
        -np.diff(at_least, prepend=1, append=0),
    )


def _running_total(chances: Array) -> Array:
    """Return the cumulative chance at each grid point, counting half of the point's own chance."""
    return (np.cumsum(chances) - chances / 2)[1:]


def _failures(policy: RepairPolicy, ages: Array) -> Iterator[tuple[Array, Array]]:
    """Yield for each failure in turn the chances, along the grid, that it happens and that its repair ends."""
    repair = _on_grid(policy.repair_time, ages)
    lives = [_next_life(law, policy, ages) for law in policy.laws[1:] or policy.laws]
    lives_in_turn = itertools.chain(lives, itertools.repeat(lives[-1]))
    failed = worked = _on_grid(policy.laws[0], ages)
    downtime = _on_grid(0.0, ages)
    for life in itertools.islice(lives_in_turn, policy.restorations):
        restored = _convolve(failed, repair)
        yield failed, restored
        if policy.ages_while_down:
            failed = life(restored)
        else:  # working time runs on by itself, and the repairs so far delay it
            worked, downtime = life(worked), _convolve(downtime, repair)
            failed = _convolve(worked, downtime)
    yield failed, np.zeros_like(ages)


def _on_grid(duration: Law | float, ages: Array) -> Array:
    """Return a duration's chances on the grid, each value shared between its two nearest points."""
    edges = np.append(ages, ages[-1] + ages[1])
    lasted = duration.limited_mean(edges) if isinstance(duration, Law) else np.minimum(edges, duration)
    return -np.diff(np.diff(lasted) / ages[1], prepend=1)


def _next_life(law: Law, policy: RepairPolicy, ages: Array) -> Callable[[Array], Array]:
    """Return a function from the chances of when a life starts to the chances of when it ends."""
    worn = policy.spare_age + policy.depth * ages
    if not policy.depth:
        life = _remaining_lives(law, worn[:1], ages[1], ages.size)[0] if worn[0] else _on_grid(law, ages)
        return lambda starts: _convolve(starts, life)
    samples = worn[:: ages.size // 16, None]
    alive = law.log_sf(samples + ages) - law.log_sf(samples) > math.log(_NEGLIGIBLE)
    width = min(int(alive.sum(axis=1).max()) + 2, ages.size)
    if width * (ages.size - 1) > _MOST_CELLS * 1.001:
        raise _accuracy_error()
    lives = _remaining_lives(law, worn, ages[1], width)
    if not worn[0]:
        lives[0] = _on_grid(law, ages)[:width]
    # Row i lists the lives that end at grid point i, the longest first.
    length = np.arange(width)[::-1]
    ending = lives[np.maximum(np.arange(ages.size)[:, None] - length, 0), length]

    def ends(starts: Array) -> Array:
        support = _support(starts)
        reach = slice(support.start, support.stop + width)
        earlier = sliding_window_view(np.concatenate([np.zeros(width - 1), starts]), width)
        result = np.zeros_like(starts)
        result[reach] = np.einsum("ij,ij->i", ending[reach], earlier[reach])
        return result

    return ends


def _remaining_lives(law: Law, worn: Array, step: float, width: int) -> Array:
    """Return the chances of the life left at each age in `worn`, with the hazard constant within a step."""
    log_sf = law.log_sf(worn[:, None] + step * np.arange(width + 1))
    hazard = np.maximum(-np.diff(log_sf), 1e-300)
    mean_sf = np.exp(log_sf[:, :-1] - log_sf[:, :1]) * -np.expm1(-hazard) / hazard
    return -np.diff(mean_sf, prepend=1)


def _convolve(first: Array, second: Array) -> Array:
    """Return the chances of the sum of two durations, as far as the grid goes."""
    a, b = _support(first), _support(second)
    size = a.stop - a.start + b.stop - b.start
    if min(a.stop - a.start, b.stop - b.start) < 200:
        both = np.convolve(first[a], second[b])
    else:
        padded = 2 ** size.bit_length()
        both = np.fft.irfft(np.fft.rfft(first[a], padded) * np.fft.rfft(second[b], padded))[:size]
    return np.concatenate([np.zeros(a.start + b.start), both, np.zeros_like(first)])[: first.size]


def _support(chances: Array) -> slice:
    """Return the stretch of the grid outside which the chances are negligible."""
    points = np.flatnonzero(chances >= _NEGLIGIBLE * np.maximum(chances.max(), 0) / 10)
    return slice(int(points[0]), int(points[-1]) + 1) if points.size else slice(0, 1)
