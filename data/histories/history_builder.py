"""The state shared by the steps that turn one component's events into a history."""

from dataclasses import dataclass, field, fields

import numpy as np

from core.numerics.arrays import Array, rank
from core.observations.history import Failures, History, Spans
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE, Events, rows_named
from data.model.notes import Level, Note, Remedy

REPEATED_FAILURE = (
    "joined with another failure of the same asset at the same time; raise the quantity if they were different parts"
)
REPEATED_INSTALLATION = "the same stay as another row; raise the quantity if they were different parts"
REPLACED_ON_FAILURE = "joined with the failure of that day, whose replacement it records"
JOINED = (REPEATED_FAILURE, REPEATED_INSTALLATION, REPLACED_ON_FAILURE)  # such rows are counted in another row
_FEW_LABELS = 4  # so few position labels, such as left and right, are common to all assets even if none recurs


@dataclass(eq=False)
class HistoryBuilder:
    """One component's `events`, with the `notes` made so far and the log lines `left_out`, by reason."""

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
        """Add a note that cites the log's `lines`. Its `effect` is weighted by the component's share of failures."""
        where = "" if lines is None else f" ({rows_named(self.observed.records.fleet.log, lines)})"
        if effect is not None:
            effect *= min(float(self.events.count[self.events.kind == FAILURE].sum()) / self.observed.failures, 1)
        self.notes.append(Note(level, f"{self.component}: {message}{where}.", code, remedy, effect))

    def share(self, rows: Array) -> float:
        """Return the share of the events that a mask of rows selects."""
        return float(self.events.count[rows].sum() / max(self.events.count.sum(), 1))

    def leave_out(self, rows: Array, level: Level, code: str, reason: str, remedy: Remedy | None = None) -> None:
        """Drop a mask of rows from the events, and note the reason."""
        if rows.any():
            lines = self.left_out[reason] = self.events.line[rows]
            number = "1 row is" if lines.size == 1 else f"{lines.size:,} rows are"
            self.note(level, code, f"{number} left out, {reason}", lines, remedy, self.share(rows))
            self.events = self.events[~rows]

    def positions(self) -> tuple[int, bool]:
        """Return the number of positions on an asset, and whether every row of the log names its position."""
        placed, blank = self.events[self.events.position >= 0], self.events.position < 0
        if not len(placed):
            return self.quantity or 1, False
        asset_of_position = placed.asset[rank(placed.asset, placed.position) == 0]
        labels = np.unique(placed.position).size
        shared = labels < asset_of_position.size or labels <= _FEW_LABELS  # else each asset has labels of its own
        quantity = max(self.quantity or (labels if shared else 1), int(np.bincount(asset_of_position).max()))
        if quantity != (self.quantity or 1):
            message = (
                f"The log names {quantity} positions, so each asset is taken to have {quantity} of these parts. "
                "If that is wrong, set the component's quantity"
            )
            self.note("info", "quantity_from_positions", message, remedy=Remedy("components"))
        if quantity > 1 and blank.any():
            self.note(
                "info",
                "position_missing",
                "Some rows have no position, so the positions in the other rows are not used. Fill in the missing ones",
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
        """Return the finished history. `failures` defaults to the spans that end in a failure."""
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
