"""A `Fleet` to one history per component: `Records`, then a `Roster` at an as-of date, then `trace`."""

from data.histories.component_history import Traced, trace, what_followed
from data.histories.observation import roster_of
from data.histories.observed_assets import Roster, Scope
from data.histories.records import Records

__all__ = ["Records", "Roster", "Scope", "Traced", "roster_of", "trace", "what_followed"]
