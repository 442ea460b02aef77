"""The headline mean life in words and in the JSON."""

from typing import Any

from dashboard.analysis.mean_life import MeanLife
from dashboard.output.text import counted, number, units


def life_document(life: MeanLife) -> dict[str, Any]:
    """Return the `life` of a component in the JSON."""
    return {name: getattr(life, name) for name in ("mean", "low", "high", "model", "reason")}


def likely_range(life: MeanLife) -> str:
    """Format the interval, such as "850 to 1,200", or the bound of a withheld figure, such as "at least 850"."""
    if life.high is not None:
        return f"{number(life.low)} to {number(life.high)}"
    return f"at least {number(life.low)}" if life.low else ""


def life_sentence(life: MeanLife, unit: str, failures: int) -> str:
    """State the mean life with its interval and what to know of it, or else why it is withheld."""
    if life.mean is None:
        bound = f" The mean life is very likely {likely_range(life)} {units(unit)}." if life.low else ""
        return f"No mean life can be given. {life.reason}{bound}"
    figure = f"{number(life.mean)} {units(unit)} (likely {likely_range(life)}), from {counted(failures, 'failure')}"
    return f"Mean life about {figure}. {life.reason or ''}".strip()
