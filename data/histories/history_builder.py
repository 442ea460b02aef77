"""One component's events on their way to a history, and what had to be said about them."""

from dataclasses import dataclass, field, fields

import numpy as np

from core.numerics.arrays import Array
from core.observations.history import Failures, History, Spans
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE, Events, rows_named
from data.model.notes import Level, Note, Remedy

REPEATED_FAILURE = (
    "joined with another failure of the same asset at the same time; raise the quantity if they were different parts"
)
REPEATED_STAY = "the same stay as another row; raise the quantity if they were different parts"
REPLACED_ON_FAILURE = "joined with the failure of that day, whose replacement it records"
JOINED = (REPEATED_FAILURE, REPEATED_STAY, REPLACED_ON_FAILURE)  # reasons why another row stands for a row


@dataclass(eq=False)
class HistoryBuilder:
    """`left_out` holds the lines of the log that were dropped from `events`, by reason."""

    observed: ObservedAssets
    component: str
    events: Events
    quantity: int | None
    notes: list[Note] = field(default_factory=list)
    left_out: dict[str, Array] = field(default_factory=dict)

    def note(
        self,
        level: Level,
        code: str,
        message: str,
        lines: Array | None = None,
        remedy: Remedy | None = None,
        effect: float | None = None,
    ) -> None:
        """`effect` is that on this component's figures. It is weighed by the component's share of the failures."""
        where = "" if lines is None else f" ({rows_named(self.observed.records.fleet.log, lines)})"
        if effect is not None:
            effect *= min(float(self.events.count[self.events.kind == FAILURE].sum()) / self.observed.failures, 1)
        self.notes.append(Note(level, f"{self.component}: {message}{where}.", code, remedy, effect))

    def share(self, rows: Array) -> float:
        """The part of the events that these rows are."""
        return float(self.events.count[rows].sum() / max(self.events.count.sum(), 1))

    def leave_out(self, rows: Array, level: Level, code: str, reason: str, remedy: Remedy | None = None) -> None:
        if rows.any():
            lines = self.left_out[reason] = self.events.line[rows]
            self.note(level, code, f"{rows.sum():,} left out, {reason}", lines, remedy, self.share(rows))
            self.events = self.events[~rows]

    def positions(self) -> tuple[int, bool]:
        """The positions on an asset, and whether the log tells them apart in every row."""
        placed, blank = self.events[self.events.position >= 0], self.events.position < 0
        if not len(placed):
            return self.quantity or 1, False
        pairs = np.unique(placed.asset + 1j * placed.position)
        labels = np.unique(placed.position).size
        shared = labels < pairs.size or labels <= 4  # else each asset has names of its own for its positions
        quantity = max(self.quantity or (labels if shared else 1), int(np.bincount(pairs.real.astype(int)).max()))
        if quantity != (self.quantity or 1):
            message = f"Taken as {quantity} to an asset, from the log's positions. Set its quantity if not"
            self.note("info", "quantity_from_positions", message, remedy=Remedy("components"))
        if quantity > 1 and blank.any():
            self.note(
                "info",
                "position_missing",
                "A position is missing, so none is used; fill it in",
                self.events.line[blank],
            )
        return quantity, not blank.any()

    def history(
        self,
        spans: Spans,
        quantity: int,
        failures: Failures | None = None,
        *,
        replaced: bool = True,
        unbroken: bool,
    ) -> History:
        observed = self.observed
        if failures is None:
            failed = np.flatnonzero(spans.failed)
            failures = Failures(failed, spans.end[failed], spans.exit[failed], spans.count[failed])
        order = np.argsort(failures.day, kind="stable")
        failures = Failures(*(getattr(failures, column.name)[order] for column in fields(failures)))
        return History(
            spans,
            failures,
            observed.clock,
            observed.meter_when_new,
            observed.now,
            quantity,
            bool(observed.as_of),
            replaced,
            unbroken,
        )
