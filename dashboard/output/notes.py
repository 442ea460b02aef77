"""Notes grouped by their code and ranked by their effect, for the pages, the report and the terminal alike."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from data.model.notes import UNCODED, Note

MOST_IN_VIEW = 3  # more would push a page's chart off the first screen
_MATERIAL = 0.02  # a smaller effect is lost in the rounding of the headline figures
_USUAL_EFFECT = {"warning": 0.1, "info": 0.0}  # stands in where a note's effect is unknown


@dataclass(frozen=True)
class NoteGroup:
    """Notes with the same code, about different rows, files or components; the worst first."""

    notes: tuple[Note, ...]

    @property
    def worst(self) -> Note:
        return self.notes[0]

    @property
    def is_warning(self) -> bool:
        return self.worst.level == "warning"

    @property
    def effect(self) -> float:
        """The root sum of squares of the known effects, or the largest single effect if that is greater."""
        known = math.hypot(*(note.effect for note in self.notes if note.effect is not None))
        return max(known, *(_effect(note) for note in self.notes))

    @property
    def others(self) -> str:
        """A count of the other notes, such as "579 more like it"; empty if there are none."""
        return f"{len(self.notes) - 1:,} more like it" if len(self.notes) > 1 else ""

    @property
    def summary(self) -> str:
        """The worst note's message, with a count of the others."""
        return f"{self.worst.message} ({self.others}.)" if self.others else self.worst.message


def ranked(notes: Iterable[Note]) -> list[NoteGroup]:
    """Group notes by code, and order the groups: warnings first, then by effect, then as given."""
    by_code = defaultdict(list)
    for note in sorted(dict.fromkeys(notes), key=lambda note: (note.level != "warning", -_effect(note))):
        by_code[note if note.code == UNCODED else note.code].append(note)
    groups = [NoteGroup(tuple(alike)) for alike in by_code.values()]
    return sorted(groups, key=lambda group: (not group.is_warning, -group.effect))


def in_view(groups: Sequence[NoteGroup]) -> list[NoteGroup]:
    """Return those of the ranked groups that matter enough to be shown beside the result."""
    return [group for group in groups[:MOST_IN_VIEW] if group.is_warning and group.effect >= _MATERIAL]


def _effect(note: Note) -> float:
    return _USUAL_EFFECT[note.level] if note.effect is None else abs(note.effect)
