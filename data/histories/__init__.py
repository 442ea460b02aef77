"""Turn a `Fleet` into one `History` for each component, in three steps.

`Records` codes the fleet's tables as arrays. `build_observation` decides which assets count as of a date, from when
to when, and on which clock. `build_history` cuts one component's events into lives.
"""

from data.histories.component_history import ComponentHistory, build_history, what_followed
from data.histories.observation import build_observation
from data.histories.observed_assets import ObservedAssets
from data.histories.records import Records
from data.histories.scope import Scope

__all__ = [
    "ComponentHistory",
    "ObservedAssets",
    "Records",
    "Scope",
    "build_history",
    "build_observation",
    "what_followed",
]
