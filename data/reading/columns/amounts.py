"""The amounts in a log that no one role holds: parts of a cost, the length of an outage, and counts of failures."""

from math import isclose

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Layout
from data.reading.columns.drafts import Draft
from data.reading.columns.lexicon import UNKNOWN
from data.reading.columns.profile import Column
from data.reading.columns.vocabulary import unit_in
from data.reading.questions.context import listed

_SHARES = {"labour", "part", "material", "outside"}  # what the cost of a job is split into
_BESIDE_A_SHARE = {"cost", "total", "actual", "work", "order", UNKNOWN}
_ROUNDING = 0.02  # a total may fall this far short of the sum of its parts


def find_cost(draft: Draft) -> None:
    """Add up labour, parts and the like, unless a column holds their total."""
    cost = draft.column("cost")
    shares = [column for column in draft.unused() if _is_share_of_cost(column)]
    if not shares or draft.is_answered("cost"):
        return
    totals = [column for column in draft.unused() if column.terms == {"total"} and column.is_number]
    if total := next((c for c in (cost, *totals) if c and c.filled and _is_total(c, shares)), None):
        draft.give("cost", total.header)
        return
    headers = [h for h, column in draft.columns.items() if column in shares or (column is cost and column.filled)]
    draft.give("cost", "+".join(headers))
    message = f"The cost is the sum of {listed(headers)}." if headers[1:] else f"The cost is only {headers[0]}."
    draft.context.inform(message, "cost_from_parts", Remedy("column cost"))


def _is_share_of_cost(column: Column) -> bool:
    if not (column.is_number and column.terms & _SHARES) and not {"cost", "work"} <= column.terms:
        return False
    is_money = bool(column.terms & {"cost", "total"}) or column.mostly(r".*[$€£¥₽].*|.*[.,]\d\d|0")
    return is_money and column.is_number and column.terms <= _SHARES | _BESIDE_A_SHARE


def _is_total(cost: Column, shares: list[Column]) -> bool:
    if {"total", "cost"} <= cost.terms or "cost" in cost.meanings:
        return True
    parts = sum(share.numbers.fillna(0) for share in shares)
    return bool((cost.numbers.fillna(0) >= (1 - _ROUNDING) * parts).mean() > 0.9)


def find_downtime(draft: Draft, layout: Layout) -> None:
    """Take the time from the start of an outage to its end. A work order may close long after the asset is back."""
    start, end = draft.column("since") or draft.column("date"), draft.column("until")
    if layout is not Layout.DATED or draft.is_answered("downtime") or "time_of_day" in draft.roles:
        return
    if not (start and end and start.is_date and end.is_date) or "closed" in end.terms:
        return
    if "downtime" in draft.roles and not _counts_smaller_units(draft.column("downtime"), end.dates - start.dates):
        return
    is_start = "since" in draft.roles or start.terms & {"start", "fault", "downtime"}
    if is_start and "planned" not in start.terms and (end.dates - start.dates).median() > pd.Timedelta(0):
        draft.give("downtime", f"{end.header}-{start.header}")
        message = f"The downtime is the time from {start.header} to {end.header}."
        draft.context.inform(message, "downtime_from_dates", Remedy("column downtime"))


def _counts_smaller_units(downtime: Column | None, lengths: pd.Series) -> bool:
    """Return whether a downtime that names no unit is the outage's length in minutes or seconds."""
    if not downtime or not downtime.mostly(r"[\d.,]+") or unit_in(downtime.header):
        return False
    per_hour = (downtime.numbers / (lengths / pd.Timedelta(hours=1))).median()
    return any(isclose(per_hour, size, rel_tol=0.05) for size in (60, 3600))


def warn_of_counts(draft: Draft) -> None:
    """Warn where a row stands for a number of failures, as in a monthly summary."""
    for column in draft.unused():
        if column.counts_failures:
            draft.context.warn(
                f"{column.described()} seems to count failures, but each row was read as one event. Give a log "
                "with a row for each failure.",
                "rows_hold_counts",
                effect=1.0,
            )
