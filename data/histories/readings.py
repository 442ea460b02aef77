"""Clean usage readings into meters that only run forward. A slip is a single wrong reading."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from data.histories.records import END, RUNNING, Records, rows_named
from data.model.notes import Note
from data.model.tables import Layout

_PACE_DAYS = 365  # days over which an asset's present pace is taken
_LEAP = 20  # times the usual pace, past which a reading is mistyped or from another meter
_LEAP_IN_LOG = 6  # the same for readings taken at events, where it must catch one digit too many on a young asset
_SHORTEST_IN_LOG = 60  # days between readings taken at events; over fewer, they tell no pace
_ROUNDING = 3  # days of usual use by which readings taken at events may be out of order without remark
_WEEK = 7  # days; use over less time varies too much to show a gap or a leap
_USUAL_GAP = 30.0  # days; readings are taken to be monthly where no asset has two
_SLIP_PASSES = 3  # wrong readings may lie next to each other, and each pass finds one of them
_RESTARTED = 3  # times the usual use since the reading before; a new meter that shows no more began at zero
_FAULTS = {
    "usage_gap": "A period is missing from the usage, and counts as idle (before {}). Add it if the asset ran.",
    "meter_slip": "A meter reading does not fit those before and after it and is not used ({}). Correct it if you can.",
    "meter_reset": "A meter runs backwards or leaps, and is taken to have been reset ({}); the use before it is "
    "carried on.",
}


@dataclass(frozen=True, eq=False)
class Readings:
    """Clean readings: a `table` of `asset`, `day` and `meter`, sorted by asset and day.

    Per asset, `relative` marks meters that were summed from use per period, and so give no age. `log_meter_usable`
    marks those on the same scale as the log's meter column. Readings taken only `at_events` are irregular, so a gap
    in them does not show that an asset stopped.
    """

    table: pd.DataFrame
    relative: Array
    log_meter_usable: Array
    notes: tuple[Note, ...]
    at_events: bool = False

    def ends(self, size: int) -> pd.DataFrame:
        """For each asset: its first and last reading, and its use per day at first and of late (NaN if unknown)."""
        table = self.table
        first, last = table.groupby("asset").first(), table.groupby("asset").last()
        # The readings that enclose the first year, and the last one.
        early = table[table["day"] >= table["asset"].map(first["day"]) + _PACE_DAYS].groupby("asset").first()
        recent = table[table["day"] <= table["asset"].map(last["day"]) - _PACE_DAYS].groupby("asset").last()
        early, recent = early.reindex(last.index).fillna(last), recent.reindex(last.index).fillna(first)
        ends = {
            "first_day": first["day"],
            "first": first["meter"],
            "last_day": last["day"],
            "last": last["meter"],
            "early_pace": (early["meter"] - first["meter"]) / (early["day"] - first["day"]),
            "pace": (last["meter"] - recent["meter"]) / (last["day"] - recent["day"]),
        }
        if self.at_events:
            for pace in ("early_pace", "pace"):
                ends[pace] = ends[pace].where((last["day"] - first["day"] >= _SHORTEST_IN_LOG) & (ends[pace] > 0))
        return pd.DataFrame(ends).reindex(range(size))

    @property
    def usual_gap(self) -> float:
        """The median number of days between readings."""
        gaps = self.table.groupby("asset")["day"].diff().dropna()
        return float(gaps.median()) if len(gaps) else _USUAL_GAP


def readings_until(records: Records, now: float) -> Readings | None:
    """Return the readings known by `now`, or None if usage is unknown."""
    usage = records.readings[records.readings["day"] <= now]
    logged = _logged_meters(records, now)
    if usage.empty and not logged["closing"].any():
        return None
    relative = np.isin(np.arange(records.size), usage["asset"][usage["since"].notna()])
    relative[usage["asset"][usage["since"].isna()]] = False
    usage = usage[usage["since"].notna() == relative[usage["asset"]]]
    idle = usage["since"] - usage.groupby("asset")["day"].shift()
    after_gaps = usage[(idle >= _WEEK) & (usage["day"] - usage["since"] >= _WEEK)]
    if relative.any():
        usage = _accumulated(usage)
    usage, slips, resets = _made_monotonic(usage.drop_duplicates(["asset", "day"], keep="last"))
    log_meter_usable = ~relative
    log_meter_usable[resets["asset"]] = False

    # The log's meters fill in for an asset without readings, and carry on where its readings end.
    last = usage.groupby("asset").last().reindex(range(records.size)).iloc[logged["asset"]]
    beyond = ~(logged["day"].to_numpy() <= last["day"].to_numpy()) & ~(
        logged["meter"].to_numpy() < last["meter"].to_numpy()
    )
    logged = logged[beyond & log_meter_usable[logged["asset"]]].assign(line=-1)
    table = usage[["asset", "day", "meter", "line"]]
    if len(logged):
        table = pd.concat([table, logged[table.columns]]).sort_values(["asset", "day", "meter"])
        table, _, restarted = _made_monotonic(table.drop_duplicates(["asset", "day"], keep="last"))
        log_meter_usable[restarted["asset"]] = False
    faults = {"usage_gap": after_gaps, "meter_slip": slips, "meter_reset": resets}
    notes = _fault_notes(faults, records.fleet.usage, len(usage))
    return Readings(table.reset_index(drop=True), relative, log_meter_usable, notes)


def readings_in_log(records: Records, now: float) -> Readings | None:
    """Return the readings at the events of a dated log up to `now`. A zero means that none was taken."""
    logged = _logged_meters(records, now).query("meter > 0").sort_values(["asset", "day", "meter"])
    if logged.empty:
        return None
    logged = logged[~logged.assign(day=np.floor(logged["day"])).duplicated(["asset", "day"])]
    table, slips, resets = _made_monotonic(logged[["asset", "day", "meter", "line"]], _LEAP_IN_LOG)
    gains = table.groupby("asset")[["day", "meter"]].diff().sum()
    if len(slips) and gains["day"]:
        kept = table.sort_values("day").rename(columns={"meter": "kept"})[["asset", "day", "kept"]]
        slips = pd.merge_asof(slips.sort_values("day"), kept, on="day", by="asset", direction="nearest")
        slips = slips[~((slips["meter"] - slips["kept"]).abs() <= _ROUNDING * gains["meter"] / gains["day"])]
    notes = _fault_notes({"meter_slip": slips, "meter_reset": resets}, records.fleet.log, len(logged))
    none = np.zeros(records.size, dtype=bool)
    return Readings(table.reset_index(drop=True), none, none, notes, at_events=True)


def _fault_notes(faults: dict[str, pd.DataFrame], source: pd.DataFrame, readings: int) -> tuple[Note, ...]:
    """Return a warning for each kind of fault found, citing its rows in `source`."""
    return tuple(
        Note(
            "warning",
            _FAULTS[code].format(rows_named(source, rows["line"].to_numpy())),
            code,
            effect=min(len(rows) / readings, 1),
        )
        for code, rows in faults.items()
        if len(rows)
    )


def _logged_meters(records: Records, now: float) -> pd.DataFrame:
    """Return the readings in a dated log. A `closing` one gives an asset's reading at the end of the export."""
    events = records.events
    events = events[(events.day < now) & np.isfinite(events.meter) & (records.fleet.layout is Layout.DATED)]
    closing = np.isin(events.kind, [RUNNING, END])
    day = np.where(closing, np.floor(events.day) + 1, events.day)
    return pd.DataFrame(
        {"asset": events.asset, "day": day, "meter": events.meter, "closing": closing, "line": events.line}
    )


def _accumulated(usage: pd.DataFrame) -> pd.DataFrame:
    """Sum use per period into a meter that starts at zero and stands still between periods."""
    periods = usage[usage["since"].notna()]
    total = periods.groupby("asset")["meter"].cumsum()
    before = periods.groupby("asset")["day"].shift()
    starts = periods.assign(day=periods["since"], meter=total - periods["meter"])[~(periods["since"] <= before)]
    parts = [usage[usage["since"].isna()], starts, periods.assign(meter=total)]
    return pd.concat(parts).sort_values(["asset", "day", "meter"])


def _made_monotonic(table: pd.DataFrame, leap: float = _LEAP) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Return readings that never fall, the slips that were dropped, and the readings that followed a reset."""
    table = table.reset_index(drop=True)
    slips = []
    for _ in range(_SLIP_PASSES):
        wrong = _slips(table, leap)
        slips.append(table[wrong])
        if not wrong.any():
            break
        table = table[~wrong]
    by_asset = table.groupby("asset")
    gain, gap = by_asset["meter"].diff(), by_asset["day"].diff()
    reset = (gain < 0) | _leaps(table, leap)
    if reset.any():
        usual = gap * (gain / gap).where(~reset).groupby(table["asset"]).transform("median").fillna(0)
        # A meter that was restarted shows the use since; a swapped one may show any reading.
        used = table["meter"].where(table["meter"] <= _RESTARTED * usual, usual)
        table = table.assign(meter=table["meter"] + (used - gain).where(reset, 0).groupby(table["asset"]).cumsum())
    return table, pd.concat(slips), table[reset]


def _slips(table: pd.DataFrame, leap: float) -> pd.Series:
    """Mark the single readings without which the rest would be in order."""
    meters, days = table.groupby("asset")["meter"], table.groupby("asset")["day"]
    here, before, after = table["meter"], meters.shift(1), meters.shift(-1)
    share = (table["day"] - days.shift(1)) / (days.shift(-1) - days.shift(1))
    breaks = ((here < before) | (here > after)) & (after >= before)
    off_line = (here - before - share * (after - before)).abs().where(breaks, -1)
    inner = breaks & (off_line > off_line.shift(1, fill_value=-1)) & (off_line >= off_line.shift(-1, fill_value=-1))
    leaps = _leaps(table, leap)
    last = after.isna() & ((here < before) | leaps) & ~inner.shift(1, fill_value=False)
    opens_badly = (here > after) | (leaps.shift(-1, fill_value=False) & (leap < _LEAP))
    first = before.isna() & opens_badly & ~inner.shift(-1, fill_value=False) & meters.shift(-2).notna()
    return inner | last | first


def _leaps(table: pd.DataFrame, leap: float) -> pd.Series:
    """Mark the readings that imply over `leap` times the usual daily use of the asset and of the fleet."""
    by_asset = table.groupby("asset")
    rate = by_asset["meter"].diff() / by_asset["day"].diff().clip(lower=_WEEK)
    return rate > leap * np.fmax(rate.groupby(table["asset"]).transform("median"), rate[rate > 0].quantile(0.75))
