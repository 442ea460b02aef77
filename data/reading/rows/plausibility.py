"""Warnings about a finished log that does not look like a record of failures. None of them changes a row."""

from collections import Counter
from collections.abc import Callable

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event
from data.reading.columns.lexicon import UNKNOWN
from data.reading.columns.profile import Column, Columns, profile
from data.reading.parsing.event_words import ORDER_STATUSES, Meaning, has_any, meaning_of, tells_time_of_day
from data.reading.questions.answers import OTHER_CODES
from data.reading.rows.component_names import FROM_TEXT
from data.reading.rows.event_candidates import CIRCUMSTANCES, FEW_CODES, NOT_SORTS
from data.reading.rows.event_kinds import FAILURE_HEADER, is_sort, says
from data.reading.rows.validator import RowValidator

FEWEST_FAILURES = 20  # fewer show any of these patterns by chance
_MOST_CHECKED = 20_000  # failures, which keeps the checks quick on a large log
_NEARLY_ALL = 0.9
_MOST = 0.6
_BURSTS = 0.8  # of the failures; a machine with several work orders a week stays below this
_LONGEST_PERIOD = 31  # days between the rows of a monthly summary
_PLACE = ["asset", "component", "position", "serial"]
_FINER = 3  # a column with this many times the distinct values says much more
# Words of a file's name or its date's header.
_OF_FAILURES = "break breaks leak leaks defect defects malfunction malfunct difficulty"
_OF_MIXED_ROWS = (
    "maintenance maint service servicing inspection inspections errors alerts warnings wartung mantenimiento "
    "manutencao entretien"
)
# Terms of other headers.
_OF_ANY_SORT = {UNKNOWN, "state", "type", "work", "order", "incident", "downtime", "planned"}
_OF_NO_SORT = {"fault", "place", "person", "model", "calendar", "date", "time", "position", "asset", "unit", "cost"}
_GRADES = "severity criticality urgency impact level risk weekday season currency"


def check_log(rows: pd.DataFrame, unused: tuple[str, ...], validator: RowValidator, name: str) -> None:
    """Warn of each sign that a log of dated events was misread. `name` is that of the sheet or file."""
    failures = rows[rows["event"].eq(Event.FAILURE)]
    if len(failures) < FEWEST_FAILURES:
        return
    columns, context = profile(validator.cells), validator.context
    spare = [columns[header] for header in unused]
    is_settled = context.learned.keys() & {"column event", f"event {OTHER_CODES}"} or "event" in validator.roles
    is_warned = any(note.code in ("every_row_a_failure", "maybe_not_failures") for note in context.notes)
    if not (is_settled or is_warned):
        _check_sorts(spare, validator, name)
    _check_spacing(failures, validator)
    _check_asset(columns, spare, validator)
    _check_date(columns, spare, validator)
    _check_components(failures, validator)


def _check_sorts(spare: list[Column], validator: RowValidator, name: str) -> None:
    """Warn where every row counts as a failure, and nothing in the file says that it is one."""
    titles = (name, validator.roles["date"])
    names_failures = any(FAILURE_HEADER.search(title.lower()) or says(title, _OF_FAILURES) for title in titles)
    sorts = [column for column in spare if _may_sort_rows(column, names_failures)]
    if sorts:
        best = max(sorts, key=lambda column: (_share(_counts(column), _is_other_work), is_sort(column.header)))
        message = f"Every row counts as a failure, and {best.described()} was not used. If it tells failures from "
        remedy = Remedy("column event", best.header)
        validator.context.warn(f"{message}other rows, make it the event.", "every_row_a_failure", remedy)
    elif not names_failures and any(says(title, _OF_MIXED_ROWS) for title in titles):
        validator.context.warn(
            "Every row counts as a failure, though a record of maintenance or of errors often holds other rows too. "
            "If this one does, name the column that tells them apart, or filter the rows.",
            "every_row_a_failure",
            Remedy("column event"),
        )


def _may_sort_rows(column: Column, names_failures: bool) -> bool:
    """Return whether a column has a few categories that neither its header nor its words account for."""
    counts = _counts(column)
    if not 1 < len(counts) <= min(2 * FEW_CODES, counts.total() / 3) or counts.total() < len(column.sample) / 2:
        return False
    if says(column.header, f"{CIRCUMSTANCES} {_GRADES}") or tells_time_of_day(counts):
        return False
    if _share(counts, lambda value: has_any(value, ORDER_STATUSES)) > 0.5:
        return False
    if _share(counts, _is_other_work) < 1 - _NEARLY_ALL:
        if names_failures or column.terms & _OF_NO_SORT or says(column.header, NOT_SORTS):
            return False
        if _share(counts, lambda value: meaning_of(value)[0] in (Meaning.FAILURE, Meaning.PART)) >= _MOST:
            return False
        if not (is_sort(column.header) or (column.terms <= _OF_ANY_SORT and (column.is_worded or column.is_flag))):
            return False
    return not (column.is_date or column.is_measurement or column.is_time_of_day)


def _counts(column: Column) -> Counter[str]:
    """Count the sample's filled cells. This is much quicker than a profile, which most columns do not need."""
    return Counter(filter(None, column.sample.tolist()))


def _is_other_work(value: str) -> bool:
    return meaning_of(value)[0] in (Meaning.SERVICE, Meaning.RENEWAL, Meaning.NO_FAULT)


def _share(counts: Counter[str], test: Callable[[str], bool]) -> float:
    return sum(rows for value, rows in counts.items() if test(value)) / counts.total()


def _check_spacing(failures: pd.DataFrame, validator: RowValidator) -> None:
    """Warn where the failures of one part follow each other as closely as alarms, or as evenly as readings."""
    if len(failures) > _MOST_CHECKED:
        assets = pd.factorize(failures["asset"])[0]
        failures = failures[assets % (len(failures) // _MOST_CHECKED) == 0]
    if failures.duplicated(_PLACE).sum() < max(FEWEST_FAILURES, len(failures) / 2):
        return
    by_part = failures.sort_values("date").groupby(_PLACE, sort=False)
    gaps = by_part["date"].diff().dropna() / pd.Timedelta(days=1)
    usual = gaps.median()
    is_shared = failures["date"].nunique() <= len(failures) / 2 or failures["asset"].nunique() == 1
    is_even = (gaps - usual).abs().le(usual / 10).mean() >= _NEARLY_ALL
    if (close := float(gaps.le(1).sum() / len(failures))) >= _BURSTS:
        validator.context.warn(
            f"{close:.0%} of the failures follow another of the same asset and component within a day. Alarms, "
            "readings and the lines of one job do that, and each was counted as a failure. Name the column that tells "
            "failures apart or the one that numbers the jobs, or filter the rows.",
            "failures_in_bursts",
            Remedy("column event"),
            close,
        )
    elif is_even and is_shared and usual <= _LONGEST_PERIOD:
        validator.context.warn(
            f"An asset has a row every {usual:.0f} days, as in a table of readings or totals, and each was counted as "
            "one failure. Name the column that marks a failure, or give a log with a row for each.",
            "failures_evenly_spaced",
            Remedy("column event"),
            1.0,
        )


def _check_asset(columns: Columns, spare: list[Column], validator: RowValidator) -> None:
    """Warn where the asset's column seems to number the rows, or to hold groups of assets."""
    context, asset = validator.context, columns[validator.roles["asset"]]
    if "column asset" in context.learned:
        return
    finer = [
        column
        for column in spare
        if column.terms & {"asset", "unit", "machinery", "serial"} and not column.terms & {"part", "component"}
        if _FINER * len(_counts(asset)) <= len(counts := _counts(column)) <= _MOST * counts.total()
        if column.filled >= 0.5 and not column.is_measurement and asset.is_constant_within(column)
    ]
    if finer:
        context.warn(
            f"{asset.described()} was read as the asset, but each has several of {finer[0].described()}. If those "
            "are the assets, say so.",
            "asset_may_be_a_group",
            Remedy("column asset", finer[0].header),
        )
    elif "asset" not in asset.meanings and asset.is_unique:
        context.warn(
            f"{asset.described()} was read as the asset, but nearly every row has another. If it numbers the records, "
            "name the asset's column.",
            "asset_on_one_row",
            Remedy("column asset"),
        )


def _check_date(columns: Columns, spare: list[Column], validator: RowValidator) -> None:
    """Warn where the rows share a few dates, such as those of exports, while an unused column has many."""
    date = columns[validator.roles["date"]]
    fewest = _FINER * len(_counts(date))
    if "column date" in validator.context.learned or fewest > len(date.sample):
        return
    dates = (column for column in spare if len(_counts(column)) >= fewest and column.is_date)
    if other := next((column for column in dates if column.dates.dt.normalize().nunique() >= fewest), None):
        validator.context.warn(
            f"The events were dated by {date.described()}, which has far fewer dates than {other.header}. If that is "
            "when they happened, say so.",
            "date_may_be_another",
            Remedy("column date", other.header),
        )


def _check_components(failures: pd.DataFrame, validator: RowValidator) -> None:
    """Warn where most failures have a component of their own, as they do if the column holds remarks."""
    header = validator.roles.get("component")
    if not header or FROM_TEXT in validator.roles or "column component" in validator.context.learned:
        return
    if (count := failures["component"].nunique()) >= _NEARLY_ALL * len(failures):
        validator.context.warn(
            f"{header} gives {count:,} components for {len(failures):,} failures, too few each for a life. They can "
            "be grouped by their words.",
            "component_on_one_row",
            Remedy(FROM_TEXT, header),
        )
