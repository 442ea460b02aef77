"""Limits and prices, which may differ by group of assets."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.numerics.arrays import Array
from core.systems.limits import Criterion
from data.histories import Records
from data.model.tables import fold

LIMIT_KEYWORDS: dict[Criterion, str] = {
    "flow": "limit_flow",
    "mtbf": "limit_mtbf",
    "failures": "limit_failures",
    "age": "limit_age",
    "cost": "limit_cost",
    "economic": "purchase_price",
}
BY_GROUP = "_by_group"  # ends the key under which a setting's amounts for groups are stored


class GroupAmount(NamedTuple):
    """The amount for the assets whose `attribute` has this `value`, such as Model, Cascadia, 150000."""

    attribute: str
    value: str
    amount: float


@dataclass(frozen=True)
class Amounts:
    """An amount for every asset, and others for some `groups`. An asset in two groups takes the later."""

    usual: float = 0.0
    groups: tuple[GroupAmount, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.usual or any(group.amount for group in self.groups))

    def group_numbers(self, records: Records) -> Array:
        """Return each asset's index in `groups`, or −1 if it is in none."""
        attributes = records.fleet.attributes.rename(columns=fold).reindex(records.asset_names).fillna("")
        numbers = np.full(records.size, -1)
        for number, group in enumerate(self.groups):
            if fold(group.attribute) in attributes:
                values = attributes[fold(group.attribute)]
                spellings = [value for value in values.unique() if fold(value) == fold(group.value)]
                numbers[np.flatnonzero(values.isin(spellings))] = number
        return numbers

    def per_asset(self, records: Records) -> Array:
        """Return each asset's amount."""
        amounts = np.array([*(group.amount for group in self.groups), self.usual], dtype=float)
        return amounts[self.group_numbers(records)]


@dataclass(frozen=True)
class Prices:
    """What the log does not say about money.

    A `failure_cost` above 0 stands in for the logged cost of each failure. `downtime_cost` is for an hour,
    `resale_value` is what an asset fetches when it is replaced, and `discount_rate` is a share a year.
    `planned_cost` is that of a scheduled change of a part, and 0 if not given.
    """

    failure_cost: Amounts = Amounts()
    downtime_cost: Amounts = Amounts()
    resale_value: Amounts = Amounts()
    discount_rate: float = 0.0
    planned_cost: float = 0.0

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Prices":
        """Return the prices among a fleet's settings."""
        names = ("failure_cost", "downtime_cost", "resale_value")
        amounts: dict[str, Any] = {
            name: Amounts(settings.get(name) or 0.0, groups_of(settings, name)) for name in names
        }
        numbers: dict[str, Any] = {name: settings.get(name) or 0.0 for name in ("discount_rate", "planned_cost")}
        return cls(**amounts, **numbers)


def groups_of(settings: Mapping[str, Any], keyword: str) -> tuple[GroupAmount, ...]:
    """Return the amounts that a setting has for groups of assets."""
    return tuple(GroupAmount(*row) for row in settings.get(keyword + BY_GROUP) or ())
