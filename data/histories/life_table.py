"""Build a history from a life table, where each row is one life and failed parts are not replaced."""

import numpy as np

from core.observations.history import History, Spans
from data.histories.history_builder import HistoryBuilder
from data.histories.records import END, FAILURE, RUNNING
from data.model.notes import Remedy


def life_table(builder: HistoryBuilder) -> History:
    """Return the component's history, with running lives added up to the fleet size if one is given."""
    events, observed = builder.events, builder.observed
    asset, count, entry, age, kind = events.asset, events.count, events.entry, events.meter, events.kind
    if observed.scope.fleet_size and not observed.scope.filtered:
        unlisted = observed.scope.fleet_size * (builder.quantity or 1) - count.sum()
        if unlisted < 0:
            message = (
                f"The fleet size is given as {observed.scope.fleet_size:,}, but the table lists {count.sum():,.0f} "
                "lives. They are taken to include replacements and every unit still running, so none is added"
            )
            builder.note("warning", "fleet_size_below_lives", message, remedy=Remedy("fleet_size"))
        unnamed = observed.records.unnamed
        extra = (unnamed, unlisted, 0, observed.stop[unnamed], RUNNING)
        asset, count, entry, age, kind = map(np.append, (asset, count, entry, age, kind), extra)
    spans = Spans.of(asset, count, entry, age, 0, entry, age, kind == FAILURE, np.isin(kind, [RUNNING, END]))
    return builder.history(spans[count > 0], builder.quantity or 1, replaced=False, unbroken=False)
