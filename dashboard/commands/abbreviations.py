"""Abbreviations of flags. One that worked in the first release keeps its meaning, whatever flags are added."""

from collections.abc import Sequence
from itertools import takewhile

_FILES = "usage assets components fleet"
_READING = (
    "column event table layout date-order decimal unit usage-values far-dates separator encoding header-row sheet "
    "rejected"
)
_SOURCE = f"{_FILES} fleet-size meter as-of records-from group nu confidence {_READING}"
_LIMITS = "limit-flow limit-mtbf limit-failures gamma"
# Never add to these: a further flag would make an abbreviation ambiguous.
_FIRST_FLAGS = {
    "serve": "help port host data-dir no-browser allowed-host",
    "analyze": f"help {_SOURCE} horizon {_LIMITS} json",
    "backtest": f"help {_SOURCE} step min-failures json",
    "import": f"help {_FILES} dry-run json {_READING}",
    "report": f"help {_SOURCE} out period protection horizon {_LIMITS}",
    "system": f"help at nu {_LIMITS} json {_READING}",
}


def expand(arguments: Sequence[str]) -> list[str]:
    """Return a command's arguments, with each abbreviation of a flag of the first release written out."""
    first = [f"--{name}" for name in _FIRST_FLAGS.get(arguments[0], "").split()]

    def written_out(argument: str) -> str:
        start, equals, value = argument.partition("=")
        meant = [flag for flag in first if flag.startswith(start)]
        return meant[0] + equals + value if len(meant) == 1 else argument

    before_files = [written_out(argument) for argument in takewhile("--".__ne__, arguments)]
    return [*before_files, *arguments[len(before_files) :]]
