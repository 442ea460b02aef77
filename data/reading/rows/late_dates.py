"""Rows dated after a log's real end, which must not set the as-of date: planned orders and thinly trailing dates."""

import numpy as np
import pandas as pd

from data.model.tables import Event
from data.reading.parsing.dates import parse_dates, share_of_dates
from data.reading.questions.context import ReadContext
from data.reading.rows.event_kinds import says
from data.reading.rows.outliers import STRAY_DATE
from data.reading.rows.placeholders import KEEP_DATES
from data.reading.rows.validator import RowValidator

_DAY = pd.Timedelta(days=1)
_PLANNED_WORDS = "planned plan scheduled sched schedstart basic bsc bas target targstartdate due"
_CREATED_WORDS = "created create creation entered reported reportdate raised erfasst angelegt"
_END_WORDS = "finish fin end completion next"
_SHORTEST_TAIL = 30  # days; a shorter one hardly moves a rate
_MISSED_FAILURES = 7  # a silence in which so many were due comes by chance once in a thousand logs
# A design fix may cut the rate of failures to a tenth, so a tail must be much thinner than that, and long enough to
# show it. It must also begin at once, with at most 3 of the next 30 rows that were due.
_THIN, _MISSED_ROWS = 0.03, 40
_NEXT_ROWS, _MOST_OF_NEXT = 30, 3
_LARGEST_TAIL = 0.05  # of the rows; more are a part of the log


def set_aside_planned(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Leave out the orders that are planned for after the export was made."""
    dates = rows["date"].where(validator.passed)
    header, work = validator.roles["date"], rows["event"].isin([Event.SERVICE, Event.SCHEDULED])
    if says(header, _PLANNED_WORDS):  # no order was created after the export, and some just before it
        for created in _other_dates(validator, _CREATED_WORDS).values():
            if pd.notna(exported := created.max()):
                _set_aside(dates > exported + _usual_gap(created), header, validator)
    is_order = rows["event"].eq(Event.SERVICE) | (work & ("id" in rows))
    failures = dates[rows["event"].eq(Event.FAILURE) & validator.passed].dt.normalize().drop_duplicates()
    if len(failures) > _MISSED_FAILURES:
        silence = max(
            _SHORTEST_TAIL * _DAY, _MISSED_FAILURES * _usual_gap(failures), failures.sort_values().diff().max()
        )
        if dates[is_order & validator.passed].max() > failures.max() + silence:
            _set_aside(is_order & (dates >= failures.max() + _DAY), header, validator)
    if work.any():
        for other, start in _other_dates(validator, _PLANNED_WORDS).items():
            _set_aside(work & (start >= dates[validator.passed].max().normalize() + _DAY), other, validator)


def _set_aside(planned: pd.Series, header: str, validator: RowValidator) -> None:
    if (validator.passed & ~planned).any():
        validator.set_aside(planned, header, "is after the end of the records", "planned for later", KEEP_DATES)


def _usual_gap(dates: pd.Series) -> pd.Timedelta:
    """Return the mean gap between the last thirty of these days."""
    last = dates.dropna().dt.normalize().drop_duplicates().nlargest(30)
    return (last.max() - last.min()) / max(1, len(last) - 1)


def _other_dates(validator: RowValidator, named: str) -> dict[str, pd.Series]:
    """Return the unused columns of dates with one of these words in their header, read in the log's date order."""
    order = {topic: value for topic, value in validator.context.understood.items() if topic == "date-order"}
    columns = {
        header: validator.cells[header]
        for header in validator.unused()
        if says(header, named) and not says(header, _END_WORDS) and share_of_dates(validator.cells[header]) > 0.5
    }
    return {header: dates["value"] for header, dates in parse_dates(columns, ReadContext("", order)).items()}


def reject_thin_tail(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Leave out the few rows that trail on for months after a busy log has stopped."""
    days = (rows["date"] - pd.Timestamp("1970-01-01")).dt.days.where(validator.passed)
    last = _last_busy_day(np.sort(days.dropna().to_numpy()))
    if not rows["event"][days > last].isin([Event.RUNNING, Event.END]).any():  # these state the end on purpose
        cause = "comes after the records have all but stopped, and would set the as-of date; correct it, or keep it"
        validator.reject(days > last, cause, "date", STRAY_DATE, KEEP_DATES)


def _last_busy_day(days: np.ndarray) -> float:
    """Return the day on which the rate of rows drops at once to a trickle, or infinity if it never does."""
    ends = np.flatnonzero(np.diff(days) > 0)
    ends = ends[(ends >= len(days) * (1 - _LARGEST_TAIL) - 1) & (ends >= 2 * _NEXT_ROWS)]
    recent = max(2 * _NEXT_ROWS, len(days) // 10)
    rate = recent / np.maximum(days[ends] - days[ends - recent], 1)
    count, span = len(days) - 1 - ends, days[-1] - days[ends]
    due = rate * span
    at_once = np.searchsorted(days, days[ends] + _NEXT_ROWS / rate, "right") - 1 - ends
    thin = (span >= _SHORTEST_TAIL) & (due >= _MISSED_ROWS) & (count <= _THIN * due) & (at_once <= _MOST_OF_NEXT)
    if not thin.any():
        return np.inf
    # The log-likelihood ratio of a Poisson rate that drops on each day.
    best = np.argmax(np.where(thin, due - count - count * np.log(np.maximum(due, 1) / count), -np.inf))
    body = days[: ends[best] + 1]
    starts = body[body + span[best] <= body[-1]]
    quietest = np.searchsorted(body, starts + span[best]) - np.searchsorted(body, starts, "right")
    is_seasonal = (quietest[len(body) // 20 :] <= 2 * count[best]).any()  # a log's first rows may be sparse too
    return np.inf if is_seasonal else float(body[-1])
