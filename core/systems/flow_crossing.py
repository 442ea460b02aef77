"""The first age at which a system's failure flow rises through a limit, running-in aside."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.distributions.laws import Law
from core.distributions.renewal import failure_flow
from core.numerics.arrays import Array
from core.numerics.search import root
from core.systems.system import System

_EARLY_NU = 1.5  # a law that scatters more than this has its highest flow just after fitting
_SHARP_NU = 0.3  # a law that scatters less than this has narrow peaks of flow round each of its first few lives
_PER_DECADE = 50  # ages searched; enough for any peak that is not sharp
_MOST_VALUES = 1_000_000  # parts × ages spent on sharp peaks, which are searched from the highest down
_PEAK = np.linspace(-3, 3, 49)  # the ages searched round a sharp peak, in its standard deviations


class FlowCrossing(NamedTuple):
    """The `age` of the crossing or None, the `highest` flow apart from running-in, and the age when `run_in` ends."""

    age: float | None
    highest: float
    run_in: float


def flow_crossing(system: System, limit: float, until: float) -> FlowCrossing:
    """Return the first crossing of the limit.

    A spell above the limit is running-in if it ends, and if parts that fail early began it. Such a spell still holds
    a crossing where the flow would reach the limit with those parts at no more than their settled flow.
    """
    ages, early = _search_ages(system, until), np.array([_fails_early(part.law) for part in system.parts])

    def without_running_in(at: Array | float) -> Array:
        return system.flow_of(~early, at) + system.flow_of(early, at, _settled_at_most)

    def crossing(i: int, flow: Callable[[float], Array] = system.flow) -> float:
        return root(lambda age: float(flow(age)) - limit, ages[i - 1], ages[i]) if i else 0.0

    wear, young = system.flow_of(~early, ages), system.flow_of(early, ages)
    flows, reach = wear + young, limit * (1 - 1e-12)
    settled = wear + system.flow_of(early, ages, _settled_at_most)
    edges = np.flatnonzero(np.diff(flows >= reach, prepend=False, append=False))
    counts = np.append(False, np.diff(flows) >= 0)  # the flow's fall from new is running-in, whatever the limit
    age, run_in = None, 0.0
    for first, stop in zip(edges[::2], edges[1::2], strict=True):
        lasting = stop == ages.size and (system.steady_flow >= reach or settled[-1] >= reach)
        if lasting or not _begun_by_early_parts(wear, young, first):
            age = crossing(first)
            break
        if (worn := np.flatnonzero(settled[first:stop] >= reach)).size:
            age = run_in = crossing(first + worn[0], without_running_in)
            break
        run_in, counts[first:stop] = crossing(stop) if stop < ages.size else float(ages[-1]), False
    return FlowCrossing(age, max(flows[counts].max(initial=0), settled.max(), system.steady_flow), run_in)


def _begun_by_early_parts(wear: Array, young: Array, first: int) -> bool:
    """Return whether the flow is high from new, or its rise to the index `first` is mostly that of early parts."""
    if not first:
        return bool(young[0] > 0)
    falling = np.flatnonzero(np.diff((wear + young)[: first + 1]) < 0)
    trough = falling[-1] + 1 if falling.size else 0
    last = max(trough, first - _PER_DECADE // 5)  # a rise long before the crossing did not cause it
    return bool(young[first] - young[last] > wear[first] - wear[last])


def _fails_early(law: Law) -> bool:
    """Return whether the law scatters widely, or its density falls from the start, as a Weibull's below shape 1."""
    if law.nu <= 1:
        return False
    sooner, later = law.log_pdf(law.mean * np.array([1e-9, 1e-6]))
    return law.nu > _EARLY_NU or bool(sooner > later + 1e-4)


def _settled_at_most(unit: Law, lives: Array) -> Array:
    return np.minimum(failure_flow(unit, lives), 1)


def _search_ages(system: System, until: float) -> Array:
    """Return ages close enough together to show every peak of the flow, until all parts have settled."""
    means = [part.law.mean for part in system.parts]
    first, last = min(min(means) * 1e-4, until * 1e-6), min(max(means) * 40, until)
    ages = [np.geomspace(first, last, int(_PER_DECADE * math.log10(last / first)))]
    sharp = [part for part in system.parts if part.law.nu < _SHARP_NU and part.law.mean < 2 * last]
    sharp.sort(key=lambda part: part.law.mean * part.law.nu / part.quantity)
    laws, room = list(dict.fromkeys(part.law for part in sharp)), _MOST_VALUES // len(means)
    for law in laws[: room // (2 * 3 * _PEAK.size)]:
        ages += [law.mean * (m + law.nu * math.sqrt(m) * _PEAK) for m in (1, 2, 3)]
    ages.append(np.array([law.mean for law in laws[: room // 2]]))
    return np.unique(np.clip(np.concatenate(ages), first, last))
