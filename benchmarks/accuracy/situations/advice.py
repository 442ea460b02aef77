"""The table that prices replacement advice at the true life law."""

import numpy as np

from benchmarks.accuracy.situations.catalogue import PLAIN, SITUATIONS, simulate
from benchmarks.accuracy.situations.fleets import Simulated
from benchmarks.accuracy.situations.truth import FAILURE_COST, PLANNED_COST
from benchmarks.accuracy.tables import Rows, percent
from core.maintenance.replacement import LEAST_SAVING
from dashboard.analysis.replacement import replacement_advice

SEEDS = 100
_MOST_COMPONENTS = 10  # judged in one fleet; the components of a larger one are alike


def advice() -> Rows:
    """What replacement advice really saves, as a share of the cost of running to failure."""
    savings = "Best saving", "Advised", "Median saving", "Mean saving", "Loses over 2%"
    yield "Situation", "Fleets", *savings, "Called wasted"
    for name in SITUATIONS | PLAIN:
        yield advice_row(name)


def advice_row(name: str, seeds: int = SEEDS) -> tuple[str, ...]:
    """Return one situation's row of the table."""
    advised, saving, wasted = np.array([row for seed in range(seeds) for row in _outcomes(simulate(name, seed))]).T
    fleet = simulate(name, 0)
    truth = next(iter(fleet.truths.values()))
    best = 1 - truth.least_cost_rate(fleet.service_life) / truth.cost_rate(None, fleet.service_life)
    shares = advised.mean(), np.median(saving), saving.mean(), np.mean(saving < -0.02), wasted.mean()
    return name, str(seeds), percent(best if best >= LEAST_SAVING else 0), *map(percent, shares)


def _outcomes(fleet: Simulated) -> list[tuple[bool, float, bool]]:
    """Return for each component whether a schedule is advised, its true saving, and whether one is called wasted."""
    rows = []
    for component, truth in fleet.pairs[:_MOST_COMPONENTS]:
        found = replacement_advice(fleet.analysis, component, (FAILURE_COST, PLANNED_COST))
        age = found.advised.age if found.advised else None
        saving = 1 - truth.cost_rate(age, fleet.service_life) / truth.cost_rate(None, fleet.service_life)
        rows.append((bool(age), saving, found.present_is_wasted))
    return rows
