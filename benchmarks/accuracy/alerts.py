"""False rate alerts and watch list entries, and how soon a doubled rate is caught: python -m benchmarks.accuracy.alerts

Each fleet has 100 assets, and is reviewed every period for a quarter after four years of service. In each run the
rate of one in ten of its components then doubles, ten at most; the same fleet without the doubling gives the false
alerts. The customary rule alerts above the mean plus 2σ of the last 12 periods.
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import numpy as np
import pandas as pd

from core.distributions.laws import DN, Exponential, Weibull
from dashboard.analysis.fleet import analyze
from dashboard.analysis.progress import silently
from dashboard.analysis.review import PERIODS, detection
from dashboard.analysis.review.programme import programme_figures
from dashboard.analysis.review.recent import recent
from dashboard.analysis.review.review import MOST_WATCHED
from data.samples.simulation import calendar_fleet, renewing_fleet

ASSETS, BEFORE, AFTER = 100, 1460, 91
START = date(2015, 1, 1)
SHAPES = [DN(1, 0.8), Exponential(1), Weibull(1, 2), Weibull(1, 0.8)]
RULES = ["alert", "watch", "2σ"]


def one_run(seed: int, period: str, components: int) -> pd.DataFrame:
    """A row for each review, fleet and component: whether its rate has `doubled`, and which rules named it."""
    means = np.geomspace(150, 15_000, components)  # days: from 20 failures a month in the fleet to one in five months
    laws = {f"Part {n:03}": SHAPES[n % 4].scaled(mean / SHAPES[n % 4].mean) for n, mean in enumerate(means)}
    rng, in_service = np.random.default_rng(seed), np.linspace(0, 365, ASSETS)
    steady = renewing_fleet(seed, laws, in_service, BEFORE + AFTER)
    commoner = list(laws)[: components * 6 // 10]
    step = len(commoner) // min(components // 10, 10)
    doubled = commoner[seed % step :: step]
    weekly = {
        name: (steady.log["component"] == name)[steady.log["date"] > str(START + timedelta(BEFORE - 364))].sum() / 78
        for name in doubled
    }
    names = np.repeat(doubled, [rng.poisson(rate * AFTER / 7) for rate in weekly.values()])
    extra = pd.DataFrame(
        {
            "component": names,
            "asset": rng.integers(0, ASSETS, names.size),
            "day": BEFORE + AFTER * rng.random(names.size),
        }
    )
    troubled = replace(steady, log=pd.concat([steady.log, calendar_fleet(extra, in_service).log], ignore_index=True))
    days, rows = PERIODS[period][0], []
    for elapsed in range(days, AFTER + 1, days):
        as_of = START + timedelta(BEFORE + elapsed - 1)
        usual, changed = (analyze(fleet).on(as_of) for fleet in (steady, troubled))
        windows = [recent(usual, window, silently) for window in PERIODS[period]]
        # The other components are the same in both fleets, and need not be forecast twice.
        some = [changed.components[name] for name in doubled]
        mixed = [
            {item: seen for item, seen in window.items() if item.name not in doubled}
            | recent(changed, length, silently, some)
            for window, length in zip(windows, PERIODS[period], strict=True)
        ]
        for is_troubled, seen in ((False, windows), (True, mixed)):
            alerted = {alert.component for alert in detection.rates(*seen)}
            rises = [rise.component for rise in detection.likely_rises(seen[1]) if rise.component not in alerted]
            for item, this_period in seen[0].items():
                named = (
                    item.name in alerted,
                    item.name in rises[:MOST_WATCHED],
                    this_period.actual > programme_figures(item, days).alert_level,
                )
                case = (seed, elapsed, item.name, is_troubled, is_troubled and item.name in doubled)
                rows.append((*case, weekly.get(item.name), *named))
    return pd.DataFrame(rows, columns=["seed", "elapsed", "component", "troubled", "doubled", "weekly", *RULES])


def report(period: str, components: int, seeds: int) -> None:
    with ProcessPoolExecutor(2) as pool:
        rows = pd.concat(pool.map(partial(one_run, period=period, components=components), range(seeds)))
    reviews = rows[~rows["troubled"]].groupby(["seed", "elapsed"])[RULES].sum()
    print(f"\n{components} components: {len(reviews)} steady reviews, one a {period}")
    for rule in RULES:
        named = rows[rows["troubled"] & rows[rule]]
        print(
            f"  {rule:6} any false in {reviews[rule].gt(0).mean():.0%}; {reviews[rule].mean():.2f} a review. "
            f"With rates doubled, {1 - named['doubled'].mean():.0%} of its {len(named)} entries are false"
        )
    doubled = rows[rows["doubled"]].assign(watch=lambda rows: rows["watch"] | rows["alert"])
    usual = pd.cut(doubled["weekly"], [0, 1.5, 99], labels=["under 1.5", "over 1.5"])
    for band, group in doubled.groupby(usual, observed=True):
        for rule in RULES:
            first = group["elapsed"].where(group[rule], np.inf).groupby([group["seed"], group["component"]]).min()
            caught = f"caught within the quarter {np.isfinite(first).mean():.0%}, median day {first.median():.0f}"
            print(f"  {rule:6} doubled from {band} failures a week ({len(first)} cases): {caught}")


if __name__ == "__main__":
    report("week", 10, 24)
    report("week", 200, 2)
    report("month", 200, 2)
