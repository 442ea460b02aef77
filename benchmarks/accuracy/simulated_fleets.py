"""Simulated fleets with known life laws. Each is made from a random generator, and ends on a given day."""

from collections.abc import Callable
from datetime import date, timedelta

import numpy as np
import pandas as pd

from core.distributions.laws import DN, Exponential, Law, Weibull
from core.numerics.arrays import Array
from dashboard.analysis.component import Component, Setup
from dashboard.analysis.fleet import Analysis, analyze
from data.histories import Records, Scope, build_observation
from data.samples.simulation import calendar_fleet, renewals

START = date(2015, 1, 1)
DAYS = 4 * 364
DN_LAW = DN(3000, 0.8)
DESIGNS = ("equal ages", "staggered", "pooled", "late")

Random = np.random.Generator


def renewing(rng: Random, law: Law, in_service: Array, days: float = DAYS) -> pd.DataFrame:
    """The `asset` and `day` of each failure, where a failed part gives way to a new one."""
    events = renewals(rng, law, days - in_service)
    return pd.DataFrame({"asset": events["slot"], "day": in_service[events["slot"]] + events["age"]})


def analysis_of(failures: pd.DataFrame, in_service: Array, days: float = DAYS) -> Analysis:
    fleet = calendar_fleet(failures.assign(component="Part"), in_service, START)
    return analyze(fleet, Scope(as_of=START + timedelta(days - 1)))


def steady(law: Law, assets: int, entering_over: float, days: float = DAYS) -> Callable[[Random], Analysis]:
    """Return a maker of fleets with one unchanging law, whose assets enter service over so many days."""

    def make(rng: Random) -> Analysis:
        in_service = rng.uniform(0, entering_over, assets)
        return analysis_of(renewing(rng, law, in_service, days), in_service, days)

    return make


def bad_batch(rng: Random) -> Analysis:
    """A fifth of the assets arrive together in the second year, with parts that last an eighth as long."""
    in_service = np.append(rng.uniform(0, 364, 400), np.full(100, rng.uniform(364, 728)))
    good, bad = renewing(rng, Exponential(6000), in_service), renewing(rng, DN(750, 0.5), in_service)
    first_bad = bad[bad["asset"] >= 400].drop_duplicates("asset")
    return analysis_of(pd.concat([good, first_bad]), in_service)


def disturbed(factor: float, lasting: float, days: float = DAYS) -> Callable[[Random], Analysis]:
    """A constant rate of 23 failures a quarter, which is `factor` times as high for `lasting` days."""

    def make(rng: Random) -> Analysis:
        in_service, begin = np.zeros(500), rng.uniform(0.25, 0.75) * days
        extra = renewing(rng, Exponential(2000 / (factor - 1)), in_service + begin, min(begin + lasting, days))
        return analysis_of(pd.concat([renewing(rng, Exponential(2000), in_service, days), extra]), in_service, days)

    return make


FLEETS: dict[str, tuple[Callable[[Random], Analysis], int]] = {  # each with its step in days
    "wear-out, DN": (steady(DN(1500, 0.8), 200, 364), 91),
    "wear-out, Weibull shape 3": (steady(Weibull(1500, 3), 200, 364), 91),
    "sharp wear-out, DN with ν = 0.15": (steady(DN(600, 0.15), 100, 60), 91),
    "constant rate": (steady(Exponential(2000), 300, 364), 91),
    "constant rate, rare failures": (steady(Exponential(20_000), 300, 364), 91),
    "early failures": (steady(Weibull(4000, 0.55), 300, 364), 91),
    "a bad batch": (bad_batch, 91),
    "a sudden burst": (disturbed(6, 45), 91),
    "a lasting rise": (disturbed(2.5, DAYS), 91),
    "growing, wear-out": (steady(Weibull(1500, 2), 600, DAYS), 91),
    "growing, early failures": (steady(Weibull(6000, 0.6), 600, DAYS), 91),
    "six months of history": (steady(Exponential(1500), 500, 30, days=182), 30),
    "six months with a burst": (disturbed(6, 21, days=182), 30),
}


def first_failures(rng: Random, failures: int, design: str) -> tuple[Component, Component]:
    """Fifty DN parts on the day that so many `failures` are on record, and again after a third as long."""
    quantity, records_from = (5 if design == "pooled" else 1), (DN_LAW.mean if design == "late" else 0)
    in_service = rng.uniform(0, 0.3 * DN_LAW.mean, 50 // quantity) * (design != "equal ages")
    events = renewing(rng, DN_LAW, np.repeat(in_service, quantity), 3 * DN_LAW.mean)
    events = events.assign(component="Part", asset=events["asset"] // quantity).query(f"day >= {records_from}")
    day = int(np.sort(events["day"])[failures - 1])
    records = Records(calendar_fleet(events, in_service, START))

    def on(day: int) -> Component:
        scope = Scope(START + timedelta(day), START + timedelta(records_from) if records_from else None)
        return Component("Part", Setup(DN_LAW.nu, 0.9, quantity), build_observation(records, scope))

    return on(day), on(day + day // 3)
