"""The control for one answer topic: its label, its options, and where its value goes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.data.confirm.batch import Batch, Given
from data.model.units import UNNAMED
from data.reading.columns.header import SEARCHED_ROWS
from data.reading.parsing.event_codes import CENSORED
from data.reading.questions.answers import (
    BLANK_CODE,
    FILE_NAME,
    NO_COLUMN,
    ONE_MACHINE,
    OPTIONS,
    OTHER_CODES,
    SHEET_NAME,
)

FILE_TOPICS = {
    "table": "This table is",
    "layout": "One row is",
    "date-order": "Order of dates",
    "swapped-dates": "Days and months that look swapped",
    "far-dates": "Dates far from the rest",
    "decimal": "Decimal mark",
    "unit": "Unit of the meter",
    "usage-values": "The values are",
    "encoding": "Encoding",
    "separator": "Separator",
    "header-row": "Header row",
}
TEXT_COLUMN, TEXT_RULES = "components-from", "component-rules"
ASSET_STAND_INS = {SHEET_NAME: "The sheet's name", FILE_NAME: "The file's name", ONE_MACHINE: "All one machine"}
KINDS = {kind: words.partition(":")[0] for kind, words in OPTIONS["event"].items()}  # short enough for a table

_ROLES = {
    "meter": "Age or meter",
    "id": "Record number",
    "event": "Event code",
    "nu": "ν",
    "datasheet_mtbf": "Datasheet MTBF",
}
_CODES = {BLANK_CODE: "An empty cell", OTHER_CODES: "Every other row"}
_UNLISTED = {CENSORED: "Not a failure"} | dict.fromkeys(UNNAMED, "Not stated")


def describe(value: str, options: Mapping[str, str]) -> str:
    """Return an answer in the user's words."""
    return options.get(value) or _UNLISTED.get(value, value)


@dataclass(frozen=True)
class Choices:
    """Draws controls about `batch`, and puts what the user chooses into `given`."""

    batch: Batch
    given: Given
    key: str

    def answer(self, answers: Mapping[str, str]) -> None:
        self.batch.answer(self.given, answers)

    def label(self, topic: str) -> str:
        """Return a topic in the user's words."""
        name, _, subject = topic.partition(" ")
        if name == "event":
            return _CODES.get(subject) or self.batch.spellings.get(subject, subject)
        if name == "where":
            return "Rows where " + subject.replace("!=", " is not ", 1).replace("=", " is ", 1)
        if name == TEXT_COLUMN:
            return "Components from the text in"
        return FILE_TOPICS.get(name) or _ROLES.get(subject) or (subject or name).replace("_", " ").capitalize()

    def options(self, topic: str) -> dict[str, str]:
        """The answers that `topic` can take, with their descriptions. Empty if it is no answer about a file."""
        name = topic.partition(" ")[0]
        if name in ("column", TEXT_COLUMN):
            headers = {header: header for header in self.batch.first.preview}
            return {NO_COLUMN: "None"} | headers | (ASSET_STAND_INS if topic == "column asset" else {})
        if name == "header-row":
            return {str(row): f"Row {row}" for row in range(1, SEARCHED_ROWS + 1)}
        return OPTIONS.get(name, {})

    def select(self, topic: str, options: Mapping[str, str] | None = None, place: str = "", **look: Any) -> None:
        """Draw a select box of the answers to `topic`. `place` tells two boxes for one topic apart."""
        options = options or self.options(topic)
        value = look.pop("value", self.batch.understood.get(topic))
        values = list(options) if value in (None, *options) else [value, *options]
        look = {"label": plain(self.label(topic)), "placeholder": "Choose"} | look
        self.widget(
            st.selectbox,
            f"{place} {topic}={value}",
            lambda chosen: {} if chosen is None else {topic: chosen},
            options=values,
            index=None if value is None else values.index(value),
            format_func=lambda option: describe(option, options),
            **look,
        )

    def widget(
        self, draw: Callable[..., Any], name: str, answers: Callable[[Any], Mapping[str, str]], **look: Any
    ) -> None:
        """Draw a widget, and record `answers(value)` when it changes.

        `name` must contain the current value, so that the widget is reset when the reading changes.
        """
        key = f"{self.key} {name}"
        draw(key=key, on_change=lambda: self.answer(answers(st.session_state.pop(key))), **look)

    def button(self, title: str, name: str, answers: Mapping[str, str], **look: Any) -> None:
        st.button(title, key=f"{self.key} {name}", on_click=self.answer, args=(answers,), **look)
