"""Lone values far beyond the rest, which would move the as-of date or the fleet's age."""

import numpy as np
import pandas as pd

from data.reading.answers import flag
from data.reading.sieve import Sieve

_YEAR = 365.25


def screen_dates(rows: pd.DataFrame, sieve: Sieve) -> None:
    """Leave out a date that is surely a typing error, and warn of one that may be."""
    roles = [role for role in ("date", "installed", "removed") if role in sieve.roles]
    days = {role: (rows[role] - pd.Timestamp("1970-01-01")).dt.days.where(sieve.passed) for role in roles}
    known = np.sort(pd.concat(days.values()).dropna().to_numpy())
    last = _last_of_the_rest(known, least_gap=_YEAR / 2, share_of_span=0.25)
    first = -_last_of_the_rest(-known[::-1], least_gap=5 * _YEAR, share_of_span=1)
    far = {role: (day > last) | ((day < first) & (role == "date")) for role, day in days.items()}
    if any(found.any() for found in far.values()):
        # Not learned: to keep this week's odd date says nothing of next week's.
        choice = sieve.interview.understood["far-dates"] = sieve.interview.answers.get("far-dates", "reject")
        if choice == "keep":
            return
    cause = f"is far from every other date; correct it, or keep it ({flag('far-dates', 'keep')})"
    for role in roles:
        sieve.reject(far[role], cause, role)
    known = known[known <= last]
    usual = _last_of_the_rest(known, least_gap=_YEAR / 3, share_of_span=0)
    for role in roles:
        sieve.doubt(
            days[role] > usual,
            role,
            "is long after every other date, and sets the as-of date. Check its year",
        )


def _last_of_the_rest(days: np.ndarray, least_gap: float, share_of_span: float) -> float:
    """The day after which only a few stragglers follow, across a gap that chance would not leave."""
    stragglers = min(max(1, len(days) // 20), 3 + len(days) // 1000, 50)
    distinct = np.unique(days)
    for end in range(max(len(days) - stragglers, 2), len(days)):
        last = days[end - 1]
        span, steps = last - days[0], np.searchsorted(distinct, last)
        gap = max(least_gap, share_of_span * span, 12 * span / max(steps, 1))
        if days[end] - last > (gap if steps >= 8 or end >= 30 else max(gap, 5 * _YEAR)):
            return float(last)
    return np.inf


def screen_ages(rows: pd.DataFrame, sieve: Sieve) -> None:
    """Lives do scatter widely, so a very long one is only pointed out."""
    ages = rows["meter"].where(sieve.passed)
    if ages.count() >= 5 and ages.max() > 20 * ages.nlargest(2).min() > 0:
        sieve.doubt(ages == ages.max(), "meter", "is over 20 times any other. Check it, since it weighs heavily")
