"""How often a log is taken to begin late, rightly and wrongly: python -m benchmarks.reading.late_logs [DRAWS]"""

import sys
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.distributions.laws import DN, Exponential, Law, Weibull
from data.histories import Records, Scope, build_observation
from data.samples.simulation import calendar_fleet, renewals


@dataclass(frozen=True)
class Situation:
    """`units` enter service evenly over `spread` days. The log holds the days from `begin` to `end`."""

    law: Law
    units: int
    spread: float
    begin: float
    end: float


SITUATIONS = {
    "complete: young, wearing out": Situation(Weibull(1120, 3), 60, 300, 0, 600),
    "complete: one batch, wearing out": Situation(Weibull(1120, 3), 200, 60, 0, 760),
    "complete: one batch, many lives": Situation(Weibull(1120, 3), 60, 0, 0, 5000),
    "complete: steep wear-out": Situation(Weibull(2000, 8), 200, 60, 0, 3000),
    "complete: DN, scatter 0.3": Situation(DN(1500, 0.3), 1000, 0, 0, 3000),
    "complete: five units, DN 0.2": Situation(DN(1000, 0.2), 5, 0, 0, 8000),
    "complete: rare failures": Situation(Exponential(20_000), 20, 2000, 0, 4000),
    "late by 3 years: 20 failures a year": Situation(Weibull(1120, 3), 60, 1500, 1095, 1825),
    "late by 5 years: 20 failures a year": Situation(Weibull(1120, 3), 60, 1500, 1825, 2555),
    "late by 2 years: 50 failures a year": Situation(Exponential(400), 60, 700, 730, 1460),
    "late by 5 years: 400 failures a year": Situation(Exponential(55), 60, 1800, 1825, 3285),
    "late by 5 years: one batch": Situation(Exponential(400), 60, 0, 1825, 2555),
}


def verdict(situation: Situation, seed: int) -> str:
    """Return "assumed", "suspected" or "none", for one draw."""
    rng = np.random.default_rng(seed)
    entered = rng.uniform(0, situation.spread, situation.units)
    events = renewals(rng, situation.law, situation.end - entered)
    log = pd.DataFrame({"asset": events["slot"], "component": "Part", "day": entered[events["slot"]] + events["age"]})
    if (log := log[log["day"] >= situation.begin]).empty:
        return "none"
    codes = [note.code for note in build_observation(Records(calendar_fleet(log, entered)), Scope()).notes]
    return next((code.removeprefix("late_log_") for code in codes if code.startswith("late_log_")), "none")


def main(draws: int = 100) -> None:
    print("| Log | Taken as late | Warning only |\n|---|---|---|")
    for name, situation in SITUATIONS.items():
        found = Counter(verdict(situation, seed) for seed in range(draws))
        print(f"| {name} | {found['assumed']} | {found['suspected']} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
