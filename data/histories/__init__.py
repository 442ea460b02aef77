"""A `Fleet` to one history per component: `Records`, then a `ObservedAssets` at an as-of date, then `trace`."""

from data.histories.component_history import ComponentHistory, trace, what_followed
from data.histories.observation import build_observation
from data.histories.observed_assets import ObservedAssets, Scope
from data.histories.records import Records

__all__ = ["ComponentHistory", "ObservedAssets", "Records", "Scope", "build_observation", "trace", "what_followed"]
