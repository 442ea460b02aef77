"""How often the headline mean life's interval holds the truth, beside that of the one law in use."""

from collections.abc import Iterator

import numpy as np

from benchmarks.accuracy.situations.catalogue import PLAIN, SITUATIONS, simulate
from benchmarks.accuracy.tables import Rows, percent
from dashboard.analysis.mean_life import mean_life

SEEDS = 100
_FEWER_SEEDS = {"rare_exp": 10}  # each of its fleets has 150 components
_WITHOUT_MEAN = ("frailty_exp", "pooled_noqty")


def _outcomes(name: str) -> Iterator[tuple[float | None, ...]]:
    """Yield for each component with a failure: their number, the truth, the headline, and the one law's interval."""
    for seed in range(_FEWER_SEEDS.get(name, SEEDS)):
        fleet = simulate(name, seed)
        for component, truth in fleet.pairs:
            if model := component.estimate.model:
                life = mean_life(fleet.analysis, component)
                yield component.history.failures, truth.mean, life.mean, life.low, life.high, model.low, model.high


def row(name: str) -> tuple[object, ...]:
    """Return the cells of one situation. A width is the interval's upper end over its lower end."""
    failures, truth, mean, low, high, own_low, own_high = np.array(list(_outcomes(name)), dtype=float).T
    given = np.isfinite(mean)
    return (
        f"`{name}`",
        round(np.median(failures)),
        percent(1 - given.mean()),
        percent(np.mean(((low <= truth) & (truth <= high))[given])),
        float(np.nanmedian(mean / truth)),
        float(np.nanmedian(high / low)),
        percent(np.mean((own_low <= truth) & (truth <= own_high))),
        float(np.median(own_high / own_low)),
    )


def life() -> Rows:
    """The headline mean life in each situation that has a true one."""
    yield (
        "Situation",
        "Failures",
        "Withheld",
        "Holds the truth",
        "Over the truth",
        "Width",
        "One law holds",
        "Its width",
    )
    yield from (row(name) for name in SITUATIONS | PLAIN if name not in _WITHOUT_MEAN)
