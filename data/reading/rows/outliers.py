"""Lone values far beyond the rest, which would move the as-of date or the fleet's age."""

import numpy as np
import pandas as pd

from data.model.tables import Event
from data.reading.rows.placeholders import KEEP_DATES
from data.reading.rows.validator import RowValidator

_YEAR = 365.25
_OLD, _ANCIENT = 15 * _YEAR, 60 * _YEAR  # before the rest: a fleet may have such an asset, and hardly can
_FAR = "is far from every other date; correct it, or keep it"
STRAY_DATE = "stray date"
_COST_TO_USUAL, _COST_TO_DEAR = 100, 10  # an engine may cost a hundred lamps, but hardly ten of the dearest jobs


def screen_dates(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Leave out a date that is surely a typing error, and warn of one that may be."""
    days, known = _days(rows, ("date", "installed", "removed"), validator)
    ancient = _first_of_the_rest(known, _ANCIENT, share_of_span=0)
    known = known[known >= ancient]
    last = _last_of_the_rest(known, least_gap=_YEAR / 2, share_of_span=0.25)
    first = -_last_of_the_rest(-known[::-1], least_gap=5 * _YEAR, share_of_span=1)
    far = {role: (day > last) | (day < ancient) | ((day < first) & (role == "date")) for role, day in days.items()}
    if any(found.any() for found in far.values()) and keeps_far_dates(validator):
        return
    for role in days:
        validator.reject(far[role], _FAR, role, STRAY_DATE, KEEP_DATES)
    _doubt_early(days, known, validator)
    known = known[known <= last]
    usual = _last_of_the_rest(known, least_gap=_YEAR / 3, share_of_span=0)
    for role in days:
        validator.doubt(
            days[role] > usual,
            role,
            "is long after every other date, and sets the as-of date. Check its year",
            "late_date",
            effect=float((known[-1] - usual) / (known[-1] - known[0])) if np.isfinite(usual) else None,
        )


def reject_distant_dates(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Leave out up to a fifth of a dated log, if it lies further from the rest than five years and the rest's span."""
    days, known = _days(rows, ("date",), validator)
    last = _last_of_the_rest(known, least_gap=5 * _YEAR, share_of_span=1, stragglers=len(known) // 5)
    known = known[known <= last]
    first = -_last_of_the_rest(-known[::-1], least_gap=_OLD, share_of_span=1, stragglers=len(known) // 5)
    stated = rows["event"].isin([Event.RUNNING, Event.END])
    validator.reject(~days["date"].between(first, last) & ~stated, _FAR, "date", STRAY_DATE, KEEP_DATES)


def doubt_costs(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Warn of a cost out of all proportion to the rest, and keep it."""
    costs = rows["cost"][validator.passed & (rows["cost"] > 0)]
    if len(costs) >= 5:
        dear = costs.nlargest(max(2, len(costs) // 100)).min()
        odd = costs[(costs >= _COST_TO_USUAL * costs.median()) & (costs > _COST_TO_DEAR * dear)]
        consequence = f"is over {_COST_TO_USUAL} times the usual cost. It was kept, so check it"
        validator.doubt(odd.notna(), "cost", consequence, "odd_cost", effect=float(odd.sum() / costs.sum()))


def screen_starts(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Warn of a period of use that starts long before the others."""
    _doubt_early(*_days(rows, ("since",), validator), validator)


def screen_service_dates(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Clear the entries into service that are surely typing errors, and keep their assets."""
    days, known = _days(rows, ("in_service",), validator)
    ancient = _first_of_the_rest(known, _ANCIENT, share_of_span=0)
    if (far := days["in_service"] < ancient).any():
        if keeps_far_dates(validator):
            return
        validator.doubt(
            far,
            "in_service",
            "is far from every other date, so the asset counts without it; correct it, or keep it",
            "far_in_service",
            KEEP_DATES,
        )
        rows["in_service"] = rows["in_service"].mask(far)
    _doubt_early({"in_service": days["in_service"].mask(far)}, known[known >= ancient], validator)


def _days(
    rows: pd.DataFrame, roles: tuple[str, ...], validator: RowValidator
) -> tuple[dict[str, pd.Series], np.ndarray]:
    """Return the day numbers under each of these roles that the table has, and all of them in order."""
    epoch = pd.Timestamp("1970-01-01")
    days = {role: (rows[role] - epoch).dt.days.where(validator.passed) for role in roles if role in validator.roles}
    return days, np.sort(pd.concat(days.values()).dropna().to_numpy())


def keeps_far_dates(validator: RowValidator) -> bool:
    # Not learned: to keep this week's odd date says nothing of next week's.
    choice = validator.context.understood["far-dates"] = validator.context.answers.get("far-dates", "reject")
    return choice == "keep"


def _doubt_early(days: dict[str, pd.Series], known: np.ndarray, validator: RowValidator) -> None:
    usual = _first_of_the_rest(known, _OLD, share_of_span=0.5)
    for role, day in days.items():
        validator.doubt(
            day < usual, role, "is long before every other date, and adds all those years. Check its year", "early_date"
        )


def _first_of_the_rest(days: np.ndarray, least_gap: float, share_of_span: float) -> float:
    """Return the day before which only a few forerunners lie, across a gap."""
    forerunners = min(max(2, len(days) // 20), len(days) // 2, 50)
    if not forerunners:
        return -np.inf
    starts = days[1 : forerunners + 1]
    apart = starts - days[:forerunners] > np.maximum(least_gap, share_of_span * (days[-1] - starts))
    return float(starts[apart].max()) if apart.any() else -np.inf


def _last_of_the_rest(days: np.ndarray, least_gap: float, share_of_span: float, stragglers: int = 0) -> float:
    """Return the day after which only a few stragglers follow, across a gap that chance would not leave."""
    stragglers = stragglers or min(max(1, len(days) // 20), 3 + len(days) // 1000, 50)
    distinct = np.unique(days)
    after_gaps = np.flatnonzero(np.diff(days) > least_gap) + 1
    for end in after_gaps[after_gaps >= max(len(days) - stragglers, 2)]:
        last = days[end - 1]
        span, steps = last - days[0], np.searchsorted(distinct, last)
        gap = max(least_gap, share_of_span * span, 12 * span / max(steps, 1))
        if days[end] - last > (gap if steps >= 8 or end >= 30 else max(gap, 5 * _YEAR)):
            return float(last)
    return np.inf


def screen_ages(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Warn of a very long life, and keep it, since lives do scatter widely."""
    ages = rows["meter"].where(validator.passed)
    if ages.count() >= 5 and ages.max() > 20 * ages.nlargest(2).min() > 0:
        validator.doubt(
            ages == ages.max(), "meter", "is over 20 times any other. Check it, since it weighs heavily", "odd_age"
        )
