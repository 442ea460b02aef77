"""Limit-state life: the age at which an asset fails too often to be worth keeping."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN
from core.distributions.renewal import failure_flow
from core.numerics.arrays import Array, floats
from core.numerics.search import rising_root, root
from core.systems.system import System

Criterion = Literal["flow", "mtbf", "failures", "age", "cost", "economic"]
PARTS_CRITERIA = ("flow", "mtbf", "failures")  # those that follow from a parts list alone

_EARLY_NU = 1.5  # a law that scatters more than this has its highest flow just after fitting
_SHARP_NU = 0.3  # a law that scatters less than this has narrow peaks of flow round each of its first few lives


@dataclass(frozen=True)
class Limit:
    """The limit state of one asset.

    Parameters
    ----------
    criterion : {"flow", "mtbf", "failures", "age", "cost", "economic"}
        Whether `value` is the highest failure flow, the lowest MTBF, the most failures, the greatest age or the highest
        maintenance cost allowed, or the purchase price from which the economic life follows.
    value : float
        A flow or a cost is per unit of age.

    Examples
    --------
    >>> from core import Limit
    >>> Limit("mtbf", 2500).flow
    0.0004
    """

    criterion: Criterion
    value: float

    @property
    def flow(self) -> float | None:
        """The limit as a flow, or None unless it is on the flow or the MTBF."""
        return {"flow": self.value, "mtbf": 1 / self.value}.get(self.criterion)


@dataclass(frozen=True)
class LimitLife:
    """The result of `limit_life`. `mean` and `gamma_life` are None when the limit is never reached.

    `run_in` is the age until which early failures alone keep a new asset above a flow limit.
    """

    limit: Limit
    gamma: float
    mean: float | None
    gamma_life: float | None
    highest_flow: float | None = None
    run_in: float = 0.0


def limit_life(system: System, limit: Limit, gamma: float = 0.9, until: float = math.inf) -> LimitLife:
    """Return the age at which an asset reaches its limit state.

    Parameters
    ----------
    system : System
        The asset's parts.
    limit : Limit
        The limit state. A parts list has no costs, so a limit on them raises ValueError.
    gamma : float
        The share of assets that must still be within the limit at the γ-percent life.
    until : float
        A limit that is not reached by this age counts as never reached.

    Returns
    -------
    LimitLife
        The `mean` service life and the `gamma_life`, both None if the limit is never reached.

    Examples
    --------
    Two parts at a constant rate expect one failure by 500 hours, and 90% of assets have none by −500 ln 0.9.

    >>> from core import Exponential, Limit, Part, System, limit_life
    >>> life = limit_life(System((Part("Pump", Exponential(1000), quantity=2),)), Limit("failures", 1))
    >>> round(life.mean), round(life.gamma_life, 2)
    (500, 52.68)
    """
    if limit.criterion == "age":
        return LimitLife(limit, gamma, limit.value, limit.value)
    if limit.criterion not in PARTS_CRITERIA:
        raise ValueError(f"A parts list gives no {limit.criterion!r} limit. Choose from {', '.join(PARTS_CRITERIA)}.")
    if limit.flow is None:
        if until < math.inf and system.expected_failures(until) < limit.value:
            return LimitLife(limit, gamma, None, None)
        guess = min(limit.value / system.steady_flow, until)
        mean = rising_root(lambda age: float(system.expected_failures(age)) - limit.value, guess)
        gamma_life = rising_root(lambda age: gamma - _below_count(system, limit.value, age), mean)
        return LimitLife(limit, gamma, mean, gamma_life)
    return _flow_life(system, limit, limit.flow, gamma, _search_ages(system, until))


def chance_within_limit(system: System, life: LimitLife, ages: ArrayLike) -> Array:
    """Return the γ-life curve: the chance that an asset is still within its limit at each age."""
    ages = floats(ages)
    if life.limit.criterion == "age":
        return floats(ages < life.limit.value)
    if life.limit.flow is None:
        return np.array([_below_count(system, life.limit.value, age) for age in ages])
    if not life.mean:
        return np.full_like(ages, life.mean is None)
    return DN(life.mean, system.root_n_law.nu).sf(ages)


def propose_limit(system: System, typical_age: float) -> Limit:
    """Suggest a limit: 80% of the settled flow if that is reached after `typical_age`, or else a count."""
    by_flow = Limit("flow", float(f"{0.8 * system.steady_flow:.2g}"))
    if (
        float(system.flow(typical_age)) < by_flow.value
        and (limit_life(system, by_flow, until=30 * typical_age).mean or 0) > typical_age
    ):
        return by_flow
    return Limit("failures", max(2.0, float(f"{round(float(system.expected_failures(2 * typical_age))):.2g}")))


def _flow_life(system: System, limit: Limit, flow: float, gamma: float, ages: Array) -> LimitLife:
    """Find the first age at which the flow rises through the limit, after any early failures have died down."""
    flows = system.flow(ages)
    above = flows >= flow * (1 - 1e-12)

    def crossing(i: int) -> float:
        return root(lambda age: float(system.flow(age)) - flow, ages[i - 1], ages[i]) if i else 0.0

    early = [part.law for part in system.parts if part.law.nu > _EARLY_NU]
    start = max((int(np.argmax(failure_flow(law, ages))) for law in early), default=0)
    within = np.flatnonzero(~above[start:])
    start = start + int(within[0]) if within.size else 0
    run_in = crossing(int(np.flatnonzero(above[:start])[-1]) + 1) if above[:start].any() else 0.0
    highest = max(float(flows[start:].max()), system.steady_flow)
    if not above[start:].any():
        return LimitLife(limit, gamma, None, None, highest, run_in)
    mean = crossing(start + int(np.argmax(above[start:])))
    gamma_life = mean * float(DN(1, system.root_n_law.nu).quantile(1 - gamma))
    return LimitLife(limit, gamma, mean, gamma_life, highest, run_in)


def _search_ages(system: System, until: float) -> Array:
    """Return ages close enough together to show every peak of the flow, until all parts have settled."""
    laws = [part.law for part in system.parts]
    means = [law.mean for law in laws]
    first, last = min(min(means) * 1e-4, until * 1e-6), min(max(means) * 40, until)
    ages = [np.geomspace(first, last, int(50 * math.log10(last / first)))]
    for law in laws:
        if law.nu < _SHARP_NU:
            ages += [law.mean * (m + law.nu * math.sqrt(m) * np.linspace(-3, 3, 49)) for m in (1, 2, 3)]
    return np.unique(np.minimum(np.concatenate(ages), last))


def _below_count(system: System, count: float, age: float) -> float:
    """Return the chance of fewer than `count` failures by `age`."""
    return min(float(system.count_distribution(age)[: math.ceil(count)].sum()), 1.0)
