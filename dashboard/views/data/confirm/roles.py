"""Each role with its column and a few of that column's values."""

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.data.confirm.choices import ASSET_STAND_INS, Choices
from data.reading.questions.answers import NO_COLUMN
from data.reading.questions.context import listed

_SUMMED = ("column cost", "column downtime")
_ALWAYS_SHOWN = ("column asset", "column component", "column event")
_SAMPLES, _SAMPLE_LENGTH = 3, 24
_TILE_WIDTH, _GAP = 200, 15


def show(choices: Choices) -> None:
    understood = choices.batch.understood
    topics = [topic for topic in understood if topic.startswith("column ")]
    shown = [topic for topic in topics if understood[topic] or topic in _ALWAYS_SHOWN]
    with st.container(horizontal=True):
        for topic in shown:
            _tile(topic, choices)
    unused, vacant = choices.batch.first.unused, [topic for topic in topics if topic not in shown]
    with st.container(horizontal=True, vertical_alignment="center"):
        rest = f"**Not used:** {plain(listed(unused, 40))}" if unused else "Every column is used."
        if (table := choices.batch.first.proposal) and len(table.attributes.columns):
            rest = f"**To filter assets by:** {plain(listed(table.attributes.columns, 40))}  \n{rest}"
        st.markdown(rest, width="stretch")
        if vacant:
            with st.popover("Other roles", key=f"{choices.key} other roles"):
                for topic in vacant:
                    _tile(topic, choices)


def _tile(topic: str, choices: Choices) -> None:
    headers = _headers(choices.batch.understood[topic], choices)
    with st.container(width=2 * _TILE_WIDTH + _GAP if topic in _SUMMED else _TILE_WIDTH, gap="xxsmall"):
        if topic in _SUMMED:
            choices.widget(
                st.multiselect,
                f"{topic}={headers}",
                lambda chosen: {topic: "+".join(chosen)},
                label=choices.label(topic) + (", added up" if len(headers) > 1 else ""),
                options=list(dict.fromkeys([*choices.batch.first.preview, *headers])),
                default=headers,
                placeholder="None",
                select_all=False,
            )
        else:
            choices.select(topic)
        if samples := _samples(headers, choices):
            st.caption(plain(" · ".join(samples)), wrap=False)


def _headers(answer: str, choices: Choices) -> list[str]:
    """The columns that an answer names: one, several that are added up, or none."""
    columns = choices.batch.first.preview
    if answer == NO_COLUMN or answer in ASSET_STAND_INS:
        return []
    parts = [part.strip() for part in answer.split("+")]
    return parts if all(part in columns for part in parts) else [answer]


def _samples(headers: list[str], choices: Choices) -> list[str]:
    preview = choices.batch.first.preview
    cells = preview[[header for header in headers if header in preview]]
    values = dict.fromkeys(" + ".join(filter(None, row)) for row in cells.itertuples(index=False))
    samples = [value for value in values if value][:_SAMPLES]
    return [f"{value[:_SAMPLE_LENGTH]}…" if len(value) > _SAMPLE_LENGTH else value for value in samples]
