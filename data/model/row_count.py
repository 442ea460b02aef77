"""Where every row of a log went."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from data.model.tables import Event


@dataclass(frozen=True)
class RowCount:
    """The rows of a log by what became of them. `joined` rows are further lines of a job; `left_out` is by reason."""

    failures: int = 0
    other_events: int = 0
    joined: int = 0
    left_out: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, log: pd.DataFrame) -> "RowCount":
        """Count the failures and other events in the rows of a tidy log."""
        failures = int(log["event"].eq(Event.FAILURE).sum())
        return cls(failures, len(log) - failures)

    @property
    def read(self) -> int:
        """The number of all rows."""
        return self.failures + self.other_events + self.joined + sum(self.left_out.values())

    def __add__(self, other: "RowCount") -> "RowCount":
        return RowCount(
            self.failures + other.failures,
            self.other_events + other.other_events,
            self.joined + other.joined,
            dict(Counter(self.left_out) + Counter(other.left_out)),
        )
