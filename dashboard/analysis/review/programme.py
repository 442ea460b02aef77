"""The figures of an airline's reliability programme: rolling rates, MTBUR and the customary alert level."""

from dataclasses import dataclass

import numpy as np

from core.forecasting.alerts import customary_level
from dashboard.analysis.component import Component
from dashboard.analysis.review.year import YEAR
from data.histories.records import NO_FAULT_FOUND

PAST_PERIODS = 12  # before the current one; the customary alert level is set from these
_WINDOWS = {3: 91, 6: 182, 12: YEAR}  # the days of each rolling rate, by its months
_LEAST_COVERED = 0.9  # of a window; with less on record its rate would be that of a shorter one
_FEWEST_PERIODS = 3  # for a standard deviation


@dataclass(frozen=True)
class ProgrammeFigures:
    """One component's figures. NaN stands for a figure that the records do not support."""

    counts: list[int]  # failures in each past period, and then in the current one
    alert_level: float  # the mean plus 2σ of the past periods' rates, as failures in the current period
    rates: dict[int, float]  # failures per 1,000 units of the assets' use, by the months of the window
    mtbur: float  # mean use between unscheduled removals, over 12 months
    no_fault_percent: float  # of those removals


def programme_figures(component: Component, days: int) -> ProgrammeFigures:
    """Return a component's figures for periods of `days`."""
    return component.cached(("programme", days), lambda: _figures(component, days))


def _figures(component: Component, days: int) -> ProgrammeFigures:
    history, events = component.history, component.events
    periods = history.now - days * np.arange(PAST_PERIODS + 1, -1, -1)
    edges = np.union1d(periods, history.now - np.array(list(_WINDOWS.values())))
    failures, exposure = history.failures_by(edges), history.exposure_by(edges)

    def in_last(window: int) -> tuple[float, float]:
        first = np.searchsorted(edges, history.now - window)
        return failures[-1] - failures[first], exposure[-1] - exposure[first]

    def rolling_rate(window: int) -> float:
        covered = history.first_day <= history.now - _LEAST_COVERED * window
        return _rate(component, *in_last(window)) if covered else np.nan

    counts, used = (np.diff(column[np.searchsorted(edges, periods)]) for column in (failures, exposure))
    in_use = used[:-1] > 0
    past_rates = counts[:-1][in_use] / used[:-1][in_use]
    no_fault = events.count[(events.kind == NO_FAULT_FOUND) & (events.day >= history.now - YEAR)].sum()
    failed, run = in_last(YEAR)
    removed = failed + no_fault
    return ProgrammeFigures(
        counts=counts.astype(int).tolist(),
        alert_level=customary_level(past_rates) * used[-1] if past_rates.size >= _FEWEST_PERIODS else np.nan,
        rates={months: rolling_rate(window) for months, window in _WINDOWS.items()},
        mtbur=run / removed if removed else np.nan,
        no_fault_percent=100 * no_fault / removed if removed else np.nan,
    )


def _rate(component: Component, failures: float, exposure: float) -> float:
    return 1000 * failures * component.history.quantity / exposure if exposure > 0 else np.nan
