"""Values that systems write where they have none: for the asset, and for a removal that has not happened."""

import re

import pandas as pd

from data.model.notes import InputError, Remedy
from data.model.tables import Event
from data.reading.questions.context import listed, quoted
from data.reading.rows.validator import RowValidator, count_rows

_NO_ASSET = (
    r"|[-–—?.*]+|#?n/a|none|null|nan|unk|unknown|unassigned|not (?:applicable|available|assigned|specified)|tbd|"
    r"no (?:asset|vehicle|unit|equipment)|\(blank\)|unbekannt|inconnu|desconocido|неизвестно"
)
_ZERO, _NINES = r"0+(?:\.0)?", r"9{4,}"
_STANDS_OUT = 5  # times the rows of the busiest other asset, which no real asset has
_FEWEST_ROWS = 3  # a value on fewer rows shows no habit
_FAR_YEARS = "9999|2999|2099|2100|3000|4712|1899|1900|1753|0001|0000"
# One of those years in any order of date, or the spreadsheet serials of 2099-12-31 and 9999-12-31.
_NO_DATE = rf"(?:.*[^\d:])?(?:{_FAR_YEARS})(?:\d{{4}}|[^\d].*)?|73050|2958465|0"
_SHARED_END = 0.1  # share of all stays; real removals do not crowd the log's last date so
KEEP_DATES = Remedy("far-dates", "keep")


def drop_unnamed_assets(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Leave out the rows that name no asset, and warn how far that lowers the figures."""
    names = _placeholder_assets(rows["asset"][validator.passed].value_counts())
    unnamed = rows["asset"].isin(names) & validator.passed
    if not unnamed.any():
        return
    if unnamed[validator.passed].all() and not validator.was_set_aside().any():
        message = (
            f"{validator.context.place} has no usable row, since none names an asset under {validator.roles['asset']}."
        )
        raise InputError(message, Remedy("column asset"))
    failed, header = rows["event"].eq(Event.FAILURE) & validator.passed, validator.roles["asset"]
    lost = int((failed & unnamed).sum())
    share = lost / max(1, int(failed.sum()))
    held = listed([quoted(name) if name else "nothing" for name in names])
    message = f"Left out {validator.name(rows.index[unnamed])}: no asset is named, with {held} under {header}."
    if lost:
        lowers = f"{share:.0%}" if share >= 0.01 else "under 1%"
        message += f" This table loses {lost:,} of its {failed.sum():,} failures, and its rates are {lowers} too low."
        validator.context.warn(message, "left_out_no_asset", effect=share)
    else:
        validator.context.inform(message, "left_out_no_asset")
    validator.drop(unnamed, f"no asset is named under {header}", "no asset")


def _placeholder_assets(counts: pd.Series) -> list[str]:
    names = pd.Series(counts.index, index=counts.index, dtype="str").str.lower()
    found = names.str.fullmatch(_NO_ASSET)
    suspects = names.str.fullmatch(f"{_ZERO}|{_NINES}|na")
    others = counts[~found & ~suspects]
    if others.empty:  # one machine, whatever it is called
        return [name for name in counts.index[found] if not name or suspects.any()]
    numbers = pd.to_numeric(names[others.index], errors="coerce")
    for name in counts.index[suspects]:
        stands_out = counts[name] > _STANDS_OUT * max(others.max(), 2) and len(others) >= _FEWEST_ROWS
        if names[name] == "na":
            is_odd = counts[name] >= _FEWEST_ROWS and names[others.index].str.contains(r"\d").all()
        else:  # a real number lies about as near its neighbour as the others do
            spacing = numbers.dropna().sort_values().diff().median()
            is_near = (numbers - float(name)).abs().min() <= 10 * (spacing if spacing >= 1 else 1)
            is_odd = not is_near and (bool(re.fullmatch(_ZERO, name)) or counts[name] > others.max())
        found[name] = stands_out or is_odd
    return counts.index[found].tolist()


def blank_open_ends(validator: RowValidator, role: str) -> None:
    """Empty the cells in this role that hold a date such as 9999-12-31, which stands for "not yet"."""
    cells = validator.column(role)
    if (open_end := cells.str.fullmatch(_NO_DATE)).any():
        validator.cells[cells.name] = cells.mask(open_end, "")
        validator.context.inform(
            f"{quoted(cells[open_end].iloc[0])} under {cells.name} is a placeholder, so it was read as still in "
            f"service ({count_rows(open_end.sum())}).",
            "placeholder_date",
        )


def read_shared_end(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Read one date that ends a large share of the stays, after all the others, as "still fitted"."""
    removed = rows["removed"].where(validator.passed).dt.normalize()
    counts = removed.value_counts()
    if len(counts) < 2 or validator.context.answers.get("far-dates") == "keep":
        return
    last = counts.index.max()
    shared, others = removed.eq(last), counts.drop(last)
    if shared.sum() < max(_FEWEST_ROWS, _SHARED_END * validator.passed.sum(), 3 * others.max()):
        return
    latest = max(others.index.max(), rows["installed"][validator.passed].max())
    is_far = last - latest > max(pd.Timedelta(days=365), latest - rows["installed"][validator.passed].min())
    if not is_far and ("event" in validator.roles or removed[validator.passed].isna().any()):
        return  # the log has its own way to mark the parts that are still fitted
    consequence = "ends so many stays that it was read as still fitted, and not as a removal"
    validator.doubt(shared, "removed", consequence, "shared_end_date", KEEP_DATES)
    rows["event"] = rows["event"].mask(shared, Event.RUNNING.value)
    rows["removed"] = rows["removed"].mask(shared & is_far)
