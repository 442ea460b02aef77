"""The circuit board of Gribov, Kozhokhina and Hryshchenko, 2016, Table I. Lives are in hours."""

import pandas as pd

from core.systems.limits import Limit
from data.parts import COLUMNS, PartsList

LIMIT = Limit("flow", 4e-4)  # the admissible flow of the paper's example

_PARTS = [
    ("Integrated circuits", 20, 162_618, 0.804),
    ("Resistors", 86, 734_176, 0.99),
    ("Capacitors", 72, 783_493, 1.02),
    ("Connector contacts", 24, 862_618, 0.62),
    ("Multilayer board", 1, 2_112_880, 1.085),
    ("Solder joints", 660, 1_718_610, 0.69),
]


def parts_list() -> PartsList:
    """Return the board's parts."""
    rows = pd.DataFrame(_PARTS, range(1, len(_PARTS) + 1), ["component", "quantity", "mttf", "nu"])
    return PartsList("The sample board", rows.reindex(columns=COLUMNS))
