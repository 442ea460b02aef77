"""Dates as the mathematics takes them: days since 1970, as floats."""

import math
from datetime import date, timedelta

import numpy as np
import pandas as pd

from core.numerics.arrays import Array

_EPOCH = date(1970, 1, 1)


def days_of(dates: pd.Series) -> Array:
    """NaN where a date is missing."""
    return (dates.to_numpy("datetime64[us]") - np.datetime64(_EPOCH)) / np.timedelta64(1, "D")


def start_of(day: date) -> float:
    return float((day - _EPOCH).days)


def end_of(day: date) -> float:
    return start_of(day) + 1


def date_of(day: float) -> date:
    return _EPOCH + timedelta(days=math.floor(day))


def day_ending(now: float) -> date:
    """The date whose end is `now`."""
    return date_of(now - 1)
