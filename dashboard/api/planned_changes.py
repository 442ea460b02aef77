"""Checks on the keywords of a typed plan. Each returns the list that a stored fleet keeps."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from dashboard.api import validation

NONE = "none"  # in place of the list that is stored
MOST_ASSETS = 1_000_000  # more is a typing mistake
MOST_USE = 1000  # percent of today's; likewise
_LEAST_BARE_USE = 10  # percent; a smaller number without a % sign is more likely a factor, such as 1.2
_DATED = re.compile(r"(.*)@\s*(\d[^@]*)", re.DOTALL)

_assets = validation.number(
    f"a number of assets from 1 to {MOST_ASSETS:,}", lambda value: 1 <= value <= MOST_ASSETS and value.is_integer()
)
_percent = validation.number(
    f"a percentage of today's use from 0% to {MOST_USE:,}%, such as 120%", lambda value: 0 <= value <= MOST_USE
)


class Checked(list):
    """One change that has passed its check. A flag's value is checked when it is parsed, and again by the API."""


def assets(given: Any) -> int:
    """Accept a number of assets."""
    return int(_assets(given))


def name(given: Any) -> str:
    """Accept the name of an asset."""
    if not str(given).strip():
        raise ValueError("name an asset")
    return str(given).strip()


def percent_of_today(given: Any) -> float:
    """Accept "120%" or 120. A sign, or a bare number as small as a factor, could mean something else."""
    text = str(given).strip()
    if text.startswith(("+", "-")):
        raise ValueError(f"'{given}' has a sign. Give the use as a percentage of today's, such as 120% or 80%")
    value = _percent(text.removesuffix("%"))
    if 0 < value < _LEAST_BARE_USE and not text.endswith("%"):
        raise ValueError(f"'{given}' could be a factor or a percentage. Write it as {value * 100:g}% or {value:g}%")
    return value


def dated(check_value: validation.Check) -> validation.Check:
    """Return a check for a value, "VALUE@DATE", a (value, date) pair, or a list of these."""

    def one(given: Any) -> list[Any]:
        if isinstance(given, Checked):
            return given
        if isinstance(given, str) and (found := _DATED.fullmatch(given)):
            given = found[1], found[2].strip()
        value, day = given if isinstance(given, list | tuple) and len(given) == 2 else (given, None)
        return Checked([check_value(value), None if day is None else validation.day(day).isoformat()])

    def check(given: Any) -> list[list[Any]]:
        is_pair = isinstance(given, tuple) and len(given) == 2 and _is_day(given[1])
        items = given if isinstance(given, list | tuple) and not is_pair else [given]
        return [one(item) for item in items if item != NONE]

    return check


def _is_day(given: Any) -> bool:
    return given is None or isinstance(given, date) or bool(re.fullmatch(r"\d{4}-\d+-\d+", str(given)))


def intervals(given: Any) -> list[list[Any]]:
    """Accept "COMPONENT=600d", "COMPONENT=5000" in the clock's unit, a list of these, or a mapping. 0 is never."""

    def one(item: Any) -> list[Any]:
        if isinstance(item, list | tuple) and len(item) == 3:
            item = f"{item[0]}={item[1]}{'d' * bool(item[2])}"
        component, _, amount = (part.strip() for part in str(item).rpartition("="))
        number = amount.lower().removesuffix("ays").removesuffix("d")
        try:
            return [name(component), validation.not_negative(number), number != amount.lower()]
        except ValueError:
            raise ValueError(f"'{item}' is not a component and an interval, such as Pump=600d or Pump=5000") from None

    items = validation.texts(given) if isinstance(given, Mapping) else given if isinstance(given, list) else [given]
    return [one(item) for item in items if item != NONE]


def as_arguments(setting: str, changes: list[list[Any]]) -> list[str]:
    """Return a stored list as the values of its flag."""
    if setting == "change_every":
        return [f"{component}={amount:.15g}{'d' * in_days}" for component, amount, in_days in changes] or [NONE]
    values = (f"{value:.15g}%" if setting == "future_use" else str(value) for value, _ in changes)
    return [f"{value}@{day}" if day else value for value, (_, day) in zip(values, changes, strict=True)] or [NONE]
