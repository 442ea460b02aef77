"""One uploaded file or sheet: what it was taken for, its questions, and every guess as a control."""

from collections.abc import Mapping
from typing import Literal

import pandas as pd
import streamlit as st

from dashboard.text import counted, day, number, plain
from dashboard.views import layout
from data.reading import Reading
from data.reading.columns.header import SEARCHED_ROWS
from data.reading.parsing.event_codes import CENSORED
from data.reading.questions.answers import BLANK_CODE, NO_COLUMN, OPTIONS, OTHER_CODES, without_flags
from data.reading.reader import PREVIEW_ROWS
from data.tables import Event, Kind, Table
from data.units import UNNAMED

_LABELS = {
    "table": "This table is",
    "layout": "One row is",
    "date-order": "Order of dates",
    "decimal": "Decimal mark",
    "unit": "Unit of the meter",
    "usage-values": "The values are",
    "far-dates": "Dates far from the rest",
    "encoding": "Encoding",
    "separator": "Separator",
    "header-row": "Header row",
}
_ROLES = {"meter": "Age or meter", "id": "Record number", "nu": "ν", "datasheet_mtbf": "Datasheet MTBF"}
_UNLISTED = {CENSORED: "Not a failure"} | dict.fromkeys(UNNAMED, "Not stated")
_WIDTHS = {"layout": 290, "usage-values": 290, "column": 172, "header-row": 110}
_MOST_CODES = 30
_PREVIEW_HEIGHT = 178


def show(reading: Reading, given: dict[str, str], key: str) -> None:
    """What the user chooses goes into `given`, by topic."""
    with st.container(border=True, gap="xsmall"):
        st.markdown(_headline(reading))
        if reading.problem:
            st.error(_words(reading.problem, reading))
        for question in reading.questions:
            _choose(question.topic, _words(question.message, reading), question.options, None, given, key, 720)
        if reading.questions:
            _as_written(reading)
        for note in reading.notes:
            if note.level == "warning":
                st.markdown(f":orange[:material/warning:] {_words(note.message, reading)}")
        if reading.table and reading.table.kind is Kind.LOG:
            _as_read(reading.table)
        if len(reading.rejected):
            with st.expander(f"{counted(len(reading.rejected), 'row')} left out", type="compact", key=f"{key} out"):
                layout.table(reading.rejected.drop(columns="file"), f"{key} left out")
        if reading.understood:
            with st.expander("Check or correct how it was read", type="compact", key=f"{key} details"):
                _details(reading, given, key)


def _headline(reading: Reading) -> str:
    if reading.skipped:
        mark, summary = ":gray[:material/block:]", "not read"
    elif reading.table:
        mark, summary = ":green[:material/check_circle:]", _summary(reading.table)
    elif reading.questions:
        mark, summary = ":orange[:material/help:]", f"{counted(len(reading.questions), 'question')} for you"
    else:
        mark, summary = ":red[:material/error:]", "cannot be read; correct it, or remove it above"
    return f"{mark} **{plain(reading.place)}**: {plain(summary)}"


def _summary(table: Table) -> str:
    """The counts, dates and meter range, at which a misreading shows at a glance."""
    rows = table.rows
    if table.kind in (Kind.ASSETS, Kind.COMPONENTS):
        return f"a list of {counted(len(rows), table.kind.removesuffix('s'))}"
    if table.kind is Kind.LOG:
        failures = rows["count"].fillna(1)[rows["event"] == Event.FAILURE].sum()
        parts = [f"a log of {counted(failures, 'failure')} in {counted(len(rows), 'row')}"]
    else:
        parts = ["usage, as " + counted(len(rows), "period" if rows["since"].notna().any() else "meter reading")]
    if assets := rows["asset"][rows["asset"] != ""].nunique():
        parts.append(counted(assets, "asset"))
    dates = pd.concat([rows[name] for name in rows.select_dtypes("datetime")]).dropna()
    if len(dates):
        parts.append(f"{day(dates.min())} to {day(dates.max())}")
    if table.unit:
        unit = "" if table.unit in UNNAMED else f" {table.unit}"
        parts.append(f"up to {number(rows['meter'].max(), 6)}{unit}")
    return " · ".join(parts)


def _words(message: str, reading: Reading) -> str:
    return plain(without_flags(message).removeprefix(f"{reading.place}: "))


def _details(reading: Reading, given: dict[str, str], key: str) -> None:
    topics = list(reading.understood)
    sections = {
        "The table": [topic for topic in _LABELS if topic in topics],
        "Its columns": [topic for topic in topics if topic.startswith("column ")],
        "Its event codes": [topic for topic in topics if topic.startswith("event ")][:_MOST_CODES],
    }
    asked = {question.topic for question in reading.questions}
    for title, section in sections.items():
        if section := [topic for topic in section if topic not in asked]:
            st.markdown(f"**{title}**")
            with st.container(horizontal=True):
                for topic in section:
                    value, width = reading.understood[topic], _WIDTHS.get(topic.partition(" ")[0], 215)
                    _choose(topic, plain(_label(topic)), _options(topic, reading), value, given, key, width)
    if remarks := [_words(note.message, reading) for note in reading.notes if note.level == "info"]:
        st.markdown("\n".join(f"- {remark}" for remark in remarks))
    if reading.table and reading.table.kind is not Kind.LOG:
        _as_read(reading.table)
    if not reading.questions:
        _as_written(reading)


def _label(topic: str) -> str:
    name, _, subject = topic.partition(" ")
    if name == "event":
        return {BLANK_CODE: "An empty cell", OTHER_CODES: "Any other code"}.get(subject, subject.upper())
    return _LABELS.get(name) or _ROLES.get(subject) or subject.replace("_", " ").capitalize()


def _options(topic: str, reading: Reading) -> dict[str, str]:
    name = topic.partition(" ")[0]
    if name == "column":
        return {NO_COLUMN: "–"} | {header: header for header in reading.preview}
    if name == "header-row":
        return {str(row): f"Row {row}" for row in range(1, SEARCHED_ROWS + 1)}
    return OPTIONS[name]


def _choose(
    topic: str,
    label: str,
    options: Mapping[str, str],
    value: str | None,
    given: dict[str, str],
    card: str,
    width: int,
) -> None:
    """The key holds the value, so that the control follows when another answer changes the reading."""
    key = f"{card} {topic}={value}"
    values = list(options) if value in (None, *options) else [value, *options]

    def answer() -> None:
        if (chosen := st.session_state.pop(key)) is not None:
            given[topic] = chosen

    st.selectbox(
        label,
        values,
        None if value is None else values.index(value),
        lambda option: options.get(option) or _UNLISTED.get(option, option),
        key=key,
        on_change=answer,
        placeholder="Choose",
        width=width,
    )


def _as_written(reading: Reading) -> None:
    if len(reading.preview):
        st.caption("The first rows, as written in the file")
        st.dataframe(reading.preview.rename_axis("Row"), height=_height(reading.preview))


def _as_read(table: Table) -> None:
    rows = table.rows.head(PREVIEW_ROWS).astype({"row": int}).set_index("row").drop(columns="file")
    st.caption("The first rows, as read")
    filled = rows.loc[:, (rows.notna() & rows.ne("")).any()]
    dates = {name: st.column_config.DatetimeColumn(format="D MMM YYYY") for name in filled.select_dtypes("datetime")}
    st.dataframe(filled.rename_axis("Row"), height=_height(filled), placeholder="–", column_config=dates)


def _height(rows: pd.DataFrame) -> int | Literal["auto"]:
    return _PREVIEW_HEIGHT if len(rows) > 4 else "auto"
