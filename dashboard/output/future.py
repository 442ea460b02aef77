"""Sentences and tables on the fleet as it will be, and on a typed plan beside the present one."""

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.typed_plan import counted_note


def what_is_counted(analysis: Analysis, later: bool = True) -> str:
    """Say which entries, retirements and planned changes the plan counts; with `later`, also who joins after it."""
    notes = counted_note(analysis.future, analysis.days_ahead, analysis.changes, later)
    return " ".join(note.message for note in notes)
