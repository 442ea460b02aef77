"""Several rows that are one event: the lines of a work order, and a failure flag that stays on."""

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event
from data.reading.parsing.cells import is_blank, per_distinct
from data.reading.rows.event_kinds import FEWEST_READINGS
from data.reading.rows.validator import RowValidator, count_rows

_LONGEST_PAUSE = pd.Timedelta(days=31)  # between the lines of a job; after it, the number was used again
_NEARLY_ALL = 0.9
_FEWEST_JOBS = {"downtime": 1, "cost": 3}  # that show a repeated total; two lines may well cost the same
_AMOUNTS = ["cost", "downtime"]


def number_jobs(rows: pd.DataFrame, validator: RowValidator) -> pd.Series:
    """Return a number for the job of each row that shares one with others: the same id and asset, close in time."""
    none = pd.Series(index=rows.index[:0], dtype=int)
    if "id" not in rows:
        return none
    numbered = validator.passed & ~is_blank(rows["id"]) & rows["id"].ne("0")
    lines = rows.loc[numbered & rows["id"].where(numbered).duplicated(keep=False), ["id", "asset", "date"]]
    lines = lines.assign(id=pd.factorize(lines["id"])[0], asset=pd.factorize(lines["asset"])[0])
    step = lines.sort_values(["id", "asset", "date"]).diff()
    follows = step["id"].eq(0) & step["asset"].eq(0)
    job = (~follows | (step["date"] > _LONGEST_PAUSE)).cumsum().sort_index()
    is_code = job.nunique() > 2 * lines["id"].nunique() and (step["date"][follows] > pd.Timedelta(0)).mean() > 0.5
    return none if is_code else job[job.duplicated(keep=False)]  # a code recurs on many assets and days


def join_lines(rows: pd.DataFrame, job: pd.Series, validator: RowValidator) -> tuple[pd.Index, pd.DataFrame]:
    """Make one event of a job's lines for one component, on the first line's row, with their amounts added.

    Returns the positions of the further lines, and the row, cost, downtime and notes of every line so joined.
    """
    lines = rows.loc[job.index].assign(job=job)
    if lines.empty:
        return lines.index, pd.DataFrame()
    for role in lines.columns.intersection(_AMOUNTS):
        lines[role] = _counted_once(lines, role, validator)
        rows.loc[lines.index, role] = lines[role]
    names = [
        per_distinct(lines[name], lambda n: n.str.lower()) for name in lines.filter(["component", "position", "serial"])
    ]
    event = lines.groupby([lines["job"], lines["event"], *names], sort=False).ngroup()
    several = event.duplicated(keep=False)
    lines, event = lines[several], event[several]
    further, groups = event.duplicated(), lines.groupby(event, sort=False)
    first = lines.index[~further]
    for role in lines.columns.intersection(_AMOUNTS):
        rows.loc[first, role] = groups[role].sum(min_count=1).to_numpy()
    for role in lines.columns.intersection(["date", "meter"]):
        rows.loc[first, role] = groups[role].min().to_numpy()
    if further.any():
        validator.context.inform(
            f"Rows with the same {validator.roles['id']}, asset and component are lines of one job, so "
            f"{count_rows(further.sum())} joined the first line, with any costs added.",
            "joined_lines",
            Remedy("column id", ""),
        )
    record = pd.Series(validator.file_rows[lines.index], index=lines.index).groupby(event).transform("first")
    return lines.index[further], lines.reindex(columns=_AMOUNTS).assign(notes=lines.get("notes", ""), row=record)


def _counted_once(lines: pd.DataFrame, role: str, validator: RowValidator) -> pd.Series:
    """Return the lines' amounts. A job's total that is repeated on each line is shared among them instead.

    Downtime goes to the job's failures if it has any, since they are what kept the asset out of service.
    """
    amounts = lines[role].fillna(0).groupby(lines["job"])
    highest, repeats = amounts.max(), amounts.min() == amounts.max()
    stated = highest > 0
    if stated.sum() < _FEWEST_JOBS[role] or repeats[stated].mean() < _NEARLY_ALL:
        return lines[role]
    failed = lines["event"].eq(Event.FAILURE) & (role == "downtime")
    bears = failed | ~failed.groupby(lines["job"]).transform("any")
    validator.context.inform(
        f"The lines of a job repeat its {validator.roles[role]}, so that was counted once for each job.",
        "repeated_total",
    )
    share = bears / bears.groupby(lines["job"]).transform("sum")
    return lines[role].mask(lines["job"].map(repeats), lines[role] * share)


def continued_failures(rows: pd.DataFrame, validator: RowValidator, when: str) -> pd.Index:
    """Return the positions of readings that only repeat the failure of the reading before.

    That is so where most flagged readings follow a flagged one, which separate failures would not.
    """
    kept = rows.filter(["asset", "component", "event", when])[validator.passed]
    if kept["event"].eq(Event.RUNNING).mean() <= 0.5:
        return rows.index[:0]
    kept = kept.sort_values(when, kind="stable")
    failed = kept["event"].eq(Event.FAILURE)
    before = kept.groupby("asset", sort=False)[["event", "component"]].shift()
    continued = failed & before["event"].eq(Event.FAILURE) & before["component"].eq(kept["component"])
    if continued.sum() < max(3, failed.sum() / 2) or kept["asset"].nunique() > len(kept) / FEWEST_READINGS:
        return rows.index[:0]
    validator.context.warn(
        f"{validator.roles['event']} stays on from one reading to the next, so each unbroken run counts as one "
        f"failure, at its start: {failed.sum() - continued.sum():,} failures in {count_rows(failed.sum())}.",
        "continued_failures",
    )
    return kept.index[continued]
