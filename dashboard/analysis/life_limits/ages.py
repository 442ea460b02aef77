"""The range of ages that the record covers, and how far beyond it results are given."""

import numpy as np

from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.fleet import Analysis

REACH = 100  # times the oldest age on record; nothing is claimed about ages beyond it
YEAR = 365  # days
_LAST_DAY = 375_000  # in the year 2996; a later date is meaningless, and may overflow


def oldest_age(analysis: Analysis) -> float:
    """Return the greatest age on record, of an asset or of a life; 1 if there is none."""
    ages = analysis.assets.ages[analysis.assets.in_scope]
    lives = (component.history.spans.exit.max(initial=0) for component in analysis.components.values())
    return float(max([np.nanmax(ages, initial=0), *lives])) or 1.0


def year_ahead(analysis: Analysis) -> float:
    """Return the period within which an asset counts as due: a year, or in a log without dates the horizon."""
    return YEAR if analysis.as_of else analysis.horizon.amount


def year_horizon(analysis: Analysis) -> Horizon:
    """Return `year_ahead` as a horizon."""
    return Horizon(YEAR) if analysis.as_of else analysis.horizon


def ages_to_show(analysis: Analysis, mean_life: float | None) -> np.ndarray:
    """Return ages for a chart that covers both the oldest asset and the limit."""
    oldest = oldest_age(analysis)
    return np.linspace(0, max(1.6 * mean_life, 1.1 * oldest) if mean_life else 4 * oldest, 301)[1:]


def dates_of(analysis: Analysis, days: Array) -> Array:
    """Return the date of each day as objects; None for NaN, for a day too far ahead, and in a log without dates."""
    known = (days < _LAST_DAY) & bool(analysis.as_of)
    return np.where(known, np.floor(np.where(known, days, 0)).astype("datetime64[D]").astype(object), np.array(None))
