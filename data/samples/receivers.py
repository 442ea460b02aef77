"""The quantile-method paper's example: three failures among fifty navigation receivers."""

from data.reading import SourceFile

NAME = "Navigation receivers (paper's example)"
SETTINGS = {"fleet_size": 50}
ACTIONS = ()


def files() -> list[SourceFile]:
    """Return the log of the three failures."""
    rows = [f"Set {number},Navigation receiver,{hours}" for number, hours in enumerate((2010, 2580, 3000), start=1)]
    return [SourceFile("receivers.csv", "\n".join(["asset,component,hours", *rows]).encode())]
