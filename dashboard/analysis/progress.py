"""How long work tells of its progress, whoever is listening."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Takes the items of a job and its label, and hands the items back one by one.
Progress = Callable[[Sequence[Any], str], Iterable[Any]]


def silently(items: Sequence[Any], label: str) -> Iterable[Any]:
    return items
