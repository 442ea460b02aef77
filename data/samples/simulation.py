"""Seeded failures of known laws, for the demo and for testing the methods against the truth."""

from datetime import date

import numpy as np
import pandas as pd

from core.distributions.laws import Law
from core.numerics.arrays import Array
from data.model.fleet import Fleet, assemble
from data.model.tables import Kind, Layout, Table, conform


def renewals(rng: np.random.Generator, law: Law, reach: Array, change_at: float = np.inf) -> pd.DataFrame:
    """Simulate the `slot`, `age` and `event` of every renewal of positions that are new at 0 and run to `reach`.

    A part that reaches the age `change_at` is changed on schedule.
    """
    slot, age, found = np.arange(reach.size), np.zeros(reach.size), []
    while slot.size:
        life = law.sample(rng, slot.size)
        age = age + np.minimum(life, change_at)
        inside = age < reach[slot]
        slot, age = slot[inside], age[inside]
        found.append((slot, age, life[inside] < change_at))
    slot, age, failed = map(np.concatenate, zip(*found, strict=True))
    return pd.DataFrame({"slot": slot, "age": age, "event": np.where(failed, "failure", "scheduled")})


def calendar_fleet(failures: pd.DataFrame, in_service: Array, start: date = date(2015, 1, 1)) -> Fleet:
    """Build a dated fleet from rows of `asset` (a number), `component` and `day`, counted from `start`."""
    names = np.char.add("A", np.char.zfill(np.arange(in_service.size).astype(str), 5))

    def dates(days: Array) -> pd.DatetimeIndex:
        return pd.Timestamp(start) + pd.to_timedelta(np.floor(days * 1440), unit="min")

    log = failures.assign(asset=names[failures["asset"]], date=dates(failures["day"].to_numpy()))
    log = log.assign(event=log.get("event", "failure"), file="log.csv", row=np.arange(len(log)) + 2)
    assets = pd.DataFrame({"asset": names, "in_service": dates(in_service), "file": "assets.csv"})
    return assemble(
        [
            Table(Kind.LOG, conform(Kind.LOG, log), Layout.DATED),
            Table(Kind.ASSETS, conform(Kind.ASSETS, assets)),
        ]
    )


def renewing_fleet(seed: int, laws: dict[str, Law], in_service: Array, days: float, quantity: int = 1) -> Fleet:
    """Simulate a dated fleet whose components fail by `laws`, in days, until day `days`. No position is logged."""
    rng, logs = np.random.default_rng(seed), []
    for name, law in laws.items():
        events = renewals(rng, law, np.repeat(days - in_service, quantity))
        asset = events["slot"].to_numpy() // quantity
        logs.append(pd.DataFrame({"asset": asset, "component": name, "day": in_service[asset] + events["age"]}))
    return calendar_fleet(pd.concat(logs), in_service)
