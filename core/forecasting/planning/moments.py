"""The mean and variance of the failures ahead under each age curve.

This is the renewal forecast of `core.forecasting.renewal_forecast`, for hazards that are tables and that are
multiplied by a changing level, in a fleet whose assets join and retire and whose parts may be changed on a schedule.
All curves are computed at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.forecasting.planning.exposure import AgeGrid, SpanKind, classify_spans
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, condense
from core.observations.history import Known

# The edges of the stages of a period, as shares of it. Early stages are short, as a part may not last long.
STAGES = np.linspace(0, 1, 13) ** 2.5

_MOST_POSITIONS = 256  # for speed, similar positions are merged into about so many
_MOST_VARIED = 4096  # the same where they differ in more than age and use, so that each is still finely divided
_RENEWAL_STEPS = 24  # enough for the mean to agree with the exact renewal forecast to about 3%
_LEAST_DISPERSION = 0.5  # of successors' failures; the long-run ν² is too low over a life or two of sharp wear-out


@dataclass(frozen=True, eq=False)
class CountMoments:
    """By curve: the count's `mean` and `variance` at a known level, and `slope`, d mean / d log level."""

    mean: Array
    variance: Array
    slope: Array


@dataclass(frozen=True, eq=False)
class _Stints:
    """Each row is `count` positions whose parts have reached `age`, and that will get the use `run`.

    They serve from the share `first` to the share `last` of the period's use. The present part is changed after a
    use of `due`, and its successors after `interval`; both are infinite without a schedule.
    """

    count: Array
    age: Array
    run: Array
    first: Array
    last: Array
    due: Array
    interval: Array


def failures_ahead(
    period: ForecastPeriod, grid: AgeGrid, hazards: Array, renewal_correction: Array, levels: Array
) -> CountMoments:
    """Return the moments of the failures in `period`, summed over the positions that serve in it.

    `hazards` are by curve, kind of span and age cell, and `levels` by curve and stage of the period's days. Parts
    fitted during the period fail `renewal_correction` times as often as each curve's hazards alone would give.
    """
    moments, stage_shares = np.zeros((3, len(hazards))), period.share_used(period.days * STAGES)
    for kind, stints in _stints(period):
        poisson = kind in (SpanKind.POOLED, SpanKind.SETTLED)
        when_new = hazards[:, kind if poisson else SpanKind.PART]
        own_levels = _levels_in_service(stints, stage_shares, levels)  # by curve, position and stage
        at_level_one = _hazard_ahead(stints, grid, hazards[:, kind], when_new)
        cumulative = np.cumsum(np.diff(at_level_one) * own_levels, axis=2)
        if poisson:  # mean, variance and slope are all equal
            moments += cumulative[..., -1] @ stints.count
        elif period.replaced:
            moments += _with_replacement(cumulative, stints, own_levels, grid, when_new, renewal_correction)
        else:
            moments += _without_replacement(cumulative[..., -1]) @ stints.count
    return CountMoments(*moments)


def _stints(period: ForecastPeriod) -> Iterator[tuple[SpanKind, _Stints]]:
    """Yield the positions by kind of span, those that serve throughout apart from those that join or retire."""
    spans, schedule = period.spans, period.history.schedule
    kinds, age_origin = classify_spans(period.history, spans)
    first, last = period.share_used(period.served)
    columns = [spans.exit - age_origin, period.run, first, last]
    scheduled = bool(schedule and not schedule.unlogged and period.replaced)
    if schedule and scheduled:
        interval, since = period.scheduled()
        due = interval * schedule.time_left(since / interval, 0.5)
        # A part that was fitted before the records began is, on average, halfway through what it may have left.
        columns += [np.minimum(due / np.where(spans.known == Known.LATE, 2, 1), period.run), interval]
    groups = np.where(period.run > 0, 2 * kinds + ((first > 0) | (last < 1)), -1)
    for group in np.unique(groups[groups >= 0]):
        rows, most = groups == group, _MOST_VARIED if scheduled or group % 2 else _MOST_POSITIONS
        merged, count = condense([column[rows] for column in columns], spans.count[rows], most)
        never = [] if scheduled else [np.full(count.size, np.inf)] * 2
        yield SpanKind(group // 2), _Stints(count, *merged, *never)


def _levels_in_service(stints: _Stints, stage_shares: Array, levels: Array) -> Array:
    """Return the mean level in each stage of each position's own time in service."""
    if not stints.first.any() and np.all(stints.last == 1) and np.allclose(stage_shares, STAGES):
        return levels[:, None, :]
    edges = stints.first[:, None] + (stints.last - stints.first)[:, None] * STAGES
    totals = np.cumsum(np.insert(levels * np.diff(stage_shares), 0, 0, axis=1), axis=1)
    return np.diff([np.interp(edges, stage_shares, total) for total in totals]) / np.maximum(np.diff(edges), 1e-300)


def _hazard_ahead(stints: _Stints, grid: AgeGrid, present: Array, when_new: Array) -> Array:
    """Return the cumulative hazard at each edge of each position's stages, as long as nothing fails.

    A scheduled change brings a new part, so after it the hazard repeats itself with the schedule's interval.
    """
    used = stints.run[:, None] * STAGES
    before = np.minimum(used, stints.due[:, None])
    total = grid.interpolate(grid.integral(present), stints.age[:, None] + before)
    if np.isfinite(stints.due).any():
        total += _repeated(grid, grid.integral(when_new), used - before, stints.interval[:, None])
    return total


def _repeated(grid: AgeGrid, cumulative: Array, used: Array, interval: Array) -> Array:
    """Return the cumulative hazard over `used`, for parts that are new at the start and after every `interval`."""
    changes, age = np.divmod(used, interval)
    return changes * grid.interpolate(cumulative, interval) + grid.interpolate(cumulative, age)


def _without_replacement(cumulative_hazard: Array) -> Array:
    """Return the mean, variance and slope for parts that fail once at most, with probability 1 − exp(−H)."""
    fails, survives = -np.expm1(-cumulative_hazard), np.exp(-cumulative_hazard)
    return np.array([fails, fails * survives, cumulative_hazard * survives])


def _with_replacement(
    cumulative_hazard: Array, stints: _Stints, levels: Array, grid: AgeGrid, hazards: Array, correction: Array
) -> Array:
    """Return the total mean, variance and slope for positions that are refilled with parts of these `hazards`.

    The first failure comes within x with probability G(x), and the mean is G(run) + ∫ Ω(run − x) dG(x). Ω is
    computed at the mean level, and scaled to the level after x. The variance is approximate: that of whether there
    is a first failure, plus that of the later ones.
    """
    failed_by_stage, run = -np.expm1(-cumulative_hazard), stints.run
    by_stage, share_left = levels * np.diff(STAGES), 1 - (STAGES[1:] + STAGES[:-1]) / 2
    mean_level = np.maximum(by_stage.sum(axis=2).mean(axis=1), 1e-100)
    level_after = (np.cumsum(by_stage[..., ::-1], axis=2)[..., ::-1] - by_stage / 2) / share_left
    ages = np.linspace(0, run.max(), _RENEWAL_STEPS + 1)
    interval = float(np.average(stints.interval, weights=stints.count * run))
    renewals = _renewal_function(grid, hazards * mean_level[:, None], ages, interval) * correction[:, None]
    successors = np.array([np.interp(run[:, None] * share_left, ages, curve) for curve in renewals])
    later = np.sum(np.diff(failed_by_stage, prepend=0) * successors * level_after, axis=2) / mean_level[:, None]
    # Ω(t) tends to t/μ + (ν² − 1)/2 (Cox, 1962), so its intercept gives ν², a long run's variance per failure.
    intercept = 2 * renewals[:, _RENEWAL_STEPS // 2] - renewals[:, -1]
    dispersion = np.maximum(1 + 2 * intercept, _LEAST_DISPERSION)
    fails = np.maximum(failed_by_stage[..., -1], 1e-100)
    mean = fails + later
    return np.array([mean, mean**2 * (1 - fails) / fails + later * dispersion[:, None], mean]) @ stints.count


def _renewal_function(grid: AgeGrid, hazards: Array, ages: Array, interval: float) -> Array:
    """Return Ω at the evenly spaced `ages` for each curve, by solving F(t) = ∫ R(t − u) dΩ(u) step by step.

    With a change after every `interval` T, the time between failures has R(kT + x) = R(T)ᵏ R(x).
    """
    interval = min(interval, 2 * ages[-1])
    changes, age = np.divmod(ages, interval)
    cumulative, limited, whole = grid.integral(hazards), grid.limited_mean(hazards), np.array([interval])
    per_interval = np.maximum(grid.interpolate(cumulative, whole), 1e-100)
    intervals_begun = np.expm1(-changes * per_interval) / np.expm1(-per_interval)  # Σ R(T)ʲ over j < k
    lived = intervals_begun * grid.interpolate(limited, whole)
    lived += np.exp(-changes * per_interval) * grid.interpolate(limited, age)
    mean_survival = np.diff(lived) / ages[1]  # R's mean over each step
    failed = -np.expm1(-_repeated(grid, cumulative, ages[1:], whole))
    lag = np.subtract.outer(np.arange(_RENEWAL_STEPS), np.arange(_RENEWAL_STEPS))
    increments = np.linalg.solve(np.tril(mean_survival[:, lag]), failed[..., None])[..., 0]
    return np.cumsum(np.insert(increments, 0, 0, axis=1), axis=1)
