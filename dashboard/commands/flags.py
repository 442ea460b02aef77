"""Flags that several commands share, and the checks on their values."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ArgumentGroup
from collections.abc import Callable
from datetime import date

from core.systems.limits import Limit
from dashboard.analysis.settings import parse_horizon
from data.model.allowed import NU_RANGE


def ranged(wanted: str, allowed: Callable[[float], bool]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and allowed(value)):
            raise ArgumentTypeError(f"'{text}' is not {wanted}")
        return value

    return parse


positive = ranged("a number above 0", lambda value: value > 0)
share = ranged("a share between 0 and 1, such as 0.9", lambda value: 0 < value < 1)
nu = ranged("a scatter from {} to {}".format(*NU_RANGE), lambda value: NU_RANGE[0] <= value <= NU_RANGE[1])


def whole(text: str) -> int:
    return int(ranged("a whole number, 1 or more", lambda value: value >= 1 and value.is_integer())(text))


def iso_date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1800 <= day.year <= 2500:
        raise ArgumentTypeError(f"'{text}' is not a date such as 2025-03-31")
    return day


def _pair(text: str) -> tuple[str, str]:
    left, _, right = (part.strip() for part in text.partition("="))
    if not (left and right):
        raise ArgumentTypeError(f"'{text}' is not two names joined by =")
    return left, right


def add_pairs(group: _ArgumentGroup, flag: str, metavar: str, text: str) -> None:
    group.add_argument(flag, type=_pair, action="append", default=[], metavar=metavar, help=f"{text}; may be repeated")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document and nothing else")


def add_horizon(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--horizon",
        type=parse_horizon,
        help="90d for days (the default), or a bare number in the clock's unit for each unit in service",
    )


def add_limits(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the limit state of one asset")
    one = group.add_mutually_exclusive_group()
    one.add_argument("--limit-flow", type=positive, metavar="X", help="most failures per unit of the clock")
    one.add_argument("--limit-mtbf", type=positive, metavar="X", help="least time between failures")
    one.add_argument("--limit-failures", type=positive, metavar="N", help="most failures since new")
    group.add_argument("--gamma", type=share, help="chance of staying within the limit (default 0.9)")


def limit_of(args: Namespace) -> Limit | None:
    limits = [Limit(name, getattr(args, f"limit_{name}", None)) for name in ("flow", "mtbf", "failures")]  # type: ignore[arg-type]
    return next((limit for limit in limits if limit.value), None)
