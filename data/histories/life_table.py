"""A life table: each row is a life already, and nothing takes its place."""

import numpy as np

from core.history import History, Spans
from data.histories.records import END, FAILURE, RUNNING
from data.histories.tracing import Tracing
from data.notes import InputError


def life_table(tracing: Tracing) -> History:
    events, roster = tracing.events, tracing.roster
    asset, count, entry, age, kind = events.asset, events.count, events.entry, events.meter, events.kind
    if roster.scope.fleet_size and not roster.scope.filtered:
        unlisted = roster.scope.fleet_size * (tracing.quantity or 1) - count.sum()
        if unlisted < 0:
            raise InputError(
                f"The fleet size is given as {roster.scope.fleet_size:,}, but the table lists {count.sum():,.0f} "
                f"lives of {tracing.component}. Give the number of all units (--fleet-size), or none."
            )
        extra = (roster.count.size - 1, unlisted, 0, roster.stop[-1], RUNNING)
        asset, count, entry, age, kind = map(np.append, (asset, count, entry, age, kind), extra)
    spans = Spans.of(asset, count, entry, age, 0, entry, age, kind == FAILURE, np.isin(kind, [RUNNING, END]))
    return tracing.history(spans[count > 0], tracing.quantity or 1, replaced=False, unbroken=False)
