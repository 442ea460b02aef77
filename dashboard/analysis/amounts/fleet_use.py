"""The fleet's use and its hours in service, between any days past or ahead."""

from collections.abc import Callable

import numpy as np

from core.numerics.arrays import Array
from core.observations.future import Future
from dashboard.analysis.fleet import Analysis

YEAR = 365  # days


def use_between(analysis: Analysis, edges: Array) -> Array:
    """Return the use of all assets in each period, in the clock's unit."""
    observed = analysis.observed
    numbers = np.flatnonzero(observed.count > 0)
    days = np.clip(edges[:, None], observed.start[numbers], observed.stop[numbers])
    past = np.nan_to_num(np.diff(observed.clock.at(numbers, days), axis=0)) @ observed.count[numbers]
    return past + ahead_by_asset(analysis, edges, Future.use).sum(axis=1)


def hours_in_service(analysis: Analysis, edges: Array) -> Array:
    """Return the calendar hours that each asset number is in the fleet, as periods × assets."""
    observed = analysis.observed
    past = np.nan_to_num(np.diff(np.clip(edges[:, None], observed.start, observed.stop), axis=0)) * observed.count
    return 24 * (past + ahead_by_asset(analysis, edges, Future.days_in_service))


def ahead_by_asset(analysis: Analysis, edges: Array, within: Callable[[Future, float], Array]) -> Array:
    """Return how much a total `within` so many days from now grows in each period, as periods × assets.

    Assets that have yet to join count among the unnamed ones.
    """
    days, future = np.maximum(edges - analysis.now, 0), analysis.future
    everything, present = (np.array([within(each, day) for day in days]) for each in (future, future.without_joining))
    present[:, analysis.observed.records.unnamed] += (everything - present).sum(axis=1)
    return np.diff(present, axis=0)
