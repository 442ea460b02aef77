"""How often "Did the fix work?" is wrong: python -m benchmarks.accuracy.fixes

Simulated: a component has three years of weekly failures, and is then fixed. Where the situation is a peak, the case
is kept only if its last eight weeks had a tail chance under 2%, as when a meeting acts on the worst record. The
verdict is read every week for a year. The first "worked" or "no effect" counts, or else the year's last.

Real: on the public fleets, a fix that nobody made is dated at each such peak, and at each half year. Use is
weighted by the season that the whole record shows. The simulated season is not allowed for in this way.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.fleets import fleet_names, open_fleet
from core.forecasting.alerts import count_tail
from core.forecasting.fixes import CONVINCING, WEEKS_BEFORE, FixVerdict, WithoutFix
from core.numerics.arrays import Array
from dashboard.analysis.fleet_context import fleet_context

CASES, WEEKS_AFTER, PEAK_WEEKS, PEAK_CHANCE = 200, 52, 8, 0.02
SETTLED = (FixVerdict.WORKED, FixVerdict.PEAK_OVER, FixVerdict.NO_EFFECT)
WEEK = np.arange(-WEEKS_BEFORE, WEEKS_AFTER)
SURGE, AFTER = WEEK >= -PEAK_WEEKS, WEEK >= 0
SITUATIONS = {  # the rate as a multiple of the usual one, and whether the fix follows a peak
    "Does nothing; no peak": (np.ones(WEEK.size), False),
    "Does nothing; the peak was luck": (np.ones(WEEK.size), True),
    "Does nothing; the peak was the season": (1 + 0.7 * np.cos(2 * np.pi * (WEEK + 4) / 52), True),
    "Does nothing; a tripled rate stays": (1 + 2.0 * SURGE, True),
    "Does nothing; a tripled rate ends by itself": (1 + 2.0 * SURGE * (WEEK < 8), True),
    "Ends a tripled rate": (1 + 2.0 * (SURGE & ~AFTER), True),
    "Halves the usual rate": (1 - 0.5 * AFTER, False),
    "Leaves a quarter of the usual rate": (1 - 0.75 * AFTER, False),
}


def is_peak(failures: Array, use: Array) -> Array:
    """Whether the last weeks stand out. `failures` may have a column for each case."""
    expected = failures[:-PEAK_WEEKS].sum(axis=0) * use[-PEAK_WEEKS:].sum() / use[:-PEAK_WEEKS].sum()
    return count_tail(failures[-PEAK_WEEKS:].sum(axis=0), expected) < PEAK_CHANCE


def follow(failures: Array, use: Array) -> dict[str, object]:
    """The first verdict on a fix made `WEEKS_AFTER` before the end, its week, and the week announced for it."""
    without = WithoutFix.of(failures[:-WEEKS_AFTER], use[:-WEEKS_AFTER])
    if not without:
        return {"verdict": FixVerdict.UNCLEAR}
    since, used, pace = np.cumsum(failures[-WEEKS_AFTER:]), np.cumsum(use[-WEEKS_AFTER:]), use[-WEEKS_AFTER - 1] / 7
    announced = without.judge(0, 0, 0, pace)[1]
    evidence = np.where(np.arange(WEEKS_AFTER) >= 3, without.evidence(since, used), 0) / np.log(CONVINCING)
    week = int(np.argmax(np.append(np.abs(evidence[:-1]) >= 1, True)))
    verdict = without.judge(since[week], used[week], 7 * (week + 1), pace)[0]
    settled = abs(evidence[week]) >= 1
    quarter = without.count(used[12])
    return {
        "verdict": verdict,
        "ever worked": evidence.max() >= 1,
        "week": week + 1 if settled else np.nan,
        "on time": float(settled and 7 * (week + 1) <= announced) if announced else np.nan,
        "in band": quarter.quantile(0.05) <= since[12] <= quarter.quantile(0.95),
        "halved": since[12] / used[12] <= failures[-WEEKS_AFTER - PEAK_WEEKS : -WEEKS_AFTER].sum() / (112 * pace),
    }


def simulated(seed: int = 1) -> Iterator[dict[str, object]]:
    rng, use = np.random.default_rng(seed), np.ones(WEEK.size)
    for situation, (multiple, after_peak) in SITUATIONS.items():
        for weekly in (0.5, 3):
            cases: list[Array] = []
            while len(cases) < CASES:
                drawn = rng.poisson(weekly * multiple, (CASES, WEEK.size))
                cases += list(drawn[is_peak(drawn[:, ~AFTER].T, use[~AFTER])] if after_peak else drawn)
            for failures in cases[:CASES]:
                yield {"The fix": situation, "Usual a week": weekly} | follow(failures, use)


def never_made() -> Iterator[dict[str, object]]:
    for name in fleet_names():
        analysis = open_fleet(name)
        for component in analysis.components.values() if analysis.as_of else ():
            history = component.history
            edges = np.arange(history.now, history.first_day, -7)[::-1]
            failures, use = np.diff(history.failures_by(edges)), np.diff(history.exposure_by(edges))
            use, last_peak = use * fleet_context(analysis.observed, component.name).season.between(edges), -np.inf
            for week in range(52, failures.size - WEEKS_AFTER):
                before, whole = (slice(max(week - WEEKS_BEFORE, 0), end) for end in (week, week + WEEKS_AFTER))
                if failures[before].sum() < 10 or not use[week - 52 : week + WEEKS_AFTER].all():
                    continue
                if week - last_peak >= 26 and is_peak(failures[before], use[before]):
                    last_peak = week
                    yield {"When": "At a peak", "Fleet": name} | follow(failures[whole], use[whole])
                if week % 26 == 0:
                    yield {"When": "Each half year", "Fleet": name} | follow(failures[whole], use[whole])


def summary(rows: pd.DataFrame, by: list[str]) -> str:
    rows = rows.assign(**{verdict: rows["verdict"] == verdict for verdict in SETTLED})
    groups, shares = rows.groupby(by, sort=False), [*SETTLED, "ever worked", "on time", "in band", "halved"]
    table = (100 * groups[shares].mean().astype(float)).assign(week=groups["week"].median(), cases=groups.size())
    return table.round().to_string()


if __name__ == "__main__":
    print("Percentages. `halved` is a plain comparison: the next 13 weeks' rate is at most half the last 8 weeks'.")
    print(summary(pd.DataFrame(simulated()), ["The fix", "Usual a week"]))
    if len(real := pd.DataFrame(never_made())):
        print(summary(real, ["When", "Fleet"]), summary(real, ["When"]), sep="\n")
