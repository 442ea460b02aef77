"""The forecast to plan with."""

from core.forecasting.planning.planner import Planner, total

__all__ = ["Planner", "total"]
