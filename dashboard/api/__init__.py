"""fleetlife from Python: paths, bytes or DataFrames in; DataFrames, the JSON document and the report out.

The commands call these functions, and each of their flags is a keyword argument here. See docs/python.md.
"""

from dashboard.api.budgeting import BudgetResult, budget
from dashboard.api.fleets import LoadedFleet, load_fleet, open_fleet
from dashboard.api.inspection import AmbiguousFiles, Inspection, inspect
from dashboard.api.replay import BacktestResult, backtest
from dashboard.api.results import FleetResult, analyze
from data.model.notes import InputError

__all__ = [
    "AmbiguousFiles",
    "BacktestResult",
    "BudgetResult",
    "FleetResult",
    "InputError",
    "Inspection",
    "LoadedFleet",
    "analyze",
    "backtest",
    "budget",
    "inspect",
    "load_fleet",
    "open_fleet",
]
