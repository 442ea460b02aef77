"""Limit-state life: the age at which an asset fails too often to be worth keeping."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN
from core.distributions.renewal import AccuracyError
from core.numerics.arrays import Array, floats
from core.numerics.search import root
from core.systems.count_chance import chance_below
from core.systems.flow_crossing import flow_crossing
from core.systems.system import System

Criterion = Literal["flow", "mtbf", "failures", "age", "cost", "economic"]
PARTS_CRITERIA = ("flow", "mtbf", "failures")  # those that follow from a parts list alone

_MOST_PARTS = 10_000  # the search for a limit takes some seconds for this many
_FARTHEST = 100  # the log of the greatest factor between a guess and its age
_MOST_FAILURES = 1e15  # beyond this, floats no longer hold whole numbers exactly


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
    if len(system.parts) > _MOST_PARTS:
        raise AccuracyError(
            f"A limit cannot be computed for more than {_MOST_PARTS:,} parts. Join like parts in one row."
        )
    if limit.flow is None:
        if until < math.inf and system.expected_failures(until) < limit.value:
            return LimitLife(limit, gamma, None, None)
        if limit.value > _MOST_FAILURES:
            raise AccuracyError(f"A limit of {limit.value:g} failures cannot be computed. Use a lower one.")
        guess = min(limit.value / system.steady_flow, until)
        mean = _age_of_zero(lambda age: float(system.expected_failures(age)) - limit.value, guess)
        gamma_life = _age_of_zero(lambda age: gamma - chance_below(system, limit.value, age), mean)
        return LimitLife(limit, gamma, mean, gamma_life)
    age, highest, run_in = flow_crossing(system, limit.flow, until)
    share = float(DN(1, system.root_n_law.nu).quantile(1 - gamma))
    return LimitLife(limit, gamma, age, age and age * share, highest, run_in)


def chance_within_limit(system: System, life: LimitLife, ages: ArrayLike) -> Array:
    """Return the γ-life curve: the chance that an asset is still within its limit at each age."""
    ages = floats(ages)
    if life.limit.criterion == "age":
        return floats(ages < life.limit.value)
    if life.limit.flow is None:
        return np.array([chance_below(system, life.limit.value, age) for age in ages])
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


def _age_of_zero(rising: Callable[[float], float], guess: float) -> float:
    """Return the age at which a rising function is zero.

    The search is in the log of age, and speeds up downwards: with wide scatter, failures begin many decades early.
    """
    in_log = cache(lambda log_ratio: rising(guess * math.exp(log_ratio)))
    low = high = 0.0
    while in_log(low) > 0 and low > -_FARTHEST:
        low, high = 2 * low - 0.5, low
    while in_log(high) < 0 and high < _FARTHEST:
        low, high = high, high + 0.5
    return guess * math.exp(root(in_log, low, high))
