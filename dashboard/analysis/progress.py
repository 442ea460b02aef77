"""Progress callback for long computations."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Takes a job's items and label, and yields the items while it shows how many are done.
Progress = Callable[[Sequence[Any], str], Iterable[Any]]


def silently(items: Sequence[Any], label: str) -> Iterable[Any]:
    """Return the items without reporting progress."""
    return items
