"""A synthetic regional airline, the same at every call, with a few things worth finding."""

from datetime import date

import numpy as np
import pandas as pd

from core.distributions.laws import DN, Exponential, Law, Weibull
from core.numerics.arrays import Array
from data.reading import SourceFile
from data.samples.simulation import renewals

NAME = "Demo airline (synthetic)"
SETTINGS = {"limit": {"criterion": "failures", "value": 88.0}, "period": "month"}

# What is planted, for the review to find.
SURGING = "Starter generator"  # fails far more in the last two months
BELOW_DATASHEET = "Fuel pump"
SHORT_OF_SPARES = "Brake unit"
BAD_ACTOR = ("FL-117", "Bleed air valve")
ROGUE = ("Weather radar", "WR-0451")
FIXED = ("Cabin lighting", date(2026, 7, 20))  # fails a third as often from that day
SEASONAL = "Air conditioning"  # fails most in July
RISING = "Galley oven"  # fails more in the last weeks, but not yet beyond doubt

# The component, the task, its owner, the day of the review that agreed it, its due date, and the day it was done.
ACTIONS = (
    (FIXED[0], "Fit the modified ballasts to all aircraft", "Engineering", date(2026, 6, 30), FIXED[1], FIXED[1]),
    (
        "Hydraulic pump",
        "Ask for a price for five years' overhauls",
        "Stores",
        date(2026, 10, 31),
        date(2026, 12, 18),
        None,
    ),
)

_FIRST, _LAST = date(2020, 1, 6), date(2026, 11, 30)
_AIRCRAFT = 36
_DELIVERIES = {"FL-137": "2027-01-11", "FL-138": "2027-02-01", "FL-139": "2027-04-05"}
_RETIREMENTS = {"FL-102": "2027-03-31"}
_CHECK_HOURS = 600  # flight hours between routine checks
# Life in flight hours, positions per aircraft, datasheet MTBF, lead time in days, stock, age of a scheduled change.
_COMPONENTS: dict[str, tuple[Law, int, float | None, int, int, float]] = {
    SURGING: (DN(4200, 0.6), 2, 4000, 20, 30, np.inf),
    BELOW_DATASHEET: (DN(7000, 0.7), 2, 14000, 30, 9, np.inf),
    SHORT_OF_SPARES: (Weibull(3400, 3.2), 4, 2800, 45, 9, np.inf),
    BAD_ACTOR[1]: (Exponential(5200), 1, 4000, 30, 8, np.inf),
    ROGUE[0]: (Exponential(9000), 1, 8000, 60, 7, np.inf),
    "Hydraulic pump": (DN(15000, 0.5), 2, 15000, 40, 8, np.inf),
    "Display unit": (Weibull(16000, 0.65), 2, None, 30, 5, np.inf),
    "Main battery": (DN(6500, 0.5), 1, 6000, 14, 3, 4000),
    "Navigation receiver": (DN(52000, 0.8), 1, 50000, 60, 3, np.inf),
    "Flap actuator": (DN(400_000, 0.5), 2, 60000, 90, 2, np.inf),
}
# Failures per flight hour that do not depend on a part's age, lead time in days, and stock.
_RANDOM = {FIXED[0]: (1 / 800, 14, 12), SEASONAL: (1 / 2200, 21, 10), RISING: (1 / 2600, 21, 12)}
_ORDERING = {
    SURGING: {"price": 2400, "repair_time": 25},
    BELOW_DATASHEET: {"price": 1100, "on_order": 2},
    SHORT_OF_SPARES: {"price": 1900, "on_order": 2, "order_interval": 7},
    "Main battery": {"change_interval": 4000},
}


def files() -> list[SourceFile]:
    """Return the log, usage, assets and components tables, as an operator would upload them."""
    rng = np.random.default_rng(11)
    names = np.array([f"FL-{101 + number}" for number in range(_AIRCRAFT)])
    days = (_LAST - _FIRST).days + 1
    joined = np.sort(rng.integers(0, 1500, _AIRCRAFT))
    daily_hours = rng.uniform(5.5, 7.5, _AIRCRAFT)  # flight hours a day
    logs = [_removals(rng, name, joined, daily_hours, days) for name in _COMPONENTS]
    logs += [_planted_failures(rng, names, days), *(_random(rng, name, joined, daily_hours, days) for name in _RANDOM)]
    log = pd.concat([*logs, _checks(joined, daily_hours, days)]).sort_values(["day", "asset", "component"])
    unnumbered = (log["serial"].isna() & (log["event"] != "service")).to_numpy()
    log.loc[unnumbered, "serial"] = [f"SN-{number:05d}" for number in rng.permutation(90_000)[: unnumbered.sum()]]
    log = log.assign(
        date=_dates(log["day"].to_numpy()),
        asset=names[log["asset"]],
        position=log["position"].astype("Int64"),
        downtime=rng.gamma(2, 1 + log["component"].str.len() % 5).round(1),
        cost=rng.gamma(6, 150 * (1 + log["component"].str.len() % 7)).round(-1),
    )
    month_ends = (pd.date_range(_FIRST, _LAST, freq="ME") - pd.Timestamp(_FIRST)).days.to_numpy()
    asset, month = np.nonzero(month_ends >= joined[:, None])
    hours = ((month_ends[month] + 1 - joined[asset]) * daily_hours[asset]).round()
    tables = {
        "removals": log[["date", "asset", "component", "position", "event", "serial", "downtime", "cost"]],
        "usage": pd.DataFrame({"asset": names[asset], "date": _dates(month_ends[month]), "hours": hours}),
        "assets": _assets(names, joined),
        "components": _components(),
    }
    return [SourceFile(f"demo_{name}.csv", table.to_csv(index=False).encode()) for name, table in tables.items()]


def _assets(names: Array, joined: Array) -> pd.DataFrame:
    assets = pd.DataFrame({"asset": [*names, *_DELIVERIES], "in_service": [*_dates(joined), *_DELIVERIES.values()]})
    bases = np.resize(["North base", "South base", "Coast base"], len(assets))
    return assets.assign(retired=assets["asset"].map(_RETIREMENTS), group=bases)


def _components() -> pd.DataFrame:
    rows = {name: row[1:5] for name, row in _COMPONENTS.items()}
    rows |= {name: (1, None, *row[1:]) for name, row in _RANDOM.items()}
    table = pd.DataFrame.from_dict(rows, "index", columns=["quantity", "datasheet_mtbf", "lead_time", "stock"])
    table = table.join(pd.DataFrame.from_dict(_ORDERING, "index")).fillna({"price": 450})
    return table.reset_index(names="component")


def _random(rng: np.random.Generator, name: str, joined: Array, daily_hours: Array, days: int) -> pd.DataFrame:
    """Simulate a component whose rate follows the calendar, and not its age."""
    day = np.arange(days)
    level = {
        FIXED[0]: np.where(day < (FIXED[1] - _FIRST).days, 1, 1 / 3),
        SEASONAL: 1 + 0.8 * np.cos(2 * np.pi * (day - 190) / 365.25),
        RISING: np.where(day < days - 30, 1, 4),
    }[name]
    rate = _RANDOM[name][0] * daily_hours[:, None] * level * (day >= joined[:, None])
    asset, failed = np.nonzero(rng.random(rate.shape) < rate)
    return pd.DataFrame({"day": failed, "asset": asset, "component": name, "position": 1, "event": "failure"})


def _checks(joined: Array, daily_hours: Array, days: int) -> pd.DataFrame:
    """Return the routine checks, which take money and time and renew nothing."""
    due = (joined[:, None] + _CHECK_HOURS * np.arange(1, 40) / daily_hours[:, None]).astype(int)
    asset, check = np.nonzero(due < days)
    return pd.DataFrame({"day": due[asset, check], "asset": asset, "component": "Routine check", "event": "service"})


def _removals(rng: np.random.Generator, name: str, joined: Array, daily_hours: Array, days: int) -> pd.DataFrame:
    """Simulate one component's removals on all aircraft."""
    law, quantity, *_, change_at = _COMPONENTS[name]
    events = renewals(rng, law, np.repeat((days - joined) * daily_hours, quantity), change_at)
    asset = events["slot"].to_numpy() // quantity
    if name == ROGUE[0]:
        events.loc[rng.random(len(events)) < 0.3, "event"] = "no_fault_found"
    day = (joined[asset] + events["age"] / daily_hours[asset]).astype(int)
    removals = {"day": day, "asset": asset, "component": name, "position": events["slot"] % quantity + 1}
    return pd.DataFrame(removals | {"event": events["event"]})


def _planted_failures(rng: np.random.Generator, names: Array, days: int) -> pd.DataFrame:
    """Return the extra failures that make the surge, the bad actor and the rogue unit."""

    def removals(name: str, day: Array, asset: Array | int, **more: object) -> pd.DataFrame:
        return pd.DataFrame({"day": day, "asset": asset, "component": name, "position": 1, "event": "failure"} | more)

    bad_actor = int(np.flatnonzero(names == BAD_ACTOR[0])[0])
    parts = [
        removals(SURGING, days - 1 - rng.integers(0, 36, 13), rng.permutation(_AIRCRAFT)[:13]),
        removals(BAD_ACTOR[1], days - np.cumsum(rng.integers(30, 42, 9)), bad_actor),
        removals("Display unit", days - np.cumsum(rng.integers(40, 52, 7)), bad_actor),
        removals(ROGUE[0], days - np.array([250, 140, 75, 12]), np.array([3, 20, 8, 27]), serial=ROGUE[1]),
    ]
    return pd.concat(parts)


def _dates(days: Array) -> Array:
    return (np.datetime64(_FIRST) + days.astype("timedelta64[D]")).astype(str)
