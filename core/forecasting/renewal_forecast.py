"""The renewal forecast: the failures of the positions in service, from their present ages, under a known law.

R is the law's survival function and Ω its renewal function. The formulas are those of a delayed renewal process
(Cox, Renewal Theory, 1962).
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.distributions import unknown_age
from core.distributions.counts import Count
from core.distributions.laws import Law
from core.distributions.renewal import expected_failures
from core.numerics.arrays import Array, condense, ranges
from core.observations.future import Cohorts, Future
from core.observations.history import History, Known, Spans

# For speed, similar positions are merged into about so many. A part of unknown age costs some twenty ages.
_MOST_POSITIONS, _MOST_OF_UNKNOWN_AGE = 300, 64
_MEAN_LIFE_KNOTS = 5  # the log moments are nearly linear in the log mean life, so a few are interpolated


@dataclass(frozen=True)
class Horizon:
    """How far to look ahead: calendar days, or else the clock's unit for each unit in service."""

    amount: float
    in_days: bool = True


@dataclass(frozen=True, eq=False)
class _Positions:
    """Running positions whose ages are known in the same way. The arrays are as in `Spans`."""

    known: Known
    settled: bool
    entry: Array
    age: Array
    run: Array
    count: Array


@dataclass(frozen=True, eq=False)
class PlannedService:
    """The positions of a fleet that changes: each of `spans` serves from `begins` to `ends` days into the period."""

    future: Future
    spans: Spans
    begins: Array
    ends: Array


@dataclass(frozen=True, eq=False)
class ForecastPeriod:
    """The period to forecast, which lasts about `days` days.

    `run` is the use that each of `spans` will get in it, in the clock's unit. `replaced` says whether a failed part
    gives way to a new one. Without a `service`, the history's running spans serve throughout at a steady pace.
    """

    history: History
    run: Array
    days: float
    replaced: bool
    service: PlannedService | None = None

    @classmethod
    def over(cls, history: History, horizon: Horizon) -> "ForecastPeriod":
        """Return the period up to `horizon`, with each asset used at its own recent pace."""
        running = history.running
        pace = history.clock.pace[running.asset]
        if horizon.in_days:
            return cls(history, pace * horizon.amount, horizon.amount, history.replaced)
        mean_pace = np.average(pace, weights=running.count) if pace.any() else 1.0
        return cls(history, np.full(pace.size, float(horizon.amount)), horizon.amount / mean_pace, history.replaced)

    @classmethod
    def planned(cls, history: History, horizon: Horizon, future: Future) -> "ForecastPeriod":
        """Return the period up to `horizon`, with the entries, retirements and changes in use of `future`.

        A horizon in the clock's unit fixes the use, so a change in use does not apply to it.
        """
        steady = cls.over(history, horizon)
        future = future if horizon.in_days else replace(future, use_steps=())
        if not future.changes_within(steady.days):
            return steady
        spans, cohorts = _positions_of(history, future)
        begins, ends = np.minimum([cohorts.begins, cohorts.ends], steady.days)
        pace = cohorts.pace if horizon.in_days else horizon.amount / steady.days
        run = pace * (future.days_of_use(ends) - future.days_of_use(begins))
        return replace(steady, run=run, service=PlannedService(future, spans, begins, ends))

    @property
    def spans(self) -> Spans:
        """The positions that serve in the period, as they stand at its start."""
        return self.service.spans if self.service else self.history.running

    @property
    def exposure(self) -> float:
        """The total use of all positions in the period."""
        return float(self.spans.count @ self.run)

    def share_used(self, days: Array) -> Array:
        """Return the share of the period's use that an asset serving throughout has had after each of `days`."""
        used = self.service.future.days_of_use if self.service else np.asarray
        return used(days) / max(float(used(self.days)), 1e-300)

    @property
    def served(self) -> Array:
        """The days into the period on which each of `spans` begins and ends its service, as two rows."""
        if self.service:
            return np.array([self.service.begins, self.service.ends])
        return np.outer([0, self.days], np.ones(self.run.size))

    def scheduled(self) -> tuple[Array, Array]:
        """Return for each of `spans` the use between scheduled changes, and the use since the part was fitted.

        Both are in the clock's unit, on whichever of the schedule's two limits comes first. The history must have
        a schedule.
        """
        schedule, spans = self.history.schedule, self.spans
        assert schedule
        pace = np.maximum(self.run, 1e-12) / np.maximum(np.diff(self.served, axis=0)[0], 1e-12)
        watched = np.where(spans.known == Known.LATE, spans.exit - spans.entry, spans.exit)
        interval = np.minimum(schedule.use, schedule.days * pace)
        left = np.minimum(schedule.use - watched, (schedule.days - (self.history.now - spans.start)) * pace)
        return interval, np.maximum(interval - left, 0)

    def expected(self, law: Law) -> float:
        """Return the expected failures in the period under `law`."""
        return self.moments(law)[0]

    def count(self, law: Law, means: Array) -> Count:
        """Return the count of failures if the mean life is equally likely to be any of the sorted `means`."""
        knots = np.log(np.unique(means[np.linspace(0, means.size - 1, _MEAN_LIFE_KNOTS).astype(int)]))
        log_moments = np.log(np.maximum([self.moments(law.scaled(np.exp(k) / law.mean)) for k in knots], 1e-300))
        return Count(*(np.exp(np.interp(np.log(means), knots, column)) for column in log_moments.T))

    def moments(self, law: Law) -> tuple[float, float]:
        """Return the mean and variance of the failures in the period under `law`.

        Positions fail independently, and parts run to failure whatever the schedule.
        """
        mean = variance = 0.0
        for positions in self._positions:
            first, second = _raw_moments(law, positions, self.replaced)
            mean += float(positions.count @ first)
            variance += float(positions.count @ np.maximum(second - first**2, 0))
        return max(mean, 0.0), variance

    @cached_property
    def _positions(self) -> list[_Positions]:
        spans, groups = self.spans, []
        for known in Known:
            for settled in (False, True):
                rows = (spans.known == known) & (spans.settled == settled) & (self.run > 0)
                if rows.any():
                    is_late = known == Known.LATE
                    entry = np.where(is_late, spans.entry[rows], 0.0)  # it matters only where the age is unknown
                    most = _MOST_OF_UNKNOWN_AGE if is_late else _MOST_POSITIONS
                    (entry, age, run), count = condense(
                        [entry, spans.exit[rows], self.run[rows]], spans.count[rows], most
                    )
                    groups.append(_Positions(known, settled, entry, age, run, count))
        return groups


def _positions_of(history: History, future: Future) -> tuple[Spans, Cohorts]:
    """Return the running spans and then new ones for the assets that join, with the cohort of each.

    A joining asset has as many of these parts as the average asset in service.
    """
    running, joining = history.running, future.joining
    present = future.present[np.argsort(future.present.asset, kind="stable")]
    span, row = ranges(*(np.searchsorted(present.asset, running.asset, side) for side in ("left", "right")))
    share = present.count / np.bincount(present.asset, present.count)[present.asset]
    staying = replace(running[span], count=running.count[span] * share[row])
    each = running.count.sum() / present.count.sum() if present.count.any() else history.quantity
    known = Known.POOLED if np.any(history.spans.known == Known.POOLED) else Known.LIFE
    new = Spans.of(joining.asset, joining.count * each, history.now, history.now, 0, 0, 0, False, True, known)
    return Spans.joined([staying, new]), present[row] + joining


def _raw_moments(law: Law, positions: _Positions, replaced: bool) -> tuple[Array, Array]:
    """Return E[N] and E[N²] of each position's failures N."""
    settled, entry, age, run = positions.settled, positions.entry, positions.age, positions.run
    if (
        positions.known == Known.POOLED
    ):  # no part has an age of its own: a Poisson count with mean Ω(age + run) − Ω(age)
        mean = run / law.mean if settled else np.diff(expected_failures(law, [age, age + run]), axis=0)[0]
        return mean, mean + mean**2
    if positions.known == Known.LATE:  # the average over the ages that the part may have
        ages, chances = unknown_age.possible_ages(law, entry + (np.inf if settled else 0), age - entry)
        at_each_age = _from_known_age(law, ages.ravel(), np.repeat(run, ages.shape[1]), replaced)
        first, second = (np.average(moment.reshape(ages.shape), axis=1, weights=chances) for moment in at_each_age)
        return first, second
    return _from_known_age(law, age, run, replaced)


def _from_known_age(law: Law, age: Array, run: Array, replaced: bool) -> tuple[Array, Array]:
    """Return E[N] and E[N²] of the failures N within `run`, for positions whose parts have reached `age`.

    The present part fails within x with probability G(x) = 1 − R(age + x) / R(age), and new parts follow it:

        E[N]  = G(run) + ∫ Ω(run − x) dG(x)
        E[N²] = G(run) + ∫ (3 Ω + 2 Ω∗Ω)(run − x) dG(x)
    """
    log_survived = law.log_sf(age)
    fails = -np.expm1(np.minimum(law.log_sf(age + run) - log_survived, 0))
    if not replaced:
        return fails, fails
    longest = float(run.max())
    spreads = longest / (law.mean * min(law.nu, 1))  # the run in standard deviations of a life, to size the grids

    # dG, on cells that cover only the stretch in which the present part can still be working.
    stretch = np.minimum(run, np.maximum(law.quantile(1 - 1e-9) - age, 5 * law.mean * law.nu))
    cells = int(np.clip(12 * spreads * stretch.max() / longest, 8, 400))
    x = stretch[:, None] * np.linspace(0, 1, cells + 1)
    fails_in_cell = -np.diff(np.exp(np.minimum(law.log_sf(age[:, None] + x) - log_survived[:, None], 0)))
    fails_in_cell[:, -1] += fails - fails_in_cell.sum(axis=1)

    grid = np.linspace(0, longest, int(np.clip(32 * spreads, 128, 2048)) + 1)
    renewals = expected_failures(law, grid)
    middles = (renewals[1:] + renewals[:-1]) / 2
    convolved = np.concatenate([[0], np.convolve(np.diff(renewals), middles)[: middles.size]])  # Ω∗Ω

    def after_first_failure(curve: Array) -> Array:
        """Return ∫ curve(run − x) dG(x), by Simpson's rule in each cell."""
        left = run[:, None] - x
        edge, middle = np.interp(left, grid, curve), np.interp((left[:, 1:] + left[:, :-1]) / 2, grid, curve)
        return np.sum(fails_in_cell * (edge[:, 1:] + 4 * middle + edge[:, :-1]), axis=1) / 6

    later = after_first_failure(renewals)
    return fails + later, fails + 3 * later + 2 * after_first_failure(convolved)
