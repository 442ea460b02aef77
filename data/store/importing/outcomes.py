"""What an import did, or would do."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from data.merging.differences import MOST_LISTED, ChangedRow
from data.merging.merge import Merge
from data.model.notes import Note
from data.reading import Reading, usable
from data.reading.reader import require_answers


@dataclass(frozen=True)
class Outcome:
    """Counts of the rows in the files, of every kind of table.

    `removed` counts stored records that the files cancel or replace. `changed` lists the first of the records that
    are updated or removed. With `reread`, an answer changed, and the counts compare the two readings of the fleet.
    """

    added: int
    updated: int
    unchanged: int
    rejected: int
    notes: tuple[Note, ...]
    removed: int = field(default=0, kw_only=True)
    changed: tuple[ChangedRow, ...] = field(default=(), kw_only=True)
    reread: bool = field(default=False, kw_only=True)

    @property
    def has_effect(self) -> bool:
        """Whether anything was added, changed, left out or read again."""
        return bool(self.added or self.updated or self.removed or self.rejected or self.reread)

    def __add__(self, later: "Outcome") -> "Outcome":
        return Outcome(
            self.added + later.added,
            self.updated + later.updated,
            self.unchanged + later.unchanged,
            self.rejected + later.rejected,
            notes=tuple(dict.fromkeys(self.notes + later.notes)),
            removed=self.removed + later.removed,
            changed=(self.changed + later.changed)[:MOST_LISTED],
            reread=self.reread or later.reread,
        )


@dataclass(frozen=True)
class Import(Outcome):
    """A past import: its outcome, number, time and file names."""

    id: int
    at: datetime
    files: tuple[str, ...]


def preview_new(readings: Sequence[Reading]) -> Outcome:
    """Return what importing these readings into a new fleet would do.

    Parameters
    ----------
    readings
        What `data.reading.read` returned.

    Returns
    -------
    Outcome
        The counts of rows, and the notes.

    Examples
    --------
    >>> from data.reading import SourceFile, read
    >>> preview_new(read([SourceFile("log.csv", b"date,asset,component\\n2025-01-15,A,Pump")])).added
    1
    """
    return merge_in(Merge(), readings)


def merge_in(merge: Merge, readings: Sequence[Reading]) -> Outcome:
    """Add the readings to `merge`, and return the outcome. Raises `OpenQuestions` if any has a question left."""
    require_answers([question for reading in readings for question in reading.questions])
    merge.add_all([(reading.place, reading.table) for reading in usable(readings) if reading.table])
    notes = [note for reading in readings for note in reading.notes] + merge.notes
    counts = merge.added, merge.updated, merge.unchanged, sum(len(reading.rejected) for reading in readings)
    changed = tuple(merge.changed[:MOST_LISTED])
    return Outcome(*counts, tuple(dict.fromkeys(notes)), removed=merge.removed, changed=changed)
