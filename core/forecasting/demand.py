"""Every removal that draws a spare: failures, scheduled changes, and parts removed with no fault found."""

import math
from dataclasses import dataclass

import numpy as np

from core.distributions.counts import Count, Forecast
from core.distributions.laws import Exponential, Law
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array
from core.observations.history import History, Known

_SAMPLES = 8000  # simulated positions in all, which gives the number of changes to about 1%
_MOST_CYCLES = 30  # parts in a row in one position; over a longer period the removals settle to a steady rate
_RECENT_DAYS, _RECENT_REMOVALS = 365, 10  # a past rate is that of the last year, or of as long as these took
_CLUMP_DAYS, _CLUMP_PERIODS = 91, 8  # the past periods whose counts show whether removals come in campaigns
_OUTCOMES, _NEGLIGIBLE = 500, 1e-5  # a total is kept as so many outcomes, and ignores tails of this chance
_NONE = Count.of(0)


@dataclass(frozen=True, eq=False)
class Demand:
    """A period's removals by cause, and their `total`, which allows for a failure putting off a scheduled change."""

    failures: Count
    scheduled: Count
    no_fault: Count
    total: Forecast


def demand(
    period: ForecastPeriod, plan: Forecast, law: Law | None, scheduled_days: Array, no_fault_days: Array
) -> Demand:
    """Return the demand in `period`, given the `plan` of its failures and the days of past removals without a failure.

    `law` tells at which ages the planned failures fall. Without a schedule, scheduled changes keep their past rate.
    """
    failures, no_fault = plan.count, at_past_rate(period, no_fault_days)
    if period.history.schedule and period.replaced and period.exposure:
        scheduled, displaced = _scheduled_changes(period, failures, law)
    else:
        scheduled, displaced = at_past_rate(period, scheduled_days), 0.0
    if not (scheduled.mean or no_fault.mean):
        return Demand(failures, scheduled, no_fault, plan)
    unexplained = max(scheduled.variance - displaced**2 * failures.variance, 0)
    means = failures.means - displaced * (failures.means - failures.mean) + scheduled.mean + no_fault.mean
    total = Count(means, (1 - displaced) ** 2 * failures.variances + unexplained + no_fault.variance)
    mean = total.mean
    if total.variance < mean:  # a binomial law would cut off the upper tail, which the failures give
        extra = failures.means * (1 - displaced)
        extras = [Count(extra, (1 - displaced) ** 2 * failures.variances + displaced * extra), no_fault]
        rest = Count.total(extras)
        total = _sum_of([*extras, Count.of(max(mean - rest.mean, 0), max(total.variance - rest.variance, 0))])
    return Demand(failures, scheduled, no_fault, Forecast(mean, total, plan.confidence))


def _sum_of(counts: list[Count]) -> Count:
    """Return the sum of independent counts by convolution, as equally likely whole numbers."""
    chances, least = np.ones(1), 0
    for count in counts:
        low, high = count.quantile(_NEGLIGIBLE), count.quantile(1 - _NEGLIGIBLE)
        chances, least = np.convolve(chances, np.diff(count.cdf(np.arange(low - 1, high + 1)))), least + low
    shares = (np.arange(_OUTCOMES) + 0.5) / _OUTCOMES
    return Count(least + np.searchsorted(np.cumsum(chances), shares).astype(float), np.zeros(_OUTCOMES))


def at_past_rate(period: ForecastPeriod, days: Array) -> Count:
    """Return the removals in `period` at the recent rate, per unit of use, of those on the sorted `days`.

    The variance covers chance, the error of the rate, and the clumping that past quarters have shown.
    """
    history = period.history
    if not (days.size and history.exposure and period.exposure):
        return _NONE
    seen, exposure, clumping = days.size, history.exposure, 1.0
    if history.dated:
        since = min(history.now - _RECENT_DAYS, days[-_RECENT_REMOVALS] if seen > _RECENT_REMOVALS else -math.inf)
        since = max(since, history.first_day)
        if recent := history.exposure_between(since, history.now):
            seen, exposure = int(np.sum(days >= since)), recent
        clumping = _clumping(history, days)
    mean = seen * period.exposure / exposure
    return Count.of(mean, clumping * mean * (1 + period.exposure / exposure))


def _clumping(history: History, days: Array) -> float:
    """Return the variance of past quarters' counts over that of chance alone (Pearson's dispersion), or 1 if less."""
    edges = history.now - _CLUMP_DAYS * np.arange(_CLUMP_PERIODS, -1, -1)
    counts, exposure = np.diff(np.searchsorted(days, edges)), np.diff(history.exposure_by(edges))
    counts, exposure = counts[exposure > 0], exposure[exposure > 0]
    if counts.size < 2 or not counts.any():
        return 1.0
    expected = counts.sum() * exposure / exposure.sum()
    return max(float(np.sum((counts - expected) ** 2) / expected.mean() / (counts.size - 1)), 1.0)


def _scheduled_changes(period: ForecastPeriod, failures: Count, law: Law | None) -> tuple[Count, float]:
    """Return the scheduled changes in `period`, and how many of them one more failure puts off beyond it.

    The positions are simulated under `law`, with its hazard scaled to give about the planned failures. A regression
    of changes on failures then carries the result over to the plan's own mean and variance.
    """
    law, rows = law or Exponential(period.exposure / max(failures.mean, 1e-9)), period.run > 0
    count = period.spans.count[rows]
    simulated = count @ _simulate(period, law, 1.0)[0].mean(axis=1)
    level = float(np.clip(failures.mean / simulated, 0.01, 100)) if simulated else 1.0
    failed, changed = _simulate(period, law, level)

    def covariance(first: Array, second: Array) -> float:
        return float(count @ np.sum((first - first.mean(axis=1, keepdims=True)) * second, axis=1)) / (
            failed.shape[1] - 1
        )

    of_failures = covariance(failed, failed)
    displaced = float(np.clip(-covariance(failed, changed) / of_failures, 0, 1)) if of_failures else 0.0
    if not (mean := float(count @ changed.mean(axis=1))):
        return _NONE, 0.0
    mean = max(mean - displaced * (failures.mean - count @ failed.mean(axis=1)), 0.0)
    variance = max(covariance(changed, changed) - displaced**2 * of_failures, 0) + displaced**2 * failures.variance
    return Count.of(mean, variance), displaced


def _simulate(period: ForecastPeriod, law: Law, level: float) -> tuple[Array, Array]:
    """Return the failures and scheduled changes of each position that runs, in each of some futures.

    Where the log does not tell positions apart or omits the changes, a failure does not move the next change.
    """
    schedule, rows, rng = period.history.schedule, period.run > 0, np.random.default_rng(0)
    assert schedule
    spans, shape = period.spans[rows], (int(rows.sum()), max(_SAMPLES // int(rows.sum()), 2))
    interval, since = (column[rows, None] for column in period.scheduled())
    run, pooled = period.run[rows, None], (spans.known == Known.POOLED)[:, None]
    repeats = max(float(np.max(run / np.minimum(interval, law.mean))) / _MOST_CYCLES, 1.0)

    def chances() -> Array:
        """Return uniform draws that are spread evenly over each position's futures, which lessens the noise."""
        return rng.permuted((np.arange(shape[1]) + rng.random(shape)) / shape[1], axis=1)

    def use_until_change(age: Array) -> Array:
        return interval * schedule.time_left(age / interval, chances())

    if schedule.unlogged:
        since = since % interval
    unknown = ((spans.known == Known.LATE) | spans.settled)[:, None]
    since = since + unknown * np.maximum(interval - since, 0) * chances()
    age = np.where(unknown | schedule.unlogged, since, spans.exit[:, None])
    until_change = use_until_change(since)
    left, failed, changed = np.broadcast_to(run / repeats, shape), np.zeros(shape), np.zeros(shape)
    for _ in range(10 * _MOST_CYCLES):
        surviving = np.exp(law.log_sf(age) + np.log(chances()) / level)
        life = np.where(pooled, np.inf, np.maximum(law.quantile(np.clip(1 - surviving, 1e-12, 1 - 1e-12)) - age, 0))
        life = np.minimum(life, 2 * run + 1)  # finite, and still beyond the period
        left = left - np.minimum(life, until_change)
        if not np.any(left > 0):
            break
        fails = life < until_change
        failed, changed = failed + (left > 0) * fails, changed + (left > 0) * ~fails
        age = np.zeros(shape)
        until_change = np.where(fails & schedule.unlogged, until_change - life, use_until_change(age))
    return failed * repeats, changed * repeats
