"""What the product tells the user about their input."""

from dataclasses import dataclass
from typing import Literal

Level = Literal["info", "warning"]
UNCODED = "other"  # notes with this code have nothing in common


@dataclass(frozen=True)
class Remedy:
    """The choice that settles a note or an error. The command line shows it as a flag, and a page as a control.

    `topic` is an answer about a file, such as "column date", or a setting of the fleet, such as "fleet_size".
    `value` is the likely choice, if there is one. `scope` is the file or sheet that an answer is about.
    """

    topic: str
    value: str | None = None
    scope: str = ""


@dataclass(frozen=True)
class Note:
    """An assumption made or a fault found. A warning is one that can change the numbers materially.

    Notes of one `code` say the same of different rows, files or components. `effect` is the share by which the
    fleet's headline figures could be wrong because of it, and None where that is unknown.
    """

    level: Level
    message: str
    code: str = UNCODED
    remedy: Remedy | None = None
    effect: float | None = None


class InputError(Exception):
    """Input that cannot be used. The message names the file, the row or column, the cause and the fix."""

    def __init__(self, message: str = "", remedy: Remedy | None = None) -> None:
        super().__init__(message)
        self.remedy = remedy
