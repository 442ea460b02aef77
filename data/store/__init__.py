"""Fleets kept from week to week, one SQLite file each."""

from data.merging import merged_fleet
from data.store.database.fleet_file import Conflict
from data.store.importing.outcomes import Import, Outcome, preview_new
from data.store.library import Entry, Library
from data.store.reviews import Action, ClosedReview
from data.store.store import Store

__all__ = [
    "Action",
    "ClosedReview",
    "Conflict",
    "Entry",
    "Import",
    "Library",
    "Outcome",
    "Store",
    "merged_fleet",
    "preview_new",
]
