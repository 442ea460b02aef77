"""The headers of a component's ordering, repair, schedule and cost settings.

Several of them, such as `Price` or `Repair time`, mean something else in a log. So they are looked for only in a
table of components.
"""

from collections.abc import Iterable

from data.model.units import UNIT_OF_WORD
from data.reading.columns.assignment import Roles
from data.reading.columns.vocabulary import unit_in
from data.reading.parsing.words import words

_HEADERS = {
    "on_order": "on order, qty on order, quantity on order, ordered, open orders, due in, in transit, incoming",
    "order_interval": "order interval, ordering interval, order every, order cycle, reorder interval, review period, "
    "between orders, time between orders",
    "repair_time": "repair time, repair turnaround, repair turnaround time, repair tat, repair lead time, shop time",
    "repair_percent": "repair percent, percent repaired, repaired, repairable, repair yield, return rate",
    "price": "price, unit price, part price, spare price, price each, unit cost, part cost, preis, prix, precio",
    "change_interval": "change interval, change, change every, change at, replacement interval, replace every, "
    "replace at, scheduled interval, schedule, interval, pm interval, overhaul interval, tbo, hard time, life limit",
    "failure_cost": "failure cost, cost per failure, cost of failure, cost of a failure, repair cost",
    "downtime": "downtime, down time, downtime per failure, mttr",
}
SETTINGS = (*_HEADERS, "change_days")
_ROLE_OF_HEADER = {"".join(words(name)): role for role, names in _HEADERS.items() for name in names.split(",")}
_IGNORED = {*UNIT_OF_WORD, "usd", "eur", "gbp", "aud", "cad", "chf"}
_CALENDAR = ("days", "weeks", "months", "years")


def settings_in(headers: Iterable[str]) -> Roles:
    """Return the first header for each setting. A change interval in calendar time is `change_days`."""
    found: Roles = {}
    for header in headers:
        if role := _ROLE_OF_HEADER.get("".join(word for word in words(header) if word not in _IGNORED)):
            found.setdefault(
                "change_days" if role == "change_interval" and unit_in(header) in _CALENDAR else role, header
            )
    return found


def with_settings(roles: Roles, headers: Iterable[str], answered: Iterable[str]) -> Roles:
    """Return the roles of a components table. The `answered` roles stay as they are."""
    kept = {role: roles.get(role) for role in answered}
    found = {
        role: header
        for role, header in settings_in(headers).items()
        if role not in kept and header not in kept.values()
    }
    return {role: header for role, header in roles.items() if header not in found.values()} | found
