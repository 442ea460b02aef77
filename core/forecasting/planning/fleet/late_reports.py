"""Late reports: failures that have happened and are not yet in the log.

With a mean delay d, the share 1 − exp(−t / d) of the failures of t days ago has been reported, so the fleet's weekly
counts sink towards nothing at the as-of date. The level's filter is run on those counts for each of some delays. A
fleet whose rate has often moved thus needs a deeper dip than a steady one before it is put down to late reports.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.forecasting.planning.fleet.log import FleetLog
from core.forecasting.planning.level import RateDynamics, filter_level
from core.forecasting.planning.priors import PRIORS
from core.numerics.arrays import Array

_DELAYS = np.array([0, 4, 8, 14, 21, 35])  # mean days
# Low prior chances, as a real collapse in the rate looks the same at first, and the filter seldom expects one.
_DELAY_CHANCES = np.array([0.99, 0.0025, 0.0025, 0.002, 0.002, 0.001])
_LEAST_CHANCE = 0.2  # of late reports, for the plan to allow for them
_MOST_CHANCE = 0.85  # so that the band still reaches down to such a collapse
# The periods that are compared, in weeks back. They are whole weeks, as many fleets report nothing at weekends.
_WEEKS_BACK = np.array(
    [208, 182, 156, 130, 104, 91, 78, 65, 52, 44, 36, 30, 24, 20, 16, 13, 10, 8, 6, 5, 4, 3, 2, 1, 0]
)
_FEWEST_WEEKS = 13  # a shorter record has no complete weeks to compare with


@dataclass(frozen=True, eq=False)
class ReportDelay:
    """The `chance` that reports come late, and the mean `days` from a failure to its report if they do."""

    chance: float = 0.0
    days: float = 0.0

    def reported(self, days_ago: Array) -> Array:
        """Return the share reported of the failures between consecutive `days_ago`, which fall to 0."""
        return _reported(days_ago, np.array([self.days]))[:, 0]


def report_delay(log: FleetLog, season: Array) -> ReportDelay:
    """Return the delay that the fleet's last weeks suggest, given its season's factor in each of `weeks_of`."""
    edges = weeks_of(log)
    failures, usual = log.failures_between(edges).sum(axis=0), log.use_between(edges) * season
    if log.now - edges[0] < 7 * _FEWEST_WEEKS or log.batch_gap or not failures @ usual:
        return ReportDelay()
    expected = _reported(log.now - edges, _DELAYS) * usual[:, None] * failures.sum() / usual.sum()
    _, evidence = filter_level(RateDynamics.of(PRIORS, dated=True), np.diff(edges), failures, expected)
    late = special.softmax(np.log(_DELAY_CHANCES) + evidence)[1:]
    if late.sum() < _LEAST_CHANCE:
        return ReportDelay()
    return ReportDelay(min(float(late.sum()), _MOST_CHANCE), float(_DELAYS[1:] @ late / late.sum()))


def weeks_of(log: FleetLog) -> Array:
    """Return the edges of the periods that are compared."""
    edges = log.now - 7.0 * _WEEKS_BACK
    return edges[edges >= log.first_day]


def _reported(days_ago: Array, delays: Array) -> Array:
    """Return the share reported, as [period, delay]."""
    x = days_ago[:, None] / np.maximum(delays, 1e-9)
    return 1 - np.exp(-x[1:]) * special.exprel(np.diff(x, axis=0))
