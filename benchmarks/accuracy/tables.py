"""What the accuracy tables share: their score columns, and printing as Markdown."""

from collections.abc import Iterator, Sequence

from core.forecasting.backtest import Trial, score
from core.forecasting.methods import METHODS

Rows = Iterator[Sequence[object]]  # the heading first

SCORE_HEADINGS = ("Trials", "Failures", *(method.key for method in METHODS), "Band covers")


def score_cells(trials: Sequence[Trial]) -> list[object]:
    """Return the cells under `SCORE_HEADINGS`."""
    scores = score(trials)
    return [scores.trials, scores.failures, *scores.errors.values(), percent(scores.coverage)]


def percent(share: float | None) -> str:
    return "" if share is None else f"{share:.0%}"


def print_table(rows: Rows) -> None:
    """Print each row as soon as it is computed."""
    for number, row in enumerate(rows):
        cells = ["" if cell is None else f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
        if not number:
            print("|---" * len(cells) + "|")
