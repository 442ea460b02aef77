"""How often the test of the life law reports each finding, in each situation and under each true law."""

from collections import Counter

from benchmarks.accuracy.situations.catalogue import PLAIN, SITUATIONS, simulate
from benchmarks.accuracy.tables import Rows, percent
from core.estimation.misfit.check import RIVALS
from dashboard.analysis.law_check import law_check

CODES = (*(rival.code for rival in RIVALS), "poor_fit")


def findings(seeds: int = 100) -> Rows:
    """The share of fleets with each finding. A fleet counts if any of its components has it."""
    yield "Situation", "Any finding", *CODES
    for name in (*SITUATIONS, *PLAIN):
        fleets = [
            {finding.code for component, _ in simulate(name, seed).pairs for finding in law_check(component).findings}
            for seed in range(seeds)
        ]
        counts = Counter(code for codes in fleets for code in codes)
        yield name, percent(sum(map(bool, fleets)) / seeds), *(percent(counts[code] / seeds) for code in CODES)
