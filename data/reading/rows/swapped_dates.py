"""Days and months that a spreadsheet swapped.

A spreadsheet set to another country reads 1/11/2024 as 1 November, and leaves 1/20/2024 as text. The column then has
converted dates, all on days up to the 12th, among text dates that are all on later days.
"""

import pandas as pd

from data.model.notes import Remedy
from data.reading.questions.context import quoted
from data.reading.rows.validator import RowValidator

TOPIC = "swapped-dates"
FEWEST_CONVERTED = 3  # distinct dates; fewer fall on early days by chance
MATERIAL_SHARE = 0.25  # of the converted dates that a swap would bring back among the others, for a question
_MARGIN = pd.Timedelta(days=31)  # by which converted dates may well lie outside the others


def unswapped(cells: pd.Series, dates: pd.Series, role: str, validator: RowValidator, is_log: bool) -> pd.Series:
    """Return the dates, swapped back where that is the answer. Without an answer, point out any that look swapped."""
    context = validator.context
    answer = context.answers.get(TOPIC)
    if answer is None and "date-order" not in context.understood:
        return dates
    converted = cells.str.match(r"\d{4}-") & dates.notna()
    others = dates[~converted].dropna()
    if not converted.any() or (dates[converted].dt.day > 12).any():
        return dates
    if answer:
        if is_log or len(others):  # a list or a usage table may well have every date on the 1st
            context.learn(TOPIC, answer)
            if answer == "fix":
                message = f"Day and month were swapped back in {validator.name(dates.index[converted])}"
                context.inform(f"{message} under {cells.name}.", "dates_swapped_back", Remedy(TOPIC, "keep"))
                return _swapped(dates, converted)
        return dates
    if cells[converted].nunique() < FEWEST_CONVERTED or others.empty or (others.dt.day <= 12).any():
        return dates
    return _point_out(cells, dates, converted, role, validator)


def _point_out(cells: pd.Series, dates: pd.Series, converted: pd.Series, role: str, rows: RowValidator) -> pd.Series:
    """Ask where the other dates speak for a swap, and else warn."""
    fixed, others = _swapped(dates, converted), dates[~converted]
    span = others.min() - _MARGIN, others.max() + _MARGIN
    as_read, as_fixed = dates[converted].between(*span), fixed[converted].between(*span)
    evidence = "only days up to the 12th were converted from text"
    if rows.context.first_rules or as_fixed.mean() - as_read.mean() < MATERIAL_SHARE:
        consequence = f"may have had its day and month swapped by a spreadsheet: {evidence}"
        rows.doubt(converted, role, consequence, "swapped_dates", Remedy(TOPIC, "fix"))
        return dates
    row = (as_fixed & ~as_read).idxmax()
    rows.context.ask(
        TOPIC,
        f"A spreadsheet seems to have swapped day and month under {cells.name}: {evidence}, and {quoted(cells[row])} "
        f"(row {rows.file_rows[row]}) lies among the other dates only as {fixed[row]:%Y-%m-%d}. Swap them back?",
        suggested={TOPIC: "fix"},
    )
    return fixed


def _swapped(dates: pd.Series, which: pd.Series) -> pd.Series:
    old = dates[which]
    days = pd.to_datetime({"year": old.dt.year, "month": old.dt.day, "day": old.dt.month})
    return dates.mask(which, (days + (old - old.dt.normalize())).astype(dates.dtype))
