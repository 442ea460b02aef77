"""The plan against the true mean, and the 95% stock against all demand, in each situation.

`python -m benchmarks.accuracy.situations.plans [--seeds N] [SITUATION …]` prints some rows only.
"""

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.accuracy.situations.catalogue import PLAIN, SITUATIONS, simulate
from benchmarks.accuracy.situations.schedules import DEMAND
from benchmarks.accuracy.tables import Rows, percent, print_table
from core.forecasting.renewal_forecast import Horizon

SEEDS, FUTURES, PROTECTION = 40, 200, 0.95
HORIZONS = (90, 365)  # days
_COMPONENTS_A_SEED = {"rare_exp": 10}  # its 150 components a fleet are worth so many fleets of one


def _outcomes(name: str, seeds: int, days: Iterable[int]) -> Iterator[list[Iterable[float]]]:
    """Yield for each fleet and horizon: the true mean, the plan, the share of futures met, the stock and the demand."""
    for seed in range(max(seeds // _COMPONENTS_A_SEED.get(name, 1), 1)):
        fleet, by_horizon = simulate(name, seed), []
        for horizon in map(Horizon, days):
            failures, removals = fleet.futures(np.random.default_rng(seed), horizon.amount, FUTURES)
            components = [component for component, _ in fleet.pairs]
            stock = np.array([item.demand(horizon).total.count.quantile(PROTECTION) for item in components])
            plan, met = fleet.analysis.plan(horizon).expected, np.mean(removals <= stock[:, None])
            by_horizon.append((failures.sum() / FUTURES, plan, met, stock.sum(), removals.sum() / FUTURES))
        yield list(by_horizon)


def row(name: str, seeds: int = SEEDS) -> list[object]:
    """Return the cells of one situation."""
    cells: list[object] = [f"`{name}`"]
    for truth, plan, met, stock, demand in np.mean(np.array(list(_outcomes(name, seeds, HORIZONS))), axis=0):
        cells += [f"{truth:.1f}", float(plan / truth), percent(met), float(stock / demand)]
    return cells


def plans(names: Iterable[str] = SITUATIONS | DEMAND, seeds: int = SEEDS) -> Rows:
    """The mean plan over the truth, and how often the 95% stock meets all demand, in each situation."""
    titles = ("Plan / truth", "Stock suffices", "Stock / demand")
    yield "Situation", *(title for days in HORIZONS for title in (f"Failures in {days} days", *titles))
    yield from (row(name, seeds) for name in names)


if __name__ == "__main__":
    parser = ArgumentParser("python -m benchmarks.accuracy.situations.plans", description=plans.__doc__)
    parser.add_argument("names", nargs="*", metavar="SITUATION", help=", ".join(SITUATIONS | DEMAND | PLAIN))
    parser.add_argument("--seeds", type=int, default=SEEDS, metavar="N", help="fleets for each situation")
    args = parser.parse_args()
    print_table(plans(args.names or SITUATIONS | DEMAND, args.seeds))
