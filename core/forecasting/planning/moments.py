"""The mean and variance of the failures ahead under each age curve.

This is the renewal forecast of `core.forecasting.renewal_forecast`, for hazards that are tables and that are
multiplied by a changing level. All curves are computed at once.
"""

from dataclasses import dataclass

import numpy as np

from core.forecasting.planning.exposure import AgeGrid, SpanKind, classify_spans
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, condense

# The edges of the stages of a period, as shares of it. Early stages are short, as a part may not last long.
STAGES = np.linspace(0, 1, 13) ** 2.5

_MOST_POSITIONS = 256  # for speed, similar positions are merged into about so many
_RENEWAL_STEPS = 24  # enough for the mean to agree with the exact renewal forecast to about 3%
_LEAST_DISPERSION = 0.5  # of successors' failures; the long-run ν² is too low over a life or two of sharp wear-out


@dataclass(frozen=True, eq=False)
class CountMoments:
    """By curve: the count's `mean` and `variance` at a known level, and `slope`, d mean / d log level."""

    mean: Array
    variance: Array
    slope: Array


def failures_ahead(
    period: ForecastPeriod, grid: AgeGrid, hazards: Array, renewal_correction: Array, levels: Array
) -> CountMoments:
    """Return the moments of the failures in `period`, summed over the positions in service.

    `hazards` are by curve, kind of span and age cell, and `levels` by curve and stage. Parts fitted during the
    period fail `renewal_correction` times as often as each curve's hazards alone would give.
    """
    spans, moments = period.history.running, np.zeros((3, len(hazards)))
    kinds, age_origin = classify_spans(period.history, spans)
    for kind in map(SpanKind, np.unique(kinds[period.run > 0])):
        rows = (kinds == kind) & (period.run > 0)
        columns = [(spans.exit - age_origin)[rows], period.run[rows]]
        (age, run), count = condense(columns, spans.count[rows], _MOST_POSITIONS)
        at_level_one = grid.interpolate(grid.integral(hazards[:, kind]), age[:, None] + run[:, None] * STAGES)
        cumulative = np.cumsum(np.diff(at_level_one) * levels[:, None, :], axis=2)  # by curve, position and stage
        if kind in (SpanKind.POOLED, SpanKind.SETTLED):  # a Poisson count: mean, variance and slope are all equal
            moments += cumulative[..., -1] @ count
        elif period.replaced:
            successor_hazards = hazards[:, SpanKind.PART] * (levels @ np.diff(STAGES))[:, None]
            moments += _with_replacement(cumulative, run, grid, successor_hazards, renewal_correction) @ count
        else:
            moments += _without_replacement(cumulative[..., -1]) @ count
    return CountMoments(*moments)


def _without_replacement(cumulative_hazard: Array) -> Array:
    """Return the mean, variance and slope for parts that fail once at most, with probability 1 − exp(−H)."""
    fails, survives = -np.expm1(-cumulative_hazard), np.exp(-cumulative_hazard)
    return np.array([fails, fails * survives, cumulative_hazard * survives])


def _with_replacement(cumulative_hazard: Array, run: Array, grid: AgeGrid, hazards: Array, correction: Array) -> Array:
    """Return the mean, variance and slope for positions that are refilled with parts of these `hazards`.

    The present part fails within x with probability G(x), and the mean is G(run) + ∫ Ω(run − x) dG(x). The
    variance is approximate: that of whether the present part fails, plus that of its successors' failures.
    """
    failed_by_stage = -np.expm1(-cumulative_hazard)
    ages = np.linspace(0, run.max(), _RENEWAL_STEPS + 1)
    renewals = _renewal_function(grid, hazards, ages) * correction[:, None]
    run_left = run[:, None] * (1 - (STAGES[1:] + STAGES[:-1]) / 2)
    successors = [np.interp(run_left, ages, curve) for curve in renewals]
    later = np.sum(np.diff(failed_by_stage, prepend=0) * successors, axis=2)
    # Ω(t) tends to t/μ + (ν² − 1)/2 (Cox, 1962), so its intercept gives ν², a long run's variance per failure.
    intercept = 2 * renewals[:, _RENEWAL_STEPS // 2] - renewals[:, -1]
    dispersion = np.maximum(1 + 2 * intercept, _LEAST_DISPERSION)
    fails = np.maximum(failed_by_stage[..., -1], 1e-100)
    mean = fails + later
    return np.array([mean, mean**2 * (1 - fails) / fails + later * dispersion[:, None], mean])


def _renewal_function(grid: AgeGrid, hazards: Array, ages: Array) -> Array:
    """Return Ω at the evenly spaced `ages` for each curve, by solving F(t) = ∫ R(t − u) dΩ(u) step by step."""
    mean_survival = np.diff(grid.interpolate(grid.limited_mean(hazards), ages)) / ages[1]  # R's mean over each step
    failed = -np.expm1(-grid.interpolate(grid.integral(hazards), ages[1:]))
    lag = np.subtract.outer(np.arange(_RENEWAL_STEPS), np.arange(_RENEWAL_STEPS))
    increments = np.linalg.solve(np.tril(mean_survival[:, lag]), failed[..., None])[..., 0]
    return np.cumsum(np.insert(increments, 0, 0, axis=1), axis=1)
