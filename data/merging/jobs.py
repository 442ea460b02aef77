"""Work orders across exports: jobs that a file holds only in part, older states of a job, and cancelled jobs."""

import numpy as np
import pandas as pd

from data.merging.details import Details, last_day
from data.merging.pairing import Match, Pairing
from data.merging.records import DECIMALS
from data.model.notes import Note
from data.model.tables import Table, fold

AMOUNTS = ["cost", "downtime"]
LINE = [*AMOUNTS, "notes"]
JOB = ["id", "asset", "component"]

_STILL_OPEN = pd.Timedelta(days=30)  # a job this recent when it was exported may not have been costed in full
_SHORTEST_EXPORT = pd.Timedelta(days=7)  # a few corrected rows of one day hold all of that day by chance


def mark_outdated(found: Match, table: Table, near: pd.DataFrame, stored: Table, details: Details) -> None:
    """Mark the rows of an older export whose jobs a later one has cancelled, or has shown with more work booked."""
    rows, until = table.rows, last_day(table)
    later = details.withdrawn[details.withdrawn["until"] > until]
    found.outdated |= (found.partner < 0) & _is_among(rows, later)
    if not (until < last_day(stored) and _is_whole_period(stored, table)):
        return
    paired = found.partner >= 0
    old, new = near.iloc[found.partner[paired]], rows[paired]
    is_less = (new[AMOUNTS].round(DECIMALS).to_numpy() < old[AMOUNTS].round(DECIMALS).to_numpy()).any(axis=1)
    behind = new.index[is_less & (new["date"] >= until - _STILL_OPEN).to_numpy()]
    found.outdated[behind] = True
    if len(behind):
        message = (
            "This export ends before the stored log does. Its last jobs that show a lower cost or downtime were "
            f"taken as still open then, and keep their stored values: {len(behind):,}."
        )
        found.notes.append(Note("info", message, "older_export"))


def completed(table: Table, stored: Table, rows: pd.DataFrame, details: Details) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Add to the jobs that a file may hold only in part their other stored lines.

    `rows` are those of `table` under their record numbers. Returns them completed, and the lines to be stored.
    """
    known = details.lines_of(rows.index)
    lines = _lines_of(rows, table.lines, known.index.unique())
    if len(known):
        in_part = rows[rows["id"].isin(_edge_ids(table))] if _is_whole_period(stored, table) else rows
        in_part = in_part[~_is_among(in_part, table.withdrawn)]
        missing = _missing_lines(known[known.index.isin(in_part.index)], lines)
        rows, lines = _with_lines(rows, missing, stored.rows), pd.concat([lines, missing])
    return rows, lines.reset_index(names="record").astype({"record": "int64"}).assign(batch=len(details.lines))


def cancelled(table: Table, stored: pd.DataFrame, named: np.ndarray) -> pd.DataFrame:
    """Return the stored records that the file withdraws, other than those `named` by its other rows."""
    return (
        stored[_is_among(stored, table.withdrawn) & ~stored.index.isin(named)] if len(table.withdrawn) else stored[:0]
    )


def may_be_cut(table: Table, stored: Table) -> pd.Series:
    """Mark the file's first and last work order, if orders span several records: the rest may lie beyond the file."""
    if not table.layout or stored.rows.empty:
        return pd.Series(False, index=table.rows.index)
    has_several = any(rows.loc[rows["id"].ne(""), "id"].duplicated().any() for rows in (table.rows, stored.rows))
    return table.rows["id"].isin(_edge_ids(table) if has_several else [])


def _edge_ids(table: Table) -> list[str]:
    """Return the ids of the table's first and last row."""
    return [*table.rows["id"].head(1), *table.rows["id"].tail(1)]


def _is_whole_period(stored: Table, table: Table) -> bool:
    """Return whether the table is an export of a period, and not a selection of corrected rows."""
    first, last = table.rows["date"].min(), table.rows["date"].max()
    return bool(
        last - first >= _SHORTEST_EXPORT and 2 * len(table.rows) > stored.rows["date"].between(first, last).sum()
    )


def _lines_of(rows: pd.DataFrame, lines: pd.DataFrame, wanted: pd.Index) -> pd.DataFrame:
    """Return the jobs' lines under the labels of `rows`. A job of one line is given only if `wanted`."""
    joined = rows[LINE].iloc[:0]
    if len(lines):
        labels = pd.Series(rows.index, index=rows["row"])
        known = lines[lines["row"].isin(labels.index)]
        joined = known[LINE].set_axis(pd.Index(known["row"].map(labels[~labels.index.duplicated()]).to_numpy()))
    return pd.concat([joined, rows.loc[wanted.difference(joined.index), LINE]])


def _missing_lines(stored: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """Return the stored lines that a file lacks, of the jobs for which it has fewer. All are indexed by record."""
    given = given[given.index.isin(stored.index)]
    stored = stored[stored.index.isin(given.index)]
    pairing = Pairing(stored.reset_index(names="record"), given.reset_index(names="record"))
    for keys in (LINE, ["notes"], ["cost"], []):
        pairing.pair(["record", *keys])
    return pairing.unpaired()[0].set_index("record").rename_axis(None)


def _with_lines(rows: pd.DataFrame, lines: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """Return `rows` with the cost of further `lines` added. They keep the `stored` notes and any longer downtime."""
    extra = lines["cost"].groupby(level=0).sum(min_count=1)
    whole = rows.index.isin(extra.index)
    before = stored.reindex(rows.index)
    return rows.assign(
        cost=rows["cost"].add(extra.reindex(rows.index), fill_value=0),
        downtime=rows["downtime"].mask(whole, np.fmax(rows["downtime"], before["downtime"])),
        notes=rows["notes"].mask(whole, before["notes"]),
    )


def _is_among(rows: pd.DataFrame, jobs: pd.DataFrame) -> np.ndarray:
    """Return which rows are among these jobs. A job that names no asset or no component stands for any."""
    found = np.zeros(len(rows), dtype=bool)
    if len(jobs):
        near = rows[JOB].assign(place=np.arange(len(rows)))[rows["id"].ne("")]
        pairs = near.merge(jobs[JOB], on="id", suffixes=("", " named"))
        for name in JOB[1:]:
            named = pairs[f"{name} named"].fillna("")
            pairs = pairs[named.eq("") | (named.map(fold).to_numpy() == pairs[name].map(fold).to_numpy())]
        found[pairs["place"].to_numpy()] = True
    return found
