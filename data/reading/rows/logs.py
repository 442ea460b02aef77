"""The rules of a log's rows, layout by layout."""

import pandas as pd

from data.reading.parsing.cells import is_blank, per_distinct
from data.reading.parsing.event_codes import CENSORED, is_no, parse_events, says_no_fault
from data.reading.questions.answers import NO_COLUMN, SKIP, flag
from data.reading.rows import outliers
from data.reading.rows.usage import meter_steps
from data.reading.rows.validator import RowValidator
from data.tables import WHOLE_ASSET, Event, Layout, fold

UNSPECIFIED = "Unspecified"
_OPEN = [Event.RUNNING, Event.END]


def finish_log(rows: pd.DataFrame, layout: Layout, validator: RowValidator) -> tuple[pd.DataFrame, Layout]:
    """The rows with their events and components, and the layout, which the events may yet change."""
    if "event" in validator.roles:
        codes = validator.cells[validator.roles["event"]].set_axis(validator.file_rows)[validator.passed.to_numpy()]
        events = parse_events(codes, layout, validator.context).set_axis(rows.index[validator.passed])
        rows["event"] = events.reindex(rows.index, fill_value=Event.FAILURE.value)
        validator.reject(rows["event"].eq(SKIP), "is a code that you chose to leave out", "event")
    else:
        rows["event"] = pd.Series(Event.FAILURE.value, index=rows.index, dtype="str")
    if "no_fault_found" in validator.roles:
        _clear_no_faults(rows, validator)
    if layout is Layout.BY_AGE and _is_one_life_each(rows, validator):
        layout = Layout(validator.context.settle("layout", Layout.LIFE_TABLE))
    _RULES[layout](rows, validator)
    if layout.has_dates:
        outliers.screen_dates(rows, validator)
    else:
        outliers.screen_ages(rows, validator)
    _name_components(rows, validator)
    return rows, layout


def _clear_no_faults(rows: pd.DataFrame, validator: RowValidator) -> None:
    """A column of its own may say which of the failures were found sound."""
    cells, failed = (
        validator.cells[validator.roles["no_fault_found"]],
        rows["event"].eq(Event.FAILURE) & validator.passed,
    )
    sound = failed & says_no_fault(cells)
    rows["event"] = rows["event"].mask(sound, Event.NO_FAULT_FOUND.value)
    unclear = failed & ~sound & ~is_no(cells) & ~is_blank(cells)
    validator.doubt(unclear, "no_fault_found", "is neither yes nor no, so it counts as a failure")
    if sound.any():
        validator.context.inform(
            f"{cells.name} marks {validator.name(rows.index[sound])} as no fault found, which is not counted as a failure."
        )


def _is_one_life_each(rows: pd.DataFrame, validator: RowValidator) -> bool:
    """With a row for each unit, failed or surviving, nothing says that the failed ones ran on."""
    survivors = rows["event"].isin([CENSORED, Event.RUNNING])
    if "layout" in validator.context.answers or not survivors.any() or _histories(rows).duplicated().any():
        return False
    validator.context.inform(
        "Each asset has one row, failed or not, so each row was read as one life. If failed assets were "
        f"repaired and ran on, say so ({flag('layout', Layout.BY_AGE)})."
    )
    return True


def _histories(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.filter(["asset", "component"]).apply(per_distinct, args=(lambda names: names.map(fold),))


def _dated(rows: pd.DataFrame, validator: RowValidator) -> None:
    rows["event"] = rows["event"].replace(CENSORED, Event.SCHEDULED.value)
    if "meter" in rows and "column meter" not in validator.context.learned:
        _drop_if_no_meter(rows, validator)


def _drop_if_no_meter(rows: pd.DataFrame, validator: RowValidator) -> None:
    """In work orders, `Hours` is as often the labour, or the part's age, as the asset's meter."""
    steps = meter_steps(rows[validator.passed])
    if (steps < 0).sum() >= 3 and (steps < 0).mean() > 0.25:
        header = validator.roles.pop("meter")
        del rows["meter"]
        validator.context.learn("column meter", NO_COLUMN)
        validator.context.warn(
            f"{header} goes down as well as up from one event of an asset to the next, so it was not taken "
            f"as the asset's meter. If it is that, say so ({flag('column meter', header)})."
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
    validator.reject(rows["removed"] < rows["installed"], "is before the installation", "removed")
    rows["event"] = rows["event"].replace(CENSORED, Event.SCHEDULED.value).mask(fitted, Event.RUNNING.value)


def _by_age(rows: pd.DataFrame, validator: RowValidator) -> None:
    """A survivor's row closes its history if it is the last, and is a planned renewal if more follows."""
    histories = _histories(rows)
    last = rows["meter"] >= rows["meter"].where(validator.passed).groupby(
        [histories[name] for name in histories]
    ).transform("max")
    midway = rows["event"].eq(CENSORED) & ~last
    if midway.any():
        validator.doubt(
            midway, "event", "is followed by more events of that asset, so it was read as a scheduled renewal"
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
        validator.reject(rows["meter"].iloc[-1:].notna(), "is the total of the rows above it", "meter")


_RULES = {
    Layout.DATED: _dated,
    Layout.INSTALLATIONS: _installations,
    Layout.BY_AGE: _by_age,
    Layout.LIFE_TABLE: _life_table,
}


def _name_components(rows: pd.DataFrame, validator: RowValidator) -> None:
    """An unnamed row that only closes an asset's record speaks for all of its components."""
    if "component" not in rows or rows["component"].eq("").all():
        rows["component"] = WHOLE_ASSET
        return
    of_a_part = "installed" in rows or "asset" not in rows
    unnamed = rows["component"].eq("") & (of_a_part | ~rows["event"].isin(_OPEN)) & validator.passed
    if unnamed.any():
        rows["component"] = rows["component"].mask(unnamed, UNSPECIFIED)
        validator.context.warn(
            f"No component is named in {validator.name(rows.index[unnamed])}, so that counts under {UNSPECIFIED}."
        )
