"""Checks on arguments. Each takes a Python value or a flag's text, and returns the value or raises ValueError."""

import calendar
import math
from collections.abc import Callable, Collection, Mapping
from datetime import date
from difflib import get_close_matches
from typing import Any

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.limit_settings import GroupAmount
from dashboard.analysis.settings import parse_horizon
from data.model.allowed import COUNT, DAYS, NOT_NEGATIVE, POSITIVE, SHARE
from data.model.notes import InputError

Check = Callable[[Any], Any]

_YEARS = range(1800, 2501)  # a year outside these is a typing error


class InvalidArgument(InputError):
    """A keyword argument, or the flag of the same name, has a value that cannot be used."""

    def __init__(self, name: str, reason: object) -> None:
        self.name, self.reason = name, str(reason)
        super().__init__(f"Argument {name}: {reason}.")


def require_known(names: Collection[str], known: Collection[str]) -> None:
    """Raise InputError for a keyword that is not among the known ones."""
    for name in names:
        if name not in known:
            near = get_close_matches(name, known, n=1)
            advice = f"Did you mean {near[0]}?" if near else f"The keywords are {', '.join(known)}."
            raise InputError(f"{name!r} is not a keyword of this function. {advice}")


def number(wanted: str, allowed: Callable[[float], bool]) -> Check:
    """Return a check for a finite number that is `allowed`. `wanted` describes one."""

    def check(given: Any) -> float:
        try:
            value = math.nan if isinstance(given, bool) else float(given)
        except (TypeError, ValueError, OverflowError):
            value = math.nan
        if not (math.isfinite(value) and allowed(value)):
            raise ValueError(f"'{given}' is not {wanted}")
        return value

    return check


positive = number(f"a number {POSITIVE.description}", POSITIVE.accepts)
not_negative = number(f"a number, {NOT_NEGATIVE.description}", NOT_NEGATIVE.accepts)
yearly_rate = number("a share a year from 0 to below 1, such as 0.08 for 8%", lambda value: 0 <= value < 1)
share = number(SHARE.description, SHARE.accepts)


def whole(given: Any) -> int:
    """Accept a count of units or failures."""
    return int(number(COUNT.description, COUNT.accepts)(given))


def days(given: Any) -> int:
    """Accept a whole number of days, as 91 or "91d"."""
    try:
        return int(number(DAYS.description, DAYS.accepts)(str(given).removesuffix("d")))
    except ValueError:
        raise ValueError(f"'{given}' is not {DAYS.description}") from None


def day(given: Any) -> date:
    """Accept a date, a timestamp or ISO text."""
    try:
        found = date(given.year, given.month, given.day) if isinstance(given, date) else date.fromisoformat(given)
    except (TypeError, ValueError):
        found = date.min
    if found.year not in _YEARS:
        raise ValueError(f"'{given}' is not a date such as 2025-03-31")
    return found


def month(given: Any) -> int:
    """Accept a month by its number, or by its English name or the first three letters of that."""
    for place in range(1, 13):
        names = (str(place), f"{place:02}", calendar.month_name[place], calendar.month_abbr[place])
        if str(given).strip().title() in names:
            return place
    raise ValueError(f"'{given}' is not a month, such as April or 4")


def horizon(given: Any) -> Horizon:
    """Accept days as "90d", or a number in the clock's unit."""
    return given if isinstance(given, Horizon) else parse_horizon(str(given))


def one_of(choices: Collection[str]) -> Check:
    """Return a check for one of these words."""

    def check(given: Any) -> str:
        if not isinstance(given, str) or given not in choices:
            raise ValueError(f"{given!r} is not one of {', '.join(choices)}")
        return given

    return check


def by_group(check_amount: Check) -> Check:
    """Return a check for an amount, "ATTRIBUTE=VALUE:AMOUNT", a list of these, or {"ATTRIBUTE=VALUE": amount}.

    It gives a list of GroupAmount, in which the attribute "" marks the amount for all other assets.
    """

    def one(given: Any) -> GroupAmount:
        if isinstance(given, GroupAmount):
            return given._replace(amount=check_amount(given.amount))
        group, colon, amount = given.rpartition(":") if isinstance(given, str) else ("", "", given)
        if isinstance(given, str) and (group or "=" in given) and not (colon and "=" in group):
            raise ValueError(f"'{given}' is not a number, or a group and a number such as Model=Cascadia:50")
        return GroupAmount(*(_pair(group) if group else ("", "")), check_amount(amount))

    def check(given: Any) -> list[GroupAmount]:
        if isinstance(given, Mapping):
            given = [f"{group or ''}:{amount}" for group, amount in given.items()]
        several = isinstance(given, list | tuple) and not isinstance(given, GroupAmount)
        return [one(item) for item in (given if several else [given])]

    return check


def texts(given: Any) -> list[str]:
    """Return one value, a list of them or a mapping as the texts that a repeated flag would take."""
    if isinstance(given, Mapping):
        return [f"{key}={text}" for key, value in given.items() for text in texts("" if value is None else value)]
    if isinstance(given, list | tuple | set):
        return [text for item in given for text in texts(item)]
    return [str(given)]


def pairs(given: Any) -> list[tuple[str, str]]:
    """Accept a mapping, "LEFT=RIGHT", or a list of such texts or of pairs."""
    if isinstance(given, Mapping):
        return pairs([(key, text) for key, value in given.items() for text in texts(value)])
    return [_pair(item) for item in (given if isinstance(given, list | tuple) else [given])]


def _pair(given: Any) -> tuple[str, str]:
    names = [str(name).strip() for name in (given if isinstance(given, list | tuple) else str(given).split("=", 1))]
    if len(names) != 2 or not all(names):
        raise ValueError(f"'{given}' is not two names joined by =")
    return names[0], names[1]
