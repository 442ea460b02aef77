"""The rules of a usage table: meter readings, or use in each period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data.model.notes import InputError, Remedy
from data.model.units import UNIT_OF_WORD, UNNAMED, meter_factor
from data.reading.columns.assignment import Roles
from data.reading.columns.grid import Grid
from data.reading.columns.shape import month_columns
from data.reading.parsing.cells import is_blank
from data.reading.parsing.words import words
from data.reading.questions.context import ReadContext
from data.reading.rows import outliers
from data.reading.rows.validator import RowValidator

_PERIOD_WORDS = {"flown", "driven", "travelled", "traveled", "monthly", "weekly", "daily", "per"}
_READING_WORDS = {"cumulative", "cum", "reading", "odometer", "odo", "meter", "smu", "smr", "hobbs"}
_METER_UNITS = {"hours", "miles", "km", "cycles", "landings"}
_DAY = pd.Timedelta(days=1)
_BUSY_DAY = {"km": 2_000, "miles": 1_250, "cycles": 24, "landings": 24}  # more than most assets ever do
_ODD, _WILD = 8, 20  # times the usual use in a day


def unpivot(grid: Grid, roles: Roles, name: str, context: ReadContext) -> tuple[Grid, Roles]:
    """Return a table with a column a month as one with a row a month."""
    asset, months = roles["asset"], month_columns(grid.cells)
    repeats = grid.cells[asset][grid.cells[asset].duplicated() & grid.cells[asset].ne("")]
    if len(repeats):
        raise InputError(
            f"{context.place} has a column a month, but row {repeats.index[0]} names {repeats.iloc[0]} "
            "again. Keep one row for each asset, all in one unit."
        )
    context.inform(f"Its {len(months)} dated columns were read as each asset's usage, and no others.", "usage_by_month")
    context.understood["column asset"] = asset
    stated = grid.cells[roles["unit_of_row"]].unique() if "unit_of_row" in roles else [grid.titles, name]
    meter = _unit_among(" ".join([asset, *stated])) or "usage"
    long = pd.concat(
        [pd.DataFrame({asset: grid.cells[asset], "period": month, meter: grid.cells[month]}) for month in months]
    )
    long = long[~is_blank(long[meter])].sort_index(kind="stable")
    if long.empty:
        raise InputError(f"{context.place} has a column a month, with nothing under any of them.")
    typed = frozenset([meter] if grid.typed_numbers & set(months) else [])
    return replace(grid, cells=long, typed_numbers=typed), {"asset": asset, "date": "period", "meter": meter}


def _unit_among(text: str) -> str | None:
    """Return the one meter unit that a title or name mentions."""
    units = {UNIT_OF_WORD.get(word) for word in words(text) if len(word) > 1} & _METER_UNITS
    return units.pop() if len(units) == 1 else None


def meter_steps(rows: pd.DataFrame) -> pd.Series:
    """Return how far the meter moved from each date of an asset to its next. Rows of one date have no order."""
    highest = rows[["asset", "date", "meter"]].dropna().groupby(["asset", "date"])["meter"].max()
    return highest.groupby("asset").diff().dropna()


def finish_usage(rows: pd.DataFrame, validator: RowValidator, unit: str | None) -> pd.DataFrame:
    outliers.screen_dates(rows, validator)
    rows["date"] = rows["date"].mask(rows["month_only"], rows["date"] + pd.offsets.MonthEnd(0))
    if "since" in rows:
        validator.reject(rows["since"] > rows["date"], "is after the end of its period", "since", "impossible date")
        outliers.screen_starts(rows, validator)
    elif validator.passed.any() and _values_are(rows[validator.passed], validator, unit) == "periods":
        periods = _periods(rows[validator.passed], validator)
        rows["since"], rows["date"] = periods["since"], periods["date"]
    if "since" in rows and validator.passed.any():
        _screen_periods(rows, validator, unit)
    return rows


def _values_are(rows: pd.DataFrame, validator: RowValidator, unit: str | None) -> str:
    context, header = validator.context, validator.roles["meter"]
    said, steps = set(words(header)), meter_steps(rows)
    named = "readings" if said & _READING_WORDS else "periods" if said & _PERIOD_WORDS else None
    shown = _shown(rows, steps, unit, named)
    if "usage-values" in context.answers:
        answer = context.settle("usage-values", "")
        if shown not in (None, answer):
            context.warn(
                f"{header} was read as {answer}, as answered, but looks like {shown}.",
                "usage_values_doubted",
                Remedy("usage-values", shown),
            )
        return answer
    guess = shown or _presumed(rows, steps, unit, named)
    likely = "periods" if (steps < 0).any() or named == "periods" else "readings"
    if guess is None:
        first = rows["meter"][rows["asset"] == rows["asset"].iloc[0]].dropna().head(4)
        context.ask(
            "usage-values",
            f"Is {header} the meter's reading, or the use in each period? "
            f"For {rows['asset'].iloc[0]} it begins {'; '.join(f'{value:,.10g}' for value in first)}.",
            suggested={"usage-values": likely},
        )
    elif guess == "periods":
        context.inform(
            f"{header} was read as the use in each period, and added up.",
            "usage_as_periods",
            Remedy("usage-values", "readings"),
        )
    return context.learn("usage-values", shown) if shown else context.settle("usage-values", guess or likely)


def _shown(rows: pd.DataFrame, steps: pd.Series, unit: str | None, named: str | None) -> str | None:
    """Return what the values prove, if anything. Readings hardly ever fall, and use by period often does."""
    falls, rises = (steps < 0).sum(), (steps > 0).sum()
    if falls >= 3 and falls >= rises / 2:
        return "periods"
    if not rises or falls > rises / 5:
        return None
    # A fleet that grew busier every month rises too, so rising alone proves nothing.
    if _exceeds_periods(rows, _whole_day(unit)):
        return "readings"
    return "readings" if named != "periods" and rises >= 6 and _piles_up(rows, steps, unit) else None


def _presumed(rows: pd.DataFrame, steps: pd.Series, unit: str | None, named: str | None) -> str | None:
    """Return what the header says unless the values speak against it, and else readings where nothing does."""
    falls, rises = (steps < 0).sum(), (steps > 0).sum()
    if named == "periods":
        return None if rises >= 3 and falls <= rises / 5 and _piles_up(rows, steps, unit) else named
    if named or rows["month_only"].any():
        return named
    has_scale = bool(_whole_day(unit)) or unit in _BUSY_DAY
    return "readings" if falls < 3 and rises >= 2 / 3 * len(steps) and (rises < 6 or not has_scale) else None


def _piles_up(rows: pd.DataFrame, steps: pd.Series, unit: str | None) -> bool:
    """Return whether the values are too large for one period's use, or double without falling back."""
    grew = rows.groupby("asset")["meter"].agg(["min", "max"])
    doubles = (grew["max"] >= 2 * grew["min"]).mean() >= 0.5 and (steps < 0).sum() <= max(2, len(steps) / 20)
    return bool(doubles) or _exceeds_periods(rows, _BUSY_DAY.get(unit or ""))


def _exceeds_periods(rows: pd.DataFrame, most_a_day: float | None) -> bool:
    days = _days_since_previous(rows).dropna()
    return bool(most_a_day and (rows["meter"][days.index] > most_a_day * days).mean() > 0.25)


def _days_since_previous(rows: pd.DataFrame) -> pd.Series:
    days = rows["date"].dt.normalize().sort_values().groupby(rows["asset"]).diff() / _DAY
    return days.where(days > 0).reindex(rows.index)


def _whole_day(unit: str | None) -> float | None:
    """Return the most that a meter of time can gain in a day."""
    if unit is None or unit in UNNAMED:
        return None
    hours, days = meter_factor("hours", unit), meter_factor("days", unit)
    return 24 * hours if hours else days


def _screen_periods(rows: pd.DataFrame, validator: RowValidator, unit: str | None) -> None:
    """Use that cannot be right gives way to the asset's usual use, since a gap would count as idle."""
    good = rows[validator.passed]
    days = (good["date"].dt.normalize() - good["since"].dt.normalize()) / _DAY + 1
    pace = good["meter"] / np.fmax(days, _days_since_previous(good))  # a row after a gap may cover it
    busy = pace.where(pace > 0)
    ratio = pace / np.fmax(busy.groupby(good["asset"]).transform("median"), busy.quantile(0.75, "lower"))
    whole_day = _whole_day(unit)
    if whole_day and pace.median() <= 1.05 * whole_day:  # a stand-by unit may well run far more than usual
        wrong, cause = pace > 1.05 * whole_day, f"is more {unit} than its period has"
    else:
        wrong, cause = ratio > _WILD, f"is over {_WILD} times the usual use"
        if whole_day:
            validator.doubt(
                pace > whole_day, "meter", f"is more {unit} than its period has. Check the unit", "usage_above_period"
            )
    validator.reject(wrong, f"{cause}, so the asset's usual use stands in for it", "meter", "impossible usage")
    odd = (ratio > _ODD) & ~wrong
    validator.doubt(
        odd,
        "meter",
        f"is over {_ODD} times the usual use. Check it, since it adds to every age",
        "usage_unusual",
        effect=float(good["meter"][odd].sum() / good["meter"].sum()) if odd.any() else 0,
    )
    if wrong.any():
        sound = (good["meter"] / days).mask(wrong)
        usual = sound.groupby(good["asset"]).transform("median").fillna(sound.median())
        rows.loc[good.index[wrong], "meter"] = (usual * days)[wrong]
        validator.stand_in(wrong)


def _periods(rows: pd.DataFrame, validator: RowValidator) -> pd.DataFrame:
    """Date each period. A date on the edge of a month stands for that month or quarter; any other ends it."""
    date = rows["date"].dt.normalize()
    ordered = date.drop_duplicates().sort_values()
    gaps = date.sort_values().groupby(rows["asset"]).diff()
    step = (gaps[gaps > pd.Timedelta(0)] if gaps.max() > pd.Timedelta(0) else ordered.diff()).median()
    months = 1 if pd.isna(step) or rows["month_only"].all() else max(1, round(step.days / 30.4))
    if date.dt.is_month_start.all():
        validator.context.inform(
            "Each date is the first of a month, and was read as the start of its period.", "period_starts"
        )
        return pd.DataFrame({"since": date, "date": date + pd.offsets.MonthEnd(months)})
    if date.dt.is_month_end.all():
        return pd.DataFrame({"since": date - pd.offsets.MonthBegin(months), "date": date})
    validator.reject(
        date.notna() & pd.isna(step),
        "does not say how long its period is; add a column named since",
        "date",
        "period of unknown length",
    )
    length = (
        gaps.reindex(date.index).where(lambda gap: (gap > pd.Timedelta(0)) & (gap <= 1.5 * step), step).dt.floor("D")
    )
    validator.context.inform(
        "Each date was read as the last day of its period. A column named since can give the first.", "period_ends"
    )
    return pd.DataFrame({"since": date - length + _DAY, "date": date})
