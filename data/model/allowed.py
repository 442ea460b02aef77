"""The values that a component's settings may take, whether they come from a file, a page or a flag."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

NU_RANGE = (0.03, 3.0)  # from lives that are all but equal to three times the scatter of random failures
MAX_QUANTITY = 1e6  # parts on one asset; a larger number is more likely a part number
_LONGEST_WAIT = 3650  # days; more than ten years is a typing mistake


@dataclass(frozen=True)
class Range:
    """The finite numbers from `low` to `high`, both included. `description` completes "It must be ..."."""

    description: str
    low: float
    high: float = math.inf
    whole: bool = False

    def accepts(self, values: Any) -> Any:
        """Return whether a number, or each number of a Series, is in the range. NaN is not."""
        inside = np.isfinite(values) & (values >= self.low) & (values <= self.high)
        return inside & (np.floor(values) == values) if self.whole else inside


ALLOWED = {  # by column of the components table
    "quantity": Range("a whole number from 1 to a million", 1, MAX_QUANTITY, whole=True),
    "nu": Range("between {:g} and {:g}".format(*NU_RANGE), *NU_RANGE),
    "datasheet_mtbf": Range("above zero", math.nextafter(0, 1)),
    "stock": Range("a whole number, 0 or more", 0, whole=True),
    "lead_time": Range("0 days or more", 0),
    "on_order": Range("a whole number, 0 or more", 0, whole=True),
    "order_interval": Range("from 0 to 3,650 days", 0, _LONGEST_WAIT),
    "repair_time": Range("from 0 to 3,650 days", 0, _LONGEST_WAIT),
    "repair_percent": Range("a percentage from 0 to 100", 0, 100),
    "price": Range("0 or more", 0),
    "change_interval": Range("0 or more", 0),
    "change_days": Range("0 days or more", 0),
    "failure_cost": Range("0 or more", 0),
    "downtime": Range("0 hours or more", 0),
}
