"""Failure rates that follow the asset's age, as when a repair leaves a part as worn as it was (Crow, 1974)."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.planning.fleet.log import FleetLog
from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array, condense
from core.observations.history import History

# The curves that are tried. The rate is proportional to age^(β − 1), up to a share of the fleet's present mean age.
# It levels off there if the parts do renew, but the log does not tell their positions apart.
_POWERS = np.array([2.0, 3.0, 4.0, 3.0, 3.0])
_LEVEL_FROM = np.array([np.inf, np.inf, np.inf, 0.3, 0.55])
_STEPS = np.linspace(1, 0, 25) ** 1.5  # back over the record, and closer together towards its end
_LEAST_KNOWN = 0.9  # of the assets' ages; with fewer, those of known age are no guide to the fleet
_AT_ANY_AGE = 0.01  # of the present rate, so that one early failure cannot rule a curve out
_MOST_POSITIONS = 256  # for speed, similar positions are merged into about so many


@dataclass(frozen=True, eq=False)
class Ageing:
    """The mean `rates` of the assets in service on some `days`, as [curve, day]. The rate is 1 at the age `unit`."""

    unit: float
    days: Array
    rates: Array

    def between(self, edges: Array) -> Array:
        """Return the fleet's mean rate between consecutive past days, as [curve, period]."""
        return np.exp([np.interp((edges[1:] + edges[:-1]) / 2, self.days, row) for row in np.log(self.rates)])

    def age_scores(self, history: History) -> Array:
        """Return each curve's log likelihood of which assets failed, less that under a constant rate."""
        events, spans = history.events, history.spans
        age = events.age + (spans.origin - history.meter_when_new[spans.asset])[events.span]
        known = np.isfinite(age)
        fleet = [np.interp(events.day[known], self.days, row) for row in np.log(self.rates)]
        return (np.log(_rate(age[known] / self.unit)) - fleet) @ events.count[known]

    def ahead(self, period: ForecastPeriod, stages: Array) -> Array:
        """Return the mean rate of the positions that serve in each stage of `period`, as [curve, stage]."""
        spans = period.spans
        age = np.where(spans.start < period.history.now, spans.origin - period.history.meter_when_new[spans.asset], 0)
        rows = np.flatnonzero(np.isfinite(age) & (period.run > 0))
        if not rows.size:
            return self.rates[:, -1:] * np.ones(stages.size - 1)
        columns = [(age + spans.exit)[rows], period.run[rows], *period.served[:, rows] / period.days]
        (age, run, first, last), count = condense(columns, spans.count[rows], _MOST_POSITIONS)
        used = run * np.clip((stages[:, None] - first) / np.maximum(last - first, 1e-100), 0, 1)
        return _mean_rates((age + used) / self.unit, count)


def ageing_of(log: FleetLog) -> Ageing | None:
    """Return how the fleet has aged, or None if too many of its assets are of unknown age."""
    stays = log.stays
    known = np.isfinite(stays.meter_when_new)
    if stays.count @ known < _LEAST_KNOWN * stays.count.sum():
        return None
    edges = log.now - (log.now - log.first_day) * _STEPS
    ages = np.maximum(stays.readings(edges) - stays.meter_when_new, 0)[:, known]
    used = np.diff(ages, axis=0) @ stays.count[known] > 0
    if not used.any():
        return None
    unit = float(np.average(ages[-1], weights=stays.count[known]))
    return Ageing(unit, ((edges[1:] + edges[:-1]) / 2)[used], _mean_rates(ages / unit, stays.count[known])[:, used])


def _rate(age: Array) -> Array:
    return np.clip(age, 0, _LEVEL_FROM[:, None]) ** (_POWERS[:, None] - 1) + _AT_ANY_AGE


def _mean_rates(ages: Array, count: Array) -> Array:
    """Return the rate per unit of use between consecutive rows of `ages`, as [curve, step]."""

    def cumulative(power: float, level_from: float) -> Array:
        rising = np.clip(ages, 0, level_from)
        return rising ** int(power - 1) * (ages - rising * (1 - 1 / power)) @ count

    failures = np.diff(list(map(cumulative, _POWERS, _LEVEL_FROM)))
    return np.maximum(failures, 0) / np.maximum(np.diff(ages @ count), 1e-12 * count.sum()) + _AT_ANY_AGE
