"""The words and scale of each kind of limit."""

from typing import NamedTuple

from core.systems.limits import Criterion, Limit
from dashboard.output.text import number, units

CRITERIA: dict[Criterion, str] = {
    "failures": "Number of failures",
    "flow": "Failure rate",
    "mtbf": "MTBF",
    "age": "Age",
    "cost": "Maintenance cost",
    "economic": "Economic life",
}


class Terms(NamedTuple):
    """How a kind of limit is shown.

    `field` labels the limit's input, `quantity` is what is held against it, and `unit` follows its amount.
    Values are multiplied by `scale` to be shown.
    """

    field: str
    quantity: str
    unit: str
    scale: float = 1.0


def terms(criterion: Criterion, unit: str) -> Terms:
    """Return the words for a kind of limit, in a fleet whose ages are in `unit`."""
    many = units(unit)
    one = many.removesuffix("s")
    return {
        "failures": Terms("Most failures", "Failures so far", "failures"),
        "flow": Terms(f"Most per 1,000 {many}", f"Failures per 1,000 {many}", f"failures per 1,000 {many}", 1000.0),
        "mtbf": Terms(f"Least MTBF ({many})", f"MTBF ({many})", many),
        "age": Terms(f"Greatest age ({many})", f"Age ({many})", many),
        "cost": Terms(f"Most cost per {one}", f"Cost per {one}", f"per {one}"),
        "economic": Terms("Purchase price", f"Cost per {one}", ""),
    }[criterion]


def limit_words(limit: Limit, unit: str) -> str:
    """Name a limit within a sentence, such as "an MTBF of 500 hours"."""
    openings = {"mtbf": "an MTBF of ", "age": "an age of ", "cost": "a cost of ", "economic": "a purchase price of "}
    return openings.get(limit.criterion, "") + _amount(limit, unit)


def limit_name(limit: Limit, unit: str, by_group: bool = False, owner: str = "their") -> str:
    """Name what an asset is past, such as "the limit of 37 failures" or "their economic life"."""
    if limit.criterion == "economic":
        return f"{owner} economic life"
    kind = {"mtbf": "MTBF ", "age": "age ", "cost": "cost "}.get(limit.criterion, "")
    return f"{owner} {kind}limit" if by_group else f"the {kind}limit of {_amount(limit, unit)}"


def _amount(limit: Limit, unit: str) -> str:
    words = terms(limit.criterion, unit)
    after = "failure" if limit == Limit("failures", 1) else words.unit
    return f"{number(words.scale * limit.value, 7)} {after}".strip()
