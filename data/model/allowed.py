"""The values that settings may take, whether they come from a file, a page or a flag."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from data.model.notes import InputError, Remedy

NU_RANGE = (0.03, 3.0)  # from lives that are all but equal to three times the scatter of random failures
MAX_QUANTITY = 1e6  # parts on one asset; a larger number is more likely a part number
MAX_UNITS = 10_000_000  # in one fleet; the largest fleets of disks or meters have a few million
LARGEST = 1e15  # of any amount; beyond it, floats no longer hold whole numbers exactly
SMALLEST = 1 / LARGEST
LONGEST_DAYS = 36_600  # 100 years; anything longer is a typing mistake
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
        inside &= (values == 0) | (np.abs(values) >= SMALLEST)  # dividing by anything smaller may overflow
        return inside & (np.floor(values) == values) if self.whole else inside


POSITIVE = Range("above 0, from 1e-15 to 1e15", SMALLEST, LARGEST)
NOT_NEGATIVE = Range("0 or more, up to 1e15", 0, LARGEST)
SHARE = Range("a share from 0.0001 to 0.9999, such as 0.9", 0.0001, 0.9999)  # no log supports a rarer chance
COUNT = Range("a whole number from 1 to 10,000,000", 1, MAX_UNITS, whole=True)
DAYS = Range("a whole number of days up to 100 years, such as 91d", 1, LONGEST_DAYS, whole=True)
_PARTS = Range("a whole number, 0 or more, up to 1e15", 0, LARGEST, whole=True)
_DURATION = Range("0 days or more, up to 100 years", 0, LONGEST_DAYS)

FLEET_RANGES = {"fleet_size": COUNT, "in_service": COUNT, "meter": POSITIVE}  # by setting
ALLOWED = {  # by column of the components table
    "quantity": Range("a whole number from 1 to a million", 1, MAX_QUANTITY, whole=True),
    "nu": Range("between {:g} and {:g}".format(*NU_RANGE), *NU_RANGE),
    "datasheet_mtbf": Range("above zero, from 1e-15 to 1e15", SMALLEST, LARGEST),
    "stock": _PARTS,
    "lead_time": _DURATION,
    "on_order": _PARTS,
    "order_interval": Range("from 0 to 3,650 days", 0, _LONGEST_WAIT),
    "repair_time": Range("from 0 to 3,650 days", 0, _LONGEST_WAIT),
    "repair_percent": Range("a percentage from 0 to 100", 0, 100),
    "price": NOT_NEGATIVE,
    "change_interval": NOT_NEGATIVE,
    "change_days": _DURATION,
    "failure_cost": NOT_NEGATIVE,
    "downtime": Range("0 hours or more, up to 100 years", 0, 24 * LONGEST_DAYS),
}


def require_in_range(name: str, value: Any) -> None:
    """Raise InputError for a fleet's setting outside its range. Blank and 0 stand for a setting that is not given."""
    if value and name in FLEET_RANGES and not FLEET_RANGES[name].accepts(float(value)):
        message = f"The setting “{name.replace('_', ' ')}” must be {FLEET_RANGES[name].description}, not {value:,}."
        raise InputError(message, Remedy(name))
