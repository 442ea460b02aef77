"""Fleets kept from week to week, one SQLite file each.

`Store` is one fleet and `Library` a folder of them. `Store` takes its methods from `importing`, `corrections`,
`reviews` and `settings`, which all reach the file through `database`.
"""

from data.merging import merged_fleet
from data.store.database.connections import Damaged
from data.store.database.fleet_file import Conflict
from data.store.importing.outcomes import Import, Outcome, preview_new
from data.store.library import Entry, Library
from data.store.repairing import Repair, repair
from data.store.reviews import Action, ClosedReview
from data.store.store import Store

__all__ = [
    "Action",
    "ClosedReview",
    "Conflict",
    "Damaged",
    "Entry",
    "Import",
    "Library",
    "Outcome",
    "Repair",
    "Store",
    "merged_fleet",
    "preview_new",
    "repair",
]
