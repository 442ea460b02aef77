"""Where the rows of merged logs went that are not records of the fleet."""

from collections.abc import Sequence

from data.model.row_count import RowCount
from data.store.originals import TableRead

REPEATED, WITHDRAWN, EXCLUDED = "repeats an earlier record", "withdrawn by a later export", "excluded by you"


def outside_log(tables: Sequence[TableRead], records: int, removed: int, excluded: int = 0) -> RowCount:
    """The rows of these `tables` beyond the `records` that they made, of which some may be `excluded`."""
    surplus = max(sum(table.records for table in tables) - records, 0)
    withdrawn = min(removed, surplus)
    reasons = {REPEATED: surplus - withdrawn, WITHDRAWN: withdrawn, EXCLUDED: excluded}
    return sum((table.outside for table in tables), RowCount()) + RowCount(left_out=reasons)
