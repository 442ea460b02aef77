"""Account for the rows of merged logs that did not become records of the fleet."""

from collections.abc import Sequence
from dataclasses import replace

from data.model.row_count import RowCount
from data.model.tables import Kind
from data.reading import Reading

REPEATED, WITHDRAWN, EXCLUDED = "repeats an earlier record", "withdrawn by a later export", "excluded by you"


def log_rows(reading: Reading) -> tuple[int, RowCount]:
    """Return how many records a log gave, and the count of its other rows. Any other table gives none."""
    if not reading.table or reading.table.kind is not Kind.LOG:
        return 0, RowCount()
    return len(reading.table.rows), replace(reading.rows, failures=0, other_events=0)


def outside_log(logs: Sequence[tuple[int, RowCount]], records: int, removed: int, excluded: int = 0) -> RowCount:
    """Count, by reason, the rows of `logs` (each as `log_rows` gives it) that are not in the fleet's log.

    Merging made `records` of them, after later exports `removed` some. The user `excluded` some of those records.
    """
    surplus = max(sum(given for given, _ in logs) - records, 0)
    withdrawn = min(removed, surplus)
    reasons = {REPEATED: surplus - withdrawn, WITHDRAWN: withdrawn, EXCLUDED: excluded}
    return sum((others for _, others in logs), RowCount()) + RowCount(left_out=reasons)
