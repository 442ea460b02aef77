"""The rules of a log's rows, layout by layout."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from data.model.notes import Remedy
from data.model.tables import Event, Layout, fold
from data.reading.parsing.cells import is_blank, per_distinct
from data.reading.parsing.event_codes import CENSORED, is_no, says_no_fault
from data.reading.parsing.words import words
from data.reading.questions.answers import NO_COLUMN, OPTIONS
from data.reading.rows import jobs, late_dates, outliers, placeholders
from data.reading.rows.component_names import name_components
from data.reading.rows.event_column import warn_of_other_rows
from data.reading.rows.event_kinds import LogTraits
from data.reading.rows.events import read_events
from data.reading.rows.usage import meter_steps
from data.reading.rows.validator import RowValidator

_REMOVAL = re.compile(r"rem|remov.*|replac.*|off|ausbau.*|снятия")
_FEWEST_SURVIVORS, _MOSTLY_ORDERED = 10, 0.8  # to judge their order by; readings may have a few slips
_FEWEST_SENSORS = 3  # columns of measurements; a work order may have two of hours or money


@dataclass(eq=False)
class Log:
    """A log while its rules are applied. `rows` has every row of the grid, kept or not."""

    rows: pd.DataFrame
    layout: Layout  # which the events may yet change
    codes: Mapping[str, int] = field(default_factory=dict)
    joined: pd.Index = field(default_factory=lambda: pd.Index([], dtype=int))  # rows that another row records
    lines: pd.DataFrame = field(default_factory=pd.DataFrame)


def finish_log(log: Log, validator: RowValidator, name: str) -> None:
    """Give the rows their events and components, and leave out or join those that are no records of their own."""
    rows, context, traits = log.rows, validator.context, _traits(log.layout, validator, name)
    log.codes = read_events(rows, validator, traits, name)
    if "no_fault_found" in validator.roles:
        _clear_no_faults(rows, validator)
    if not context.first_rules and validator.passed.any():
        _screen_records(log, validator, traits, name)
    if not validator.passed.any():
        return
    if log.layout is Layout.BY_AGE and _is_one_life_each(rows, validator):
        log.layout = Layout(context.settle("layout", Layout.LIFE_TABLE))
    if log.layout is Layout.BY_AGE and not context.first_rules and _has_survivors_in_groups(rows, validator):
        message = (
            f"Rows with the same {validator.roles['asset']} hold several survivors in no order of age, which one "
            "asset's history would not. What is a row?"
        )
        options: dict[str, str] = {form: OPTIONS["layout"][form] for form in (Layout.LIFE_TABLE, Layout.BY_AGE)}
        log.layout = Layout(context.settle("layout", context.ask("layout", message, options)))
    _RULES[log.layout](rows, validator)
    (outliers.screen_dates if log.layout.has_dates else outliers.screen_ages)(rows, validator)
    has_jobs = log.layout is Layout.DATED and not context.first_rules
    job = jobs.number_jobs(rows, validator) if has_jobs else None
    name_components(rows, job, validator)
    if not context.first_rules and validator.passed.any():
        _join_rows(log, job, validator)


def withdrawn(log: Log, validator: RowValidator) -> pd.DataFrame:
    """Return the id, asset and component of the numbered rows that were left out on purpose."""
    if "id" not in log.rows or validator.context.first_rules:
        return pd.DataFrame()
    rows = log.rows[validator.was_set_aside() & log.rows["id"].ne("")]
    return rows.reindex(columns=["id", "asset", "component"], fill_value="").reset_index(drop=True)


def _traits(layout: Layout, validator: RowValidator, name: str) -> LogTraits:
    roles = validator.roles
    titles = [name, *(roles[role] for role in ("date", "event") if role in roles)]
    of_removals = any(_REMOVAL.fullmatch(word) for title in titles for word in words(title))
    sample = validator.cells[validator.unused()].head(200)
    sensors = sum(sample[h].str.fullmatch(r"-?\d[\d.,e+-]*").mean() > 0.9 and sample[h].nunique() > 2 for h in sample)
    has_sensors = sensors >= _FEWEST_SENSORS and not roles.keys() & {"component", "cost"}
    return LogTraits(layout, of_removals, has_sensors, roles.get("component"))


def _screen_records(log: Log, validator: RowValidator, traits: LogTraits, name: str) -> None:
    """Apply the rules on what counts as a record, which the first rules lack."""
    rows, context = log.rows, validator.context
    if "event" in validator.roles and validator.roles["event"] == validator.roles.get("id"):
        del validator.roles["id"], rows["id"]
        context.understood["column id"] = NO_COLUMN
    if log.layout is not Layout.LIFE_TABLE:
        placeholders.drop_unnamed_assets(rows, validator)
    if log.layout is Layout.INSTALLATIONS:
        placeholders.read_shared_end(rows, validator)
    if log.layout is Layout.DATED and not outliers.keeps_far_dates(validator):
        late_dates.set_aside_planned(rows, validator)
        outliers.reject_distant_dates(rows, validator)
        late_dates.reject_thin_tail(rows, validator)
    if context.learned.get("column event") != NO_COLUMN and "column event" not in context.questions:
        warn_of_other_rows(rows["event"].eq(Event.FAILURE), validator, traits, name)


def _join_rows(log: Log, job: pd.Series | None, validator: RowValidator) -> None:
    if "cost" in log.rows:
        outliers.doubt_costs(log.rows, validator)
    if job is not None:
        log.joined, log.lines = jobs.join_lines(log.rows, job, validator)
    if log.layout in (Layout.DATED, Layout.BY_AGE):
        when = "date" if log.layout is Layout.DATED else "meter"
        log.joined = log.joined.union(jobs.continued_failures(log.rows, validator, when))


def _clear_no_faults(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Mark as no fault found the failures that a separate column says were sound."""
    cells, failed = (
        validator.cells[validator.roles["no_fault_found"]],
        rows["event"].eq(Event.FAILURE) & validator.passed,
    )
    sound = failed & says_no_fault(cells)
    rows["event"] = rows["event"].mask(sound, Event.NO_FAULT_FOUND.value)
    unclear = failed & ~sound & ~is_no(cells) & ~is_blank(cells)
    validator.doubt(unclear, "no_fault_found", "is neither yes nor no, so it counts as a failure", "unclear_no_fault")
    if sound.any():
        validator.context.inform(
            f"{cells.name} marks {validator.name(rows.index[sound])} as no fault found, which is no failure.",
            "no_fault_found",
        )


def _is_one_life_each(rows: pd.DataFrame, validator: RowValidator) -> bool:
    """Return whether each unit has one row and some survive, which makes it a life table. Notes it if so."""
    survivors = rows["event"].isin([CENSORED, Event.RUNNING])
    if "layout" in validator.context.answers or not survivors.any() or _histories(rows).duplicated().any():
        return False
    validator.context.inform(
        "Each asset has one row, failed or not, so each row was read as one life. If failed assets were "
        "repaired and ran on, say so.",
        "one_life_each",
        Remedy("layout", Layout.BY_AGE.value),
    )
    return True


def _has_survivors_in_groups(rows: pd.DataFrame, validator: RowValidator) -> bool:
    """Return whether the supposed assets are groups of units: most survivors share one, and their ages do not rise."""
    survivors = rows[validator.passed & rows["event"].isin([CENSORED, Event.RUNNING])]
    if "layout" in validator.context.answers or len(survivors) < _FEWEST_SURVIVORS:
        return False
    steps = survivors.groupby(list(survivors.filter(["asset", "component", "position"])))["meter"].diff().dropna()
    is_ordered = max(steps.gt(0).mean(), steps.lt(0).mean()) >= _MOSTLY_ORDERED
    return len(steps) > len(survivors) / 3 and not is_ordered


def _histories(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.filter(["asset", "component"]).apply(per_distinct, args=(lambda names: names.map(fold),))


def _dated(rows: pd.DataFrame, validator: RowValidator) -> None:
    rows["event"] = rows["event"].replace(CENSORED, Event.SCHEDULED.value)
    if "meter" in rows and "column meter" not in validator.context.learned:
        _drop_if_no_meter(rows, validator)


def _drop_if_no_meter(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Drop a meter that often falls, since `Hours` in work orders may be labour or the part's age."""
    steps = meter_steps(rows[validator.passed])
    if (steps < 0).sum() >= 3 and (steps < 0).mean() > 0.25:
        header = validator.roles.pop("meter")
        del rows["meter"]
        validator.context.learn("column meter", NO_COLUMN)
        validator.context.warn(
            f"{header} goes down as well as up from one event of an asset to the next, so it was not taken "
            "as the asset's meter. If it is that, say so.",
            "not_a_meter",
            Remedy("column meter", header),
        )


def _installations(rows: pd.DataFrame, validator: RowValidator) -> None:
    fitted = rows["removed"].isna()
    if "event" in validator.roles:
        stated = ~is_blank(validator.cells[validator.roles["event"]])
        validator.reject(
            fitted & stated & rows["event"].eq(Event.FAILURE), "is a failure without a removal date", "event"
        )
    same_day = rows["removed"] == rows["installed"].dt.normalize()  # a removal given without its time
    rows["removed"] = rows["removed"].mask(same_day, rows["installed"])
    validator.reject(
        rows["removed"] < rows["installed"], "is before the installation", "removed", "removed before fitted"
    )
    rows["event"] = rows["event"].replace(CENSORED, Event.SCHEDULED.value).mask(fitted, Event.RUNNING.value)


def _by_age(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Read a survivor's row as the end of its history if it is the last, and else as a planned renewal."""
    histories = _histories(rows)
    last = rows["meter"] >= rows["meter"].where(validator.passed).groupby(
        [histories[name] for name in histories]
    ).transform("max")
    midway = rows["event"].eq(CENSORED) & ~last
    if midway.any():
        validator.doubt(
            midway,
            "event",
            "is followed by more events of that asset, so it was read as a scheduled renewal",
            "survivor_midway",
        )
    closes = rows["event"].isin([CENSORED, Event.RUNNING]) & last
    rows["event"] = rows["event"].mask(closes, Event.END.value).replace(CENSORED, Event.SCHEDULED.value)


def _life_table(rows: pd.DataFrame, validator: RowValidator) -> None:
    rows["event"] = rows["event"].replace([CENSORED, Event.END.value], Event.RUNNING.value)
    if "entry" in rows:
        validator.reject(rows["entry"] > rows["meter"], "is after the end of that life", "entry")
    if "count" in rows:
        validator.reject(rows["count"] % 1 > 0, "is not a whole number", "count")
        validator.reject(rows["count"] == 0, "stands for no life", "count")
        validator.reject(rows["count"] > 1e9, "is more units than any fleet has", "count")
    *ages, final = rows["meter"].iloc[-10_000:]
    labels = [
        validator.roles[role] for role in ("event", "component", "asset", "serial", "id") if role in validator.roles
    ]
    is_bare = is_blank(validator.cells[labels].iloc[-1].astype("str")).all()
    if is_bare and len(ages) >= 4 and abs(final - sum(ages)) < 1e-9 * final:
        validator.reject(rows["meter"].iloc[-1:].notna(), "is the total of the rows above it", "meter", "total")


_RULES = {
    Layout.DATED: _dated,
    Layout.INSTALLATIONS: _installations,
    Layout.BY_AGE: _by_age,
    Layout.LIFE_TABLE: _life_table,
}
