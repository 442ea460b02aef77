"""What the product tells the user about their input."""

from dataclasses import dataclass
from typing import Literal

Level = Literal["info", "warning"]


@dataclass(frozen=True)
class Note:
    """An assumption made or a fault found. A warning is one that can change the numbers materially."""

    level: Level
    message: str


class InputError(Exception):
    """Input that cannot be used. The message names the file, the row or column, the cause and the fix."""
