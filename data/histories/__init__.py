"""A `Fleet` to one history per component: `Records`, then a `Roster` at an as-of date, then `trace`."""

from data.histories.enrolment import roster_of
from data.histories.records import Records
from data.histories.roster import Roster, Scope
from data.histories.traced import Traced, trace, what_followed

__all__ = ["Records", "Roster", "Scope", "Traced", "roster_of", "trace", "what_followed"]
