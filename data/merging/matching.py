"""Which rows of a new export are records that the fleet already has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from data.merging import life_tables
from data.merging.pairing import Choice, Match, Pairing, Test, equal_rows
from data.merging.records import DECIMALS, PLACE, fields, is_blank, is_open, respelled
from data.model.notes import Note, Remedy
from data.model.respelling import MOST_NAMED
from data.model.tables import COLUMNS, NUMBER, Event, Kind, Layout, Table

WHEN = {
    Layout.DATED: "date",
    Layout.INSTALLATIONS: "installed",
    Layout.BY_AGE: "meter",
    Layout.LIFE_TABLE: "meter",
}
DATES = ["date", "installed", "removed"]
_FEWEST_MOVED_IDS = 3  # one or two ids that name another event are more likely corrections
_CONTENT = [name for name in fields(Kind.LOG) if name != "id"]


def candidates(stored: Table, new: Table) -> Table:
    """Return the stored rows that any rule could pair with a new one. This keeps merging into a long log quick."""
    old, rows = stored.rows, new.rows
    if new.kind is Kind.USAGE:
        return replace(stored, rows=old[old["date"].isin(rows["date"]) | old["since"].isin(rows["since"].dropna())])
    if new.layout and new.layout.has_dates:
        when, ids = WHEN[new.layout], rows.loc[_has_id(rows), "id"]
        same_day = old[when].dt.normalize().isin(rows[when].dt.normalize())
        return replace(stored, rows=old[same_day | old["id"].isin(ids) | _is_end(old)])
    return stored


def comparable(table: Table, merged: Mapping[str, Mapping[str, str]]) -> pd.DataFrame:
    """Return the rows without the differences that do not count: spelling, and a spreadsheet's rounding.

    `merged` gives, for a column, the name that each folded spelling counts as.
    """
    rows = table.rows[fields(table.kind)].reset_index(drop=True)
    for name in rows:
        if merged.get(name):
            rows[name] = respelled(rows[name], merged[name])
        if name in ("position", "serial"):
            rows[name] = rows[name].str.replace(r"\s+", " ", regex=True).str.strip().str.lower()
        elif COLUMNS[table.kind][name] == NUMBER:
            rows[name] = rows[name].round(DECIMALS)
    return rows


def match(kind: Kind, layout: Layout | None, old: pd.DataFrame, new: pd.DataFrame, may_be_cut: pd.Series) -> Match:
    """Find the stored record of each new row. `may_be_cut` marks the rows of orders that the file may hold in part."""
    pairing = Pairing(old, new)
    if old.empty:
        return Match(pairing.partner, np.zeros(len(new), dtype=bool))
    if layout:
        return _match_log(pairing, layout, may_be_cut)
    pairing.pair(fields(kind))
    if kind is not Kind.USAGE:
        pairing.pair(fields(kind)[:1])
        return Match(pairing.partner, np.zeros(len(new), dtype=bool))
    pairing.pair(["asset", "date"])
    pairing.pair(["asset", "since"], new=lambda rows: rows["since"].notna())  # a month exported before its end
    return Match(pairing.partner, _where_paired(pairing, lambda old, new: new["date"] < old["date"]))


def ids_are_row_numbers(old: pd.DataFrame, new: pd.DataFrame, layout: Layout) -> bool:
    """Return whether most shared ids name quite different records, as when each export counts from 1."""
    olds, news = equal_rows(old[_has_id(old)], new[_has_id(new)], ["id"])
    before, after = old.loc[olds].set_axis(news), new.loc[news]
    moved = _is_another_event(before, after, layout)
    return bool(moved.sum() >= _FEWEST_MOVED_IDS and moved.mean() > 0.5)


def _is_another_event(old: pd.DataFrame, new: pd.DataFrame, layout: Layout) -> pd.Series:
    return _conflict(old, new, [WHEN[layout]]) & _conflict(old, new, ["asset", "component"])


def _match_log(pairing: Pairing, layout: Layout, may_be_cut: pd.Series) -> Match:
    """Pair the rows of a log: first by id, then by content, then by day without the time."""
    for keys in (
        ["id", *_CONTENT],
        ["id", "asset", "component", "event"],
        ["id", "asset", "component"],
        ["id", "component"],
    ):  # one work order may have many lines
        pairing.pair(keys, _has_id, _has_id)
    # A row under another component corrects the stored one, unless it is another line of an order that was cut.
    pairing.pair(
        ["id"], _has_id, _has_id, lambda old, new: ~(may_be_cut.loc[new.index] & _conflict(old, new, ["notes", "cost"]))
    )
    _pair_by_content(pairing, layout)
    notes = _pair_by_day(pairing, layout)
    found = Match(pairing.partner, _where_paired(pairing, partial(_is_behind, layout=layout)), notes=notes)
    found.notes += _reused_ids(pairing, layout)
    if layout is Layout.LIFE_TABLE:
        life_tables.match_continuation(pairing, found)
    else:
        found.notes += _lookalikes(pairing, layout)
    return found


def _pair_by_content(pairing: Pairing, layout: Layout) -> None:
    _pair(pairing, _CONTENT)
    _pair_amended(pairing, layout)
    if layout is Layout.INSTALLATIONS:
        _pair_installations(pairing)
    elif layout is Layout.DATED:
        _pair(pairing, [*PLACE, "event"], _is_end, _is_end)
    elif layout is Layout.BY_AGE:
        _pair(pairing, PLACE, is_open, is_open)


def _pair_by_day(pairing: Pairing, layout: Layout) -> list[Note]:
    """Pair events that one export gives with a time and the other without. Returns notes on any lookalikes."""
    notes = []
    for old_is_timed in (True, False):
        old, new = pairing.unpaired()
        old, new = old[_is_timed(old) == old_is_timed], new[_is_timed(new) != old_is_timed]
        if old.empty or new.empty:
            continue
        by_day = Pairing(_without_times(old), _without_times(new))
        _pair_by_content(by_day, layout)
        paired = by_day.partner >= 0
        pairing.partner[new.index[paired]] = old.index[by_day.partner[paired]]
        notes += _lookalikes(by_day, layout)
    return notes


def _without_times(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(**{name: rows[name].dt.normalize() for name in DATES})


def _is_timed(rows: pd.DataFrame) -> pd.Series:
    return (rows[DATES] > _without_times(rows[DATES])).any(axis=1)


def _pair(
    pairing: Pairing,
    keys: list[str],
    old: Choice | None = None,
    new: Choice | None = None,
    test: Test | None = None,
) -> None:
    """Pair by content. Rows with two different ids are two records, however alike."""

    def among(choice: Choice | None, has_id: bool) -> Choice:
        return lambda rows: (_has_id(rows) == has_id) & (choice(rows) if choice else True)

    kinds = product(_has_id(pairing.old).unique(), _has_id(pairing.new).unique())
    for old_has_id, new_has_id in sorted(set(kinds) - {(True, True)}):
        pairing.pair(keys, among(old, old_has_id), among(new, new_has_id), test)


def _pair_amended(pairing: Pairing, layout: Layout) -> None:
    """Pair rows of the same event whose details were filled in or corrected."""
    event = ["asset", "component", "event", WHEN[layout], "removed"]
    for place in (["position", "serial"], ["position"], ["serial"], []):
        _pair(pairing, event + place, test=lambda old, new: ~_conflict(old, new, _CONTENT))
    if layout is Layout.LIFE_TABLE:
        _pair(pairing, [*event, "position", "serial", "entry"], _is_counted_failure, _is_counted_failure)
        return
    # A file holds all the events between its first and last, so one that it lacks there was corrected.
    # On its first and last day it may have been cut between two like events.
    moment = "removed" if layout is Layout.INSTALLATIONS else WHEN[layout]
    first, last = pairing.new[moment].min(), pairing.new[moment].max()
    _pair(pairing, [*event, "position", "serial"], new=lambda rows: rows[moment].between(first, last, "neither"))


def _pair_installations(pairing: Pairing) -> None:
    """Pair installations that one file shows as running, and the other as removed or with a higher meter."""
    stay = ["asset", "component", "installed"]
    for place in (["position", "serial"], ["position"], ["serial"], []):
        for old, new in ((is_open, is_open), (is_open, None), (None, is_open)):
            _pair(pairing, stay + place, old, new, lambda old, new: ~_conflict(old, new, PLACE))
    _pair(pairing, [*PLACE, "installed"], new=lambda rows: rows["serial"].ne("") | rows["position"].ne(""))


def _is_behind(old: pd.DataFrame, new: pd.DataFrame, layout: Layout) -> pd.Series:
    """Return which new rows are an earlier state of their stored record."""
    progress = ["date", "removed", "meter"]
    shorter = is_open(old) & is_open(new) & (new[progress] < old[progress]).any(axis=1)
    if layout in (Layout.DATED, Layout.BY_AGE):
        return shorter
    return shorter | (is_open(new) & ~is_open(old)) | (~is_open(new) & ~is_open(old) & (new["count"] < old["count"]))


def _reused_ids(pairing: Pairing, layout: Layout) -> list[Note]:
    """Return a warning if any id is paired with what seems to be another event."""
    ids = pairing.new.loc[_where_paired(pairing, partial(_is_another_event, layout=layout)), "id"]
    message = (
        f"The records with the ids {', '.join(ids[:MOST_NAMED])} changed both time and asset or component. "
        "If your system reuses ids, read the files without the id column."
    )
    return [Note("warning", message, "ids_reused", Remedy("column id", ""))] if len(ids) else []


def _lookalikes(pairing: Pairing, layout: Layout) -> list[Note]:
    """Return a warning if unpaired rows have the asset, component and time of a stored record."""
    old, new = (rows[~is_open(rows) & ~_has_id(rows)] for rows in pairing.unpaired())
    _, alike = equal_rows(old, new, [*PLACE, WHEN[layout], "removed"])
    if alike.empty:
        return []
    first = new.loc[alike[0]]
    message = (
        f"{len(alike):,} added rows have the asset, component and time of a stored record but other details "
        f"(first: {first['asset']}, {first['component']}, {first[WHEN[layout]]}). Both were kept. "
        "If they are corrections, exclude the old records on the Data page."
    )
    return [Note("warning", message, "lookalike_records")]


def _where_paired(pairing: Pairing, test: Test) -> np.ndarray:
    """Return which new rows are paired and pass `test` with their partner."""
    paired = pairing.partner >= 0
    new = pairing.new[paired]
    result = np.zeros(len(paired), dtype=bool)
    result[paired] = test(pairing.old.loc[pairing.partner[paired]].set_axis(new.index), new)
    return result


def _conflict(old: pd.DataFrame, new: pd.DataFrame, columns: Sequence[str]) -> pd.Series:
    """Return which pairs of rows differ in any of these columns. A blank contradicts nothing."""
    differs = {c: old[c].ne(new[c]) & ~is_blank(old[c]) & ~is_blank(new[c]) for c in columns}
    return pd.DataFrame(differs).any(axis=1)


def _has_id(rows: pd.DataFrame) -> pd.Series:
    return rows["id"].ne("")


def _is_end(rows: pd.DataFrame) -> pd.Series:
    return rows["event"].eq(Event.END)


def _is_counted_failure(rows: pd.DataFrame) -> pd.Series:
    return ~is_open(rows) & rows["count"].notna()
