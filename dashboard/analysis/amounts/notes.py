"""What a forecast of cost or downtime sets aside, fills in or lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Array
from dashboard.analysis.amounts.fleet_use import YEAR
from dashboard.analysis.amounts.forecasts import jobs_over
from dashboard.analysis.amounts.past import job_parts
from dashboard.analysis.amounts.work import event_kinds, measures, priced_work, work_of
from dashboard.analysis.component import Component
from dashboard.analysis.cost_records import REMOVALS, logged_jobs
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE, rows_named
from data.model.notes import Level, Note, Remedy
from data.reading.rows.events import AMOUNTS_LEFT_OUT

_MATERIAL = 0.05  # of the total; a note that moves it by more is a warning
_READER_CODES = {"cost_set_aside": "odd_cost", AMOUNTS_LEFT_OUT: AMOUNTS_LEFT_OUT}  # its notes that these replace
_MOST_NAMES = 3  # in a message, to keep it to a line or two


def amount_notes(analysis: Analysis, measure: str, components: Sequence[Component] | None = None) -> list[Note]:
    """Return the notes that belong beside a figure of cost or downtime, those that move it most first."""
    if measure not in measures(analysis):
        return []
    chosen = work_of(analysis, components)
    notes = [*_about_the_log(analysis, measure, chosen), *_unpriced(analysis, measure, chosen)]
    if chosen.all() and (
        skipped := next((note for note in analysis.fleet.notes if note.code == AMOUNTS_LEFT_OUT), None)
    ):
        notes.append(replace(skipped, level=_level(skipped.effect or 0)))
    return sorted(notes, key=lambda note: -(note.effect or 0))


def all_notes(analysis: Analysis, shown: Sequence[str], components: Sequence[Component] | None = None) -> list[Note]:
    """Return the notes on the records, with those on the measures that are `shown`."""
    on_amounts = [note for measure in shown for note in amount_notes(analysis, measure, components)]
    repeated = {_READER_CODES.get(note.code) for note in on_amounts}
    return list(dict.fromkeys([*(note for note in analysis.notes if note.code not in repeated), *on_amounts]))


def _about_the_log(analysis: Analysis, measure: str, chosen: Array) -> Iterator[Note]:
    jobs, priced = logged_jobs(analysis), priced_work(analysis, measure)
    rows = chosen[jobs["work"]]
    jobs, parts = jobs[rows], job_parts(analysis, measure)[rows]
    total = max((parts["logged"] + parts["blank"] - parts["doubtful"]).sum(), 1e-300)
    hours = " hours" * (measure == "downtime")
    if len(odd := jobs[priced.isolated[rows]]):
        size, largest = parts["doubtful"].sum(), odd[measure].iloc[odd[measure].abs().argmax()]
        years = (analysis.now - jobs["day"].min()) / YEAR if analysis.as_of else 0
        effect = f"{size / years:+,.0f}{hours} a year" if years >= 1 else f"{size / total:+.0%}"
        others = f" and {len(odd) - 1} more are" if len(odd) > 1 else " is"
        message = (
            f"A {measure} of {largest:,.0f}{hours}{others} far beyond all like jobs, and left out of the forecast as "
            f"probably mistyped: {rows_named(analysis.fleet.log, odd['line'].to_numpy())}. If right, allow {effect}."
        )
        yield Note("warning", message, f"{measure}_set_aside", effect=abs(size) / total)
    blank = parts["blank"][~priced.typed[jobs["work"]]]
    if blanks := int((blank > 0).sum()):
        message = f"The {measure} is blank for {blanks:,} of {len(jobs):,} jobs, which count at that of like jobs."
        yield Note(_level(blank.sum() / total), message, f"{measure}_filled_in", effect=blank.sum() / total)


def _unpriced(analysis: Analysis, measure: str, chosen: Array) -> Iterator[Note]:
    priced, kinds = priced_work(analysis, measure), event_kinds(analysis)
    jobs = jobs_over(analysis, analysis.horizon).mean * chosen
    lacking = (jobs > 0) & ~priced.logged & ~priced.typed & (priced.amounts.mean == 0)
    if (failures := np.flatnonzero(lacking & (kinds == FAILURE))).size:
        names = np.array(list(analysis.components))[failures[np.argsort(-jobs[failures])] // REMOVALS]
        more = f" and {names.size - _MOST_NAMES:,} more" if names.size > _MOST_NAMES else ""
        share = jobs[failures].sum() / jobs[kinds == FAILURE].sum()
        message = (
            f"No {measure} is known for {', '.join(names[:_MOST_NAMES])}{more}, so the {measure} leaves out "
            f"{share:.0%} of the failures ahead."
        )
        yield Note(_level(share), message, f"{measure}_unknown", Remedy("components"), share)
    if others := jobs[lacking & (kinds != FAILURE)].sum():
        share = others / jobs.sum()
        message = f"The {measure} leaves out {share:.0%} of the jobs ahead: work other than repairs that logs none."
        yield Note(_level(share), message, f"{measure}_of_other_work_unknown", effect=share)


def _level(effect: float) -> Level:
    return "warning" if effect > _MATERIAL else "info"
