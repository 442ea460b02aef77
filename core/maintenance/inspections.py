"""Periodic checks for hidden failures, which may miss a failure or reject a good unit."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from core.distributions.laws import Law
from core.distributions.renewal import AccuracyError
from core.numerics.arrays import Array
from core.numerics.search import root

MOST_CHECKS = 5000  # in one service life; the work grows with its square
_MOST_POINTS = 2**20  # of the grid of ages, to bound time and memory


@dataclass(frozen=True)
class CheckedUnit:
    """A unit with overt and hidden failures. It is replaced at an overt failure, or when a check rejects it.

    Parameters
    ----------
    hidden : Law
        The age at a hidden failure, which only a check can find.
    overt_rate : float
        The constant rate of failures that show at once.
    false_alarm : float
        The chance that a check rejects a good unit.
    missed : float
        The chance that a check passes a failed unit.

    Examples
    --------
    If checks miss every failure, the chance of working at the mean life is the reliability there, 1/e.

    >>> from core import CheckedUnit, Exponential, inspection_outcome
    >>> unit = CheckedUnit(hidden=Exponential(1000), missed=1)
    >>> round(float(inspection_outcome(unit, interval=100, horizon=1000).working[-1]), 4)
    0.3679
    """

    hidden: Law
    overt_rate: float = 0.0
    false_alarm: float = 0.0
    missed: float = 0.0

    def __post_init__(self) -> None:
        if not (0 <= self.false_alarm <= 1 and 0 <= self.missed <= 1 and 0 <= self.overt_rate < math.inf):
            raise ValueError("Chances must lie between 0 and 1, and the overt rate cannot be negative.")


@dataclass(frozen=True, eq=False)
class InspectionOutcome:
    """The chance of working along `ages`, which hold each check twice (before and after), and the removals."""

    ages: Array
    working: Array
    checks: int
    false_alarms: float
    hidden_found: float
    overt_failures: float

    @property
    def mean_working(self) -> float:
        """The chance of working, averaged over the service life."""
        return float(np.trapezoid(self.working, self.ages) / self.ages[-1])


def inspection_outcome(unit: CheckedUnit, interval: float, horizon: float) -> InspectionOutcome:
    """Compute the chance that a periodically checked unit is working, and the removals to expect.

    Parameters
    ----------
    unit : CheckedUnit
        New at age 0.
    interval : float
        The age between checks.
    horizon : float
        The service life. No check falls on the horizon itself.

    Returns
    -------
    InspectionOutcome
        `working` along `ages`, its average `mean_working`, the number of `checks`, and the expected
        `false_alarms`, `hidden_found` and `overt_failures`.

    Raises
    ------
    AccuracyError
        If there are too many checks or failures to compute.

    Examples
    --------
    With perfect checks every τ and a constant rate λ, the average is (1 − exp(−λτ))/(λτ).

    >>> from core import CheckedUnit, Exponential, inspection_outcome
    >>> outcome = inspection_outcome(CheckedUnit(Exponential(1000)), interval=100, horizon=1000)
    >>> round(outcome.mean_working, 4), outcome.checks
    (0.9516, 9)
    """
    interval = min(interval, horizon)
    periods = math.ceil(horizon / interval * (1 - 1e-12))
    shortest = 1 / max(unit.overt_rate, 1 / (unit.hidden.mean * min(unit.hidden.nu, 1 / unit.hidden.nu)))
    steps = max(math.ceil(50 * interval / shortest), min(4096 // periods, 256), 8)
    if periods > MOST_CHECKS + 1 or periods * steps > _MOST_POINTS:
        raise AccuracyError(
            "There are too many checks or failures in this service life to compute accurately. "
            "Use a shorter service life or a longer interval."
        )
    ages = interval * (np.arange(periods)[:, None] + np.linspace(0, 1, steps + 1))
    working = _working(unit, ages)
    at_checks = working[:-1, -1]
    early = ages < horizon
    return InspectionOutcome(
        np.append(ages[early], horizon),
        np.append(working[early], np.interp(horizon, ages[-1], working[-1])),
        checks=periods - 1,
        false_alarms=float(unit.false_alarm * at_checks.sum()),
        hidden_found=float((1 - unit.missed) * (1 - at_checks).sum()),
        overt_failures=unit.overt_rate * horizon,
    )


def longest_interval(unit: CheckedUnit, target: float, horizon: float) -> float | None:
    """Return the longest interval whose average chance of working is `target`.

    Infinite if no check is needed; None if `MOST_CHECKS` are not enough.
    """

    def margin(interval: float) -> float:
        return inspection_outcome(unit, interval, horizon).mean_working - target

    if margin(horizon) >= 0:
        return math.inf
    intervals = np.geomspace(horizon, horizon / MOST_CHECKS, 25)
    for longer, interval in itertools.pairwise(intervals):
        if margin(interval) >= 0:
            return root(margin, interval, longer)
    return None


def _working(unit: CheckedUnit, ages: Array) -> Array:
    """Return P(t), a row for each period between checks, by summing over when the present unit was fitted."""
    passed = (1 - unit.false_alarm) ** np.arange(len(ages))[:, None]
    survives = np.exp(unit.hidden.log_sf(ages) - unit.overt_rate * ages)  # W

    # λ₀∫W from 0, by parts: 1 − W less the hidden failures that came before an overt one.
    middles = (ages[:, 1:] + ages[:, :-1]) / 2
    hidden = np.diff(unit.hidden.cdf(ages)) * np.exp(-unit.overt_rate * middles)
    so_far = np.concatenate([[0], hidden.cumsum()])
    points = np.arange(len(ages))[:, None] * hidden.shape[1] + np.arange(ages.shape[1])
    overt = 1 - survives - so_far[points]
    fitted_between = np.cumsum(passed * np.diff(overt, axis=0, prepend=0), axis=0)

    kept = passed * survives
    fitted = _fitted_at_checks(unit, kept[:, -1], fitted_between[:, -1])
    size = 2 ** (2 * len(ages)).bit_length()
    transform = np.fft.rfft(fitted, size)[:, None] * np.fft.rfft(kept, size, axis=0)
    return np.clip(np.fft.irfft(transform, size, axis=0)[: len(ages)] + fitted_between, 0, 1)


def _fitted_at_checks(unit: CheckedUnit, kept: Array, fitted_between: Array) -> Array:
    """Return B_j, the chance that check j fits a new unit, from the chance of working just before it."""
    fitted, backwards = np.ones_like(kept), kept[::-1].copy()
    for j in range(1, kept.size):
        working = fitted[:j] @ backwards[-j:] + fitted_between[j - 1]
        fitted[j] = unit.false_alarm * working + (1 - unit.missed) * (1 - working)
    return fitted
