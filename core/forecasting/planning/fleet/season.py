"""Seasons: two harmonics of the year, which are believed only as far as they repeat from year to year.

Each year of a component gives its own estimate of the harmonics. These are weighed under a few hypotheses: no season,
a mild one or a strong one, each on its own or added to the season of the fleet's other components.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from core.forecasting.planning.fleet.log import FleetLog
from core.numerics.arrays import Array

YEAR = 365.25
_FREQUENCIES = 2 * np.pi / YEAR * np.array([1, 2])
_FEWEST_MONTHS, _MOST_MONTHS = 24, 120  # one year cannot tell a season from a burst, and seasons shift over decades
_LONGEST_BATCH_GAP = 45  # days; a log dated by the quarter or the year does not show when its failures came
_STEEPEST_TREND = 0.15  # of the log rate in a month, where the trend is carried into the record's first and last months
_LOWEST = 0.3  # of the mean rate; two harmonics undershoot beside a sharp peak
_DAYS = np.linspace(0, YEAR, 366)

# The hypotheses on a season: the deviation of each harmonic's coefficients, and the prior chance. Most components
# have none, and a false one costs accuracy.
_SIZES, _SIZE_CHANCES = np.array([[0, 0], [0.25, 0.1], [0.7, 0.4]]), np.array([0.9, 0.05, 0.05])
_SHARES_THE_FLEETS = 0.7  # the prior chance that a component also has the season of the others
# The deviation of one year's coefficients beyond chance, as from bursts or a hard winter, with its prior chance.
_SCATTERS, _SCATTER_CHANCES = np.array([0.05, 0.1, 0.2, 0.4]), np.array([0.2, 0.3, 0.3, 0.2])


@dataclass(frozen=True, eq=False)
class Season:
    """The rate on day t over the year's mean: 1 + Σ a cos ωt + b sin ωt, with a in `cosines` and b in `sines`."""

    cosines: tuple[float, ...] = (0.0, 0.0)
    sines: tuple[float, ...] = (0.0, 0.0)

    @cached_property
    def by_day(self) -> Array:
        """The factor on each of 365 equal steps from 1 January."""
        phase = _FREQUENCIES[:, None] * (_DAYS[1:] + _DAYS[:-1]) / 2
        factor = np.maximum(1 + self.cosines @ np.cos(phase) + self.sines @ np.sin(phase), _LOWEST)
        return factor / factor.mean()

    def between(self, edges: Array) -> Array:
        """Return the mean factor between consecutive days."""
        if not any(self.cosines + self.sines):
            return np.ones(edges.size - 1)
        edges = edges + 1e-3 * np.arange(edges.size)  # so that an empty period has its day's factor
        years, day = np.divmod(edges, YEAR)
        total = years + np.interp(day, _DAYS, np.append(0, np.cumsum(self.by_day)) / self.by_day.size)
        return np.diff(total) * YEAR / np.diff(edges)


def seasons_of(log: FleetLog) -> list[Season]:
    """Return each component's season."""
    months = _month_edges(log.first_day, log.now)
    if months.size <= _FEWEST_MONTHS or log.batch_gap > _LONGEST_BATCH_GAP:
        return [Season()] * log.components
    failures, use = log.failures_between(months), log.use_between(months)
    of_others = _posterior_mean(*_yearly_harmonics(failures.sum(axis=0) - failures, use, months), np.zeros((1, 2)))
    harmonics = _posterior_mean(*_yearly_harmonics(failures, use, months), of_others)
    return [Season(tuple(own.real.tolist()), tuple(own.imag.tolist())) for own in harmonics]


def _month_edges(first_day: float, now: float) -> Array:
    """Return the first day, the start of each calendar month after it, and `now`; or only the latest of these."""
    first, last = np.floor([first_day, now]).astype(int).astype("datetime64[D]").astype("datetime64[M]")
    starts = np.arange(first, last + 1).astype("datetime64[D]").astype(float)
    return np.concatenate([[first_day], starts[(starts > first_day) & (starts < now)], [now]])[-_MOST_MONTHS - 1 :]


def _trend(failures: Array, use: Array) -> Array:
    """Return the failures expected in each month from the twelve around it, as in a classical decomposition."""

    def in_twelve(values: Array) -> Array:
        total = np.cumsum(np.insert(values, 0, 0, axis=-1), axis=-1)
        return total[..., 12:] - total[..., :-12]

    log_rate = np.log((in_twelve(failures) + 0.5) / np.maximum(in_twelve(use), 1e-9 * use.sum() + 1e-100))
    window = np.arange(use.size) - 5.5
    inside = np.clip(window, 0, use.size - 12)
    slope = np.where(window < 0, log_rate[:, [12]] - log_rate[:, [0]], log_rate[:, [-1]] - log_rate[:, [-13]]) / 12
    centred = (log_rate[:, np.floor(inside).astype(int)] + log_rate[:, np.ceil(inside).astype(int)]) / 2
    return np.exp(centred + np.clip(slope, -_STEEPEST_TREND, _STEEPEST_TREND) * (window - inside)) * use


def _yearly_harmonics(failures: Array, use: Array, months: Array) -> tuple[Array, Array]:
    """Return a + ib as [component, harmonic, year], and the failures as [component, 1, year]."""

    def by_year(values: Array) -> Array:
        return values[:, use.size % 12 :].reshape(len(values), use.size // 12, 12)

    actual, trend = by_year(failures), by_year(_trend(failures, use))
    counts = actual.sum(axis=2, keepdims=True)
    excess = actual / np.maximum(counts, 1e-100) - (counts > 0) * trend / (trend.sum(axis=2, keepdims=True) + 1e-100)
    waves = by_year(np.exp(1j * _FREQUENCIES[:, None] * (months[1:] + months[:-1]) / 2))
    return 2 * np.einsum("cym,hym->chy", excess, waves), counts.transpose(0, 2, 1)


def _posterior_mean(harmonics: Array, counts: Array, of_others: Array) -> Array:
    """Return the harmonics as [component, harmonic], averaged over the hypotheses.

    A year's a and b are normal about the season's, with the variance 2 / failures + scatter². The axes below are
    [shared or not, size, scatter, component, harmonic].
    """
    spread = 2 + counts * _SCATTERS[:, None, None, None] ** 2
    weight = counts / spread
    precision = weight.sum(axis=-1) + 1e-100
    mean = np.sum(weight * harmonics, axis=-1) / precision
    within = -np.sum(np.log(spread) + weight * np.abs(harmonics - mean[..., None]) ** 2 / 2, axis=-1)

    centre = np.array([0, 1])[:, None, None, None, None] * of_others
    signal = precision * _SIZES[:, None, None, :] ** 2
    between = -np.log1p(signal) - precision * np.abs(mean - centre) ** 2 / (2 + 2 * signal)
    prior = np.einsum("i,j,k->ijk", [1 - _SHARES_THE_FLEETS, _SHARES_THE_FLEETS], _SIZE_CHANCES, _SCATTER_CHANCES)
    chance = special.softmax(np.log(prior)[..., None] + np.sum(within + between, axis=-1), axis=(0, 1, 2))
    return np.sum(chance[..., None] * (centre + (mean - centre) * signal / (1 + signal)), axis=(0, 1, 2))
