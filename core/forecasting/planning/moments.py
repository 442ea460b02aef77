"""The failures ahead under each age curve: the renewal forecast, for hazards that are tables."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.planning.exposure import AgeGrid, SpanKind, kinds
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, condense

STAGES = np.linspace(0, 1, 13) ** 2.5  # shares of the horizon; close at first, as a part may not last long

_GROUPS = 256  # of like positions, in a large fleet
_STEPS = 24  # of the renewal equation


@dataclass(frozen=True, eq=False)
class CountMoments:
    """By curve: the count's `mean` and `variance` at a known level, and the mean's `slope` in log level."""

    mean: Array
    variance: Array
    slope: Array


def failures_ahead(
    outlook: ForecastPeriod, grid: AgeGrid, hazards: Array, turnover: Array, levels: Array
) -> CountMoments:
    """`hazards` are by curve, kind and cell of age; `levels` by curve and stage of the horizon.

    Successors fail `turnover` times as often as the hazards alone would have it.
    """
    spans, moments = outlook.history.running, np.zeros((3, len(hazards)))
    kind, zero = kinds(outlook.history, spans)
    for each in map(SpanKind, np.unique(kind[outlook.run > 0])):
        rows = (kind == each) & (outlook.run > 0)
        (age, run), count = condense([(spans.exit - zero)[rows], outlook.run[rows]], spans.count[rows], _GROUPS)
        along = grid.read(grid.integral(hazards[:, each]), age[:, None] + run[:, None] * STAGES)
        cumulative = np.cumsum(np.diff(along) * levels[:, None, :], axis=2)
        if each in (SpanKind.POOL, SpanKind.SETTLED):  # as good as Poisson
            moments += cumulative[..., -1] @ count
        elif outlook.replaced:
            successor = hazards[:, SpanKind.PART] * (levels @ np.diff(STAGES))[:, None]
            moments += _with_successors(cumulative, run, grid, successor, turnover) @ count
        else:
            moments += _once(cumulative[..., -1]) @ count
    return CountMoments(*moments)


def _once(cumulative: Array) -> Array:
    fails, lasts = -np.expm1(-cumulative), np.exp(-cumulative)
    return np.array([fails, fails * lasts, cumulative * lasts])


def _with_successors(cumulative: Array, run: Array, grid: AgeGrid, hazards: Array, turnover: Array) -> Array:
    """The part fails after x with chance G(x), and its successors add Ω(run − x)."""
    failed = -np.expm1(-cumulative)
    ages = np.linspace(0, run.max(), _STEPS + 1)
    renewals = _renewals(grid, hazards, ages) * turnover[:, None]
    left = run[:, None] * (1 - (STAGES[1:] + STAGES[:-1]) / 2)
    later = np.sum(np.diff(failed, prepend=0) * [np.interp(left, ages, curve) for curve in renewals], axis=2)
    # Ω(t) tends to t/μ + (ν² − 1)/2, which gives away ν², the successors' variance per failure.
    scatter = np.maximum(1 + 2 * (2 * renewals[:, _STEPS // 2] - renewals[:, -1]), 0.5)
    first = np.maximum(failed[..., -1], 1e-100)
    mean = first + later
    return np.array([mean, mean**2 * (1 - first) / first + later * scatter[:, None], mean])


def _renewals(grid: AgeGrid, hazards: Array, ages: Array) -> Array:
    """Ω at the evenly spaced `ages`, from F(t) = ∫ R(t − u) dΩ(u) with R integrated over each step."""
    surviving = np.diff(grid.read(grid.lived(hazards), ages)) / ages[1]
    failed = -np.expm1(-grid.read(grid.integral(hazards), ages[1:]))
    lag = np.subtract.outer(np.arange(_STEPS), np.arange(_STEPS))
    steps = np.linalg.solve(surviving[:, lag] * (lag >= 0), failed[..., None])[..., 0]
    return np.cumsum(np.insert(steps, 0, 0, axis=1), axis=1)
