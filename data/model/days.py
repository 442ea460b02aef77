"""Dates as the mathematics takes them: days since 1970, as floats."""

import math
from datetime import date, timedelta

import numpy as np
import pandas as pd

from core.numerics.arrays import Array

_EPOCH = date(1970, 1, 1)


def days_of(dates: pd.Series) -> Array:
    """Return the dates as days since 1970, and NaN where one is missing."""
    return (dates.to_numpy("datetime64[us]") - np.datetime64(_EPOCH)) / np.timedelta64(1, "D")


def start_of(day: date) -> float:
    """Return the start of a date, in days since 1970."""
    return float((day - _EPOCH).days)


def end_of(day: date) -> float:
    """Return the end of a date, in days since 1970."""
    return start_of(day) + 1


def date_of(day: float) -> date:
    """Return the date on which this moment falls."""
    return _EPOCH + timedelta(days=math.floor(day))


def day_ending(now: float) -> date:
    """Return the date whose end is `now`."""
    return date_of(now - 1)
