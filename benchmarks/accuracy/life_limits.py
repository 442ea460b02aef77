"""How often the date of a count limit falls in its 90% range, on simulated fleets and on the real ones.

Run as `python -m benchmarks.accuracy.life_limits [simulated] [real]`. docs/life-limits.md explains the measure.
"""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.accuracy.simulated_fleets import Random, analysis_of, steady
from benchmarks.accuracy.tables import Rows, percent, print_table
from benchmarks.fleets import fleet_names, fleets_folder, open_fleet
from core.distributions.laws import Weibull
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import limit_track_record

ASSETS = 80
DAYS = 8 * 365
ENTERING_OVER = 2 * 365  # days
FAILURES = 30  # of a typical asset that runs throughout
SEEDS = 3
SHARES = (("inside", "scored"), ("before", "begun"), ("by_date", "dated"))


def unequal(rng: Random, shape: float = 1, spread: float = 0.5, drift: float = 0) -> Analysis:
    """Return a fleet with failures by a power law of age, each asset's multiplied by a gamma factor of this `spread`.

    The logarithm of the whole fleet's rate follows a random walk, with the variance `drift` a year.
    """
    in_service = np.floor(rng.uniform(0, ENTERING_OVER, ASSETS))
    ages = np.maximum(np.arange(DAYS + 1) - in_service[:, None], 0)
    own = rng.gamma(spread**-2, spread**2, (ASSETS, 1)) if spread else 1
    level = np.exp(np.cumsum(rng.normal(0, np.sqrt(drift / 365), DAYS)))
    asset, day = np.nonzero(rng.poisson(own * level * np.diff(FAILURES * (ages / DAYS) ** shape)))
    return analysis_of(pd.DataFrame({"asset": asset, "day": day}), in_service, DAYS)


SIMULATED: dict[str, Callable[[Random], Analysis]] = {
    "Equal assets, constant rate": partial(unequal, spread=0),
    "Unequal assets": unequal,
    "Unequal, getting worse": partial(unequal, shape=2),
    "Unequal, getting better": partial(unequal, shape=0.7),
    "Unequal, the fleet's rate drifting": partial(unequal, drift=0.04),
    "One wearing part, renewed": steady(Weibull(200, 2), ASSETS, ENTERING_OVER, DAYS),
}


def table(fleets: Mapping[str, Iterable[Analysis]]) -> Rows:
    """Yield each fleet's counts over its origins, and then those of all together."""
    yield "Fleet", "Disagree", "Inside the range (90%)", "Before it begins (5%)", "By the date (50%)"
    every = []
    for name, analyses in fleets.items():
        every.append(pd.concat([limit_track_record(analysis).origins for analysis in analyses]))
        yield name, *cells(every[-1])
    yield "Together", *cells(pd.concat(every))


def cells(origins: pd.DataFrame) -> list[object]:
    """Return the assets that disagree with their record, and each of `SHARES`."""
    counts = [(origins[part].sum(), origins[whole].sum()) for part, whole in SHARES]
    return [origins["disagreeing"].sum(), *(f"{percent(part / n)} of {n:,}" if n else "none" for part, n in counts)]


def main(arguments: Sequence[str]) -> None:
    if set(arguments) - {"simulated", "real"}:
        sys.exit(__doc__)
    if "simulated" in arguments or not arguments:
        seeded = {name: map(make, map(np.random.default_rng, range(SEEDS))) for name, make in SIMULATED.items()}
        print_table(table(seeded))
    if "real" in arguments or not arguments:
        names = [name for name in fleet_names() if (fleets_folder() / name / "assets.csv").exists()]
        if not names:
            sys.exit(f"No fleet in {fleets_folder()} has an assets.csv. Set FLEETLIFE_FLEETS to a folder of fleets.")
        print_table(table({name: map(open_fleet, [name]) for name in names}))


if __name__ == "__main__":
    main(sys.argv[1:])
