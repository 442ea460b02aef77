"""What became of each row of a fleet's log in an analysis."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from data.histories.component_history import ComponentHistory
from data.histories.history_builder import JOINED
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE
from data.model.row_count import RowCount
from data.model.tables import Layout


def count_rows(observed: ObservedAssets, components: Sequence[ComponentHistory]) -> RowCount:
    """Count each row of the log once: as a failure, another event, joined to another row, or left out for a reason."""
    events, scope = observed.records.events, observed.scope
    unplaced = np.ones(len(events), dtype=bool)

    def take(lines: np.ndarray) -> int:
        """Mark these lines as counted, and return how many were not counted before."""
        taken = np.unique(lines[unplaced[lines]])
        unplaced[taken] = False
        return taken.size

    failures = sum(take(component.events.line[component.events.kind == FAILURE]) for component in components)
    left_out: Counter[str] = Counter()
    for component in components:
        for reason, lines in component.left_out.items():
            left_out[reason if reason in JOINED else reason.split(";")[0]] += take(lines)
    joined = sum(left_out.pop(reason, 0) for reason in JOINED)
    installations = observed.records.fleet.layout is Layout.INSTALLATIONS
    for reason, rows in [
        ("outside the filter", ~observed.records.chosen(scope.group, scope.only)[events.asset]),
        ("after the as-of date", (np.fmin(events.day, events.installed) >= observed.now) & bool(observed.as_of)),
        ("of an asset that was not in service", observed.count[events.asset] == 0),
        ("dated before the log is complete", installations & (events.day < observed.start[events.asset])),
    ]:
        left_out[reason] += take(events.line[rows])
    return RowCount(failures, int(unplaced.sum()), joined, dict(+left_out))
