"""The renewal forecast: what the positions in service will do from their present ages."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.distributions import unknown_age
from core.distributions.counts import Count
from core.distributions.laws import Law
from core.distributions.renewal import expected_failures
from core.numerics.arrays import Array, condense
from core.observations.history import History, Known

_GROUPS = 300  # of like positions, in a large fleet


@dataclass(frozen=True)
class Horizon:
    """How far to look ahead: calendar days, or else the clock's unit for each unit in service."""

    amount: float
    in_days: bool = True


@dataclass(frozen=True, eq=False)
class ForecastPeriod:
    """The work ahead of a history's running spans: each will `run` so far, over about `days` days."""

    history: History
    run: Array
    days: float
    replaced: bool

    @classmethod
    def over(cls, history: History, horizon: Horizon) -> "ForecastPeriod":
        """Each asset goes on at its own recent pace."""
        running = history.running
        pace = history.clock.pace[running.asset]
        if horizon.in_days:
            return cls(history, pace * horizon.amount, horizon.amount, history.replaced)
        usual = np.average(pace, weights=running.count) if pace.any() else 1.0
        return cls(history, np.full(pace.size, float(horizon.amount)), horizon.amount / usual, history.replaced)

    @property
    def exposure(self) -> float:
        return float(self.history.running.count @ self.run)

    def expected(self, law: Law) -> float:
        return self.moments(law)[0]

    def count(self, law: Law, means: Array) -> Count:
        """The count of failures when the mean life is equally likely to be any of the ordered `means`."""
        knots = np.log(np.unique(means[np.linspace(0, means.size - 1, 5).astype(int)]))
        moments = np.log(np.maximum([self.moments(law.scaled(np.exp(k) / law.mean)) for k in knots], 1e-300))
        return Count(*(np.exp(np.interp(np.log(means), knots, column)) for column in moments.T))

    def moments(self, law: Law) -> tuple[float, float]:
        """The mean and variance of the failures ahead under `law`."""
        mean = variance = 0.0
        for known, settled, entry, age, run, count in self._groups:
            if known == Known.POOLED:
                first = run / law.mean if settled else np.diff(expected_failures(law, [age, age + run]), axis=0)[0]
                second = first + first**2  # as good as Poisson
            elif known == Known.LATE:
                ages, chances = unknown_age.possible_ages(law, entry + (np.inf if settled else 0), age - entry)
                each = _from_age(law, ages.ravel(), np.repeat(run, ages.shape[1]), self.replaced)
                first, second = (np.average(m.reshape(ages.shape), axis=1, weights=chances) for m in each)
            else:
                first, second = _from_age(law, age, run, self.replaced)
            mean += float(count @ first)
            variance += float(count @ np.maximum(second - first**2, 0))
        return max(mean, 0.0), variance

    @cached_property
    def _groups(self) -> list[tuple[Known, bool, Array, Array, Array, Array]]:
        spans, groups = self.history.running, []
        for known in Known:
            for settled in (False, True):
                rows = (spans.known == known) & (spans.settled == settled) & (self.run > 0)
                if rows.any():
                    is_late = known == Known.LATE
                    columns = [spans.entry[rows] * is_late, spans.exit[rows], self.run[rows]]
                    (entry, age, run), count = condense(columns, spans.count[rows], 64 if is_late else _GROUPS)
                    groups.append((known, settled, entry, age, run, count))
        return groups


def _from_age(law: Law, age: Array, run: Array, replaced: bool) -> tuple[Array, Array]:
    """E[N] and E[N²] of the failures within `run` of parts that have reached `age`.

    The part fails after x with G(x) = 1 − R(age + x)/R(age), and its successors add Ω(run − x).
    """
    survived = law.log_sf(age)
    first = -np.expm1(np.minimum(law.log_sf(age + run) - survived, 0))
    if not replaced:
        return first, first
    longest = float(run.max())
    detail = longest / (law.mean * min(law.nu, 1))
    # The cells cover only the stretch in which the present part can still be alive.
    lasts = np.minimum(run, np.maximum(law.quantile(1 - 1e-9) - age, 5 * law.mean * law.nu))
    cells = int(np.clip(12 * detail * lasts.max() / longest, 8, 400))
    x = lasts[:, None] * np.linspace(0, 1, cells + 1)
    ends = -np.diff(np.exp(np.minimum(law.log_sf(age[:, None] + x) - survived[:, None], 0)))
    ends[:, -1] += first - ends.sum(axis=1)
    grid = np.linspace(0, longest, int(np.clip(32 * detail, 128, 2048)) + 1)
    renewals = expected_failures(law, grid)
    middles = (renewals[1:] + renewals[:-1]) / 2
    pairs = np.concatenate([[0], np.convolve(np.diff(renewals), middles)[: middles.size]])  # Ω ∗ Ω

    def after_first(curve: Array) -> Array:
        """∫ curve(run − x) dG(x), with Simpson's mean of the curve over each cell."""
        left = run[:, None] - x
        edge, middle = np.interp(left, grid, curve), np.interp((left[:, 1:] + left[:, :-1]) / 2, grid, curve)
        return np.sum(ends * (edge[:, 1:] + 4 * middle + edge[:, :-1]), axis=1) / 6

    later = after_first(renewals)
    return first + later, first + 3 * later + 2 * after_first(pairs)
