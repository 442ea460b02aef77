"""The forecast to plan with."""

from core.planning.planner import Planner, total

__all__ = ["Planner", "total"]
