"""A `Fleet` to one history per component: `Records`, then a `ObservedAssets` at an as-of date, then `build_history`."""

from data.histories.component_history import ComponentHistory, build_history, what_followed
from data.histories.observation import build_observation
from data.histories.observed_assets import ObservedAssets, Scope
from data.histories.records import Records

__all__ = [
    "ComponentHistory",
    "ObservedAssets",
    "Records",
    "Scope",
    "build_history",
    "build_observation",
    "what_followed",
]
