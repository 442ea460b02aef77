"""The rules of a usage table: meter readings, or use in each period."""

from dataclasses import replace

import pandas as pd

from data.notes import InputError
from data.reading import outliers
from data.reading.answers import flag
from data.reading.cells import is_blank
from data.reading.grid import Grid
from data.reading.interview import Interview
from data.reading.roles import Roles
from data.reading.shape import month_columns
from data.reading.sieve import Sieve
from data.reading.vocabulary import words
from data.units import UNIT_OF_WORD

_PERIOD_WORDS = {"flown", "driven", "travelled", "traveled", "monthly", "weekly", "daily", "per"}
_READING_WORDS = {"cumulative", "cum", "reading", "odometer", "odo", "meter", "smu", "smr", "hobbs"}
_METER_UNITS = {"hours", "miles", "km", "cycles", "landings"}
_DAY = pd.Timedelta(days=1)


def unpivot(grid: Grid, roles: Roles, name: str, interview: Interview) -> tuple[Grid, Roles]:
    """A table with a column a month as one with a row a month."""
    asset, months = roles["asset"], month_columns(grid.cells)
    repeats = grid.cells[asset][grid.cells[asset].duplicated() & grid.cells[asset].ne("")]
    if len(repeats):
        raise InputError(
            f"{interview.place} has a column a month, but row {repeats.index[0]} names {repeats.iloc[0]} "
            "again. "
            "Keep one row for each asset, all in one unit."
        )
    interview.inform(f"Its {len(months)} dated columns were read as each asset's usage, and no others.")
    interview.understood["column asset"] = asset
    stated = grid.cells[roles["unit_of_row"]].unique() if "unit_of_row" in roles else [grid.titles, name]
    meter = _unit_among(" ".join([asset, *stated])) or "usage"
    long = pd.concat(
        [pd.DataFrame({asset: grid.cells[asset], "period": month, meter: grid.cells[month]}) for month in months]
    )
    long = long[~is_blank(long[meter])].sort_index(kind="stable")
    if long.empty:
        raise InputError(f"{interview.place} has a column a month, with nothing under any of them.")
    typed = frozenset([meter] if grid.typed_numbers & set(months) else [])
    return replace(grid, cells=long, typed_numbers=typed), {"asset": asset, "date": "period", "meter": meter}


def _unit_among(text: str) -> str | None:
    """The one meter unit that a title or name mentions."""
    units = {UNIT_OF_WORD.get(word) for word in words(text) if len(word) > 1} & _METER_UNITS
    return units.pop() if len(units) == 1 else None


def meter_steps(rows: pd.DataFrame) -> pd.Series:
    """How far the meter moved from each dated row of an asset to its next."""
    ordered = rows[["asset", "date", "meter"]].dropna().sort_values(["date", "meter"])
    return ordered.groupby("asset", sort=False)["meter"].diff().dropna()


def finish_usage(rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    outliers.screen_dates(rows, sieve)
    rows["date"] = rows["date"].mask(rows["month_only"], rows["date"] + pd.offsets.MonthEnd(0))
    if "since" in rows:
        sieve.reject(rows["since"] > rows["date"], "is after the end of its period", "since")
    elif sieve.passed.any() and _values_are(rows[sieve.passed], sieve) == "periods":
        periods = _periods(rows[sieve.passed], sieve)
        rows["since"], rows["date"] = periods["since"], periods["date"]
    return rows


def _values_are(rows: pd.DataFrame, sieve: Sieve) -> str:
    """Readings hardly ever fall, where use by period falls about every other time."""
    interview, header = sieve.interview, sieve.roles["meter"]
    if "usage-values" in interview.answers:
        return _as_answered(rows, sieve)
    if shown := _shown(rows):
        if shown == "periods":
            interview.inform(
                f"{header} was read as the use in each period, and added up. This can be changed "
                f"({flag('usage-values', 'readings')})."
            )
        return interview.learn("usage-values", shown)
    said, steps = set(words(header)), meter_steps(rows)
    if said & _PERIOD_WORDS:
        return interview.settle("usage-values", "periods")
    rises = steps.empty or (steps > 0).mean() >= 2 / 3
    if not said & _READING_WORDS and (rows["month_only"].any() or not rises):
        interview.ask("usage-values", f"Is {header} the meter's reading, or the use in each period?")
    return interview.settle("usage-values", "readings")


def _as_answered(rows: pd.DataFrame, sieve: Sieve) -> str:
    answer = sieve.interview.settle("usage-values", "")
    if _shown(rows) not in (None, answer):
        sieve.interview.warn(
            f"{sieve.roles['meter']} was read as {answer}, as answered, but looks like {_shown(rows)} (--usage-values)."
        )
    return answer


def _shown(rows: pd.DataFrame) -> str | None:
    steps = meter_steps(rows)
    falls, rises = (steps < 0).sum(), (steps > 0).sum()
    if falls >= 3 and falls >= rises / 2:
        return "periods"
    if rises < 6 or falls > rises / 5:
        return None
    # A fleet that grew busier every month rises too, but by little against what each month holds.
    grew = rows.groupby("asset")["meter"].agg(["min", "max"])
    return "readings" if rises >= 30 or (grew["max"] >= 2 * grew["min"]).any() or not rows["month_only"].any() else None


def _periods(rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    """A date on the edge of a month stands for that month or quarter. Any other ends its period."""
    date = rows["date"].dt.normalize()
    ordered = date.drop_duplicates().sort_values()
    gaps = date.sort_values().groupby(rows["asset"]).diff()
    step = (gaps[gaps > pd.Timedelta(0)] if gaps.max() > pd.Timedelta(0) else ordered.diff()).median()
    months = 1 if pd.isna(step) or rows["month_only"].all() else max(1, round(step.days / 30.4))
    if date.dt.is_month_start.all():
        sieve.interview.inform("Each date is the first of a month, and was read as the start of its period.")
        return pd.DataFrame({"since": date, "date": date + pd.offsets.MonthEnd(months)})
    if date.dt.is_month_end.all():
        return pd.DataFrame({"since": date - pd.offsets.MonthBegin(months), "date": date})
    sieve.reject(date.notna() & pd.isna(step), "does not say how long its period is; add a column named since", "date")
    length = (
        gaps.reindex(date.index).where(lambda gap: (gap > pd.Timedelta(0)) & (gap <= 1.5 * step), step).dt.floor("D")
    )
    sieve.interview.inform("Each date was read as the last day of its period. A column named since can give the first.")
    return pd.DataFrame({"since": date - length + _DAY, "date": date})
