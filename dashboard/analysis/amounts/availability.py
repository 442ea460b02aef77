"""Availability: 1 − downtime / calendar time in service."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.forecasting.amounts import AmountForecast
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.amounts.fleet_use import YEAR, hours_in_service
from dashboard.analysis.amounts.forecasts import jobs_over, total_of
from dashboard.analysis.amounts.past import actual_amounts
from dashboard.analysis.amounts.work import measures, work_of
from dashboard.analysis.fleet import Analysis


@dataclass(frozen=True)
class Availability:
    """The share of time in which the assets were not down in the last 365 days, and that `expected` ahead.

    Each is None if no asset is in service then.
    """

    past: float | None
    expected: AmountForecast | None


def availability(analysis: Analysis, horizon: Horizon | None = None) -> Availability | None:
    """Return the availability, past and over the horizon; None without dates or without downtime."""
    if not (analysis.as_of and "downtime" in measures(analysis)):
        return None
    jobs = jobs_over(analysis, horizon or analysis.horizon)
    hours = hours_in_service(analysis, analysis.now + YEAR * np.array(jobs.years)).sum()
    (past,) = availability_between(analysis, [analysis.now - YEAR, analysis.now])
    return Availability(past, available(total_of(analysis, "downtime", jobs, work_of(analysis, None)), hours))


def availability_between(analysis: Analysis, edges: Sequence[float] | Array) -> list[float | None]:
    """Return the availability in each past period; None for one with no asset in service."""
    hours = hours_in_service(analysis, np.asarray(edges, dtype=float)).sum(axis=1)
    down = actual_amounts(analysis, "downtime", edges)
    return [_share_up(each.total, time) if time else None for each, time in zip(down, hours, strict=True)]


def available(downtime: AmountForecast, hours: float) -> AmountForecast | None:
    """Return the availability that a forecast of downtime leaves of so many hours in service."""
    if not hours:
        return None
    return AmountForecast(*(_share_up(down, hours) for down in (downtime.expected, downtime.high, downtime.low)))


def _share_up(downtime: float, hours: float) -> float:
    return float(np.clip(1 - downtime / hours, 0, 1))
