"""One card for each set of tables with the same headers: questions first, then the figures, then every choice."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard.charts.reading import failures_read
from dashboard.output.exports import csv_bytes
from dashboard.output.repeats import repeats
from dashboard.output.text import counted, plain
from dashboard.views.data.confirm import codes, details, doubts, filters, roles, summary
from dashboard.views.data.confirm.batch import Batch, Given, batches
from dashboard.views.data.confirm.choices import Choices
from dashboard.views.shared import layout
from data.model.tables import Kind, Table
from data.reading import Reading

_CHART_HEIGHT = 205


def show(readings: Sequence[Reading], given: Given, key: str = "confirm") -> None:
    """Show how the files were read, with a control for every choice.

    What the user chooses goes into `given`, which the caller keeps between runs and reads the files under.
    """
    apart = st.session_state.setdefault(f"{key} apart", set())
    state = tuple(readings), frozenset(apart)
    if st.session_state.get(f"{key} batches", [None])[0] != state:
        st.session_state[f"{key} batches"] = state, batches(*state)
    for batch in st.session_state[f"{key} batches"][1]:
        with st.container(border=True, gap="xsmall"):
            _card(Choices(batch, given, f"{key} {batch.first.place}"), apart)


def _card(choices: Choices, apart: set[str]) -> None:
    batch = choices.batch
    st.markdown(_headline(batch, choices.given))
    if batch.first.problem:
        st.error(doubts.words(batch.first.problem, batch))
    filters.show_errors(choices)
    doubts.questions(choices)
    if batch.table and batch.table.kind is Kind.LOG:
        _row_count(batch.table, choices)
        doubts.notes(choices, doubts.in_view(batch), "warning")
        chart, kinds = st.columns([1, 1])
        with chart:
            if len(batch.table.rows):
                layout.show(failures_read(batch.table, _CHART_HEIGHT), f"{choices.key} chart")
        with kinds:
            codes.show(choices)
        _tabs(choices, apart)
        return
    doubts.notes(choices, doubts.in_view(batch), "warning")
    if batch.understood:
        is_open = bool(batch.first.problem or batch.questions)
        with st.expander("Check or correct how it was read", is_open, type="compact", key=f"{choices.key} fold"):
            _tabs(choices, apart)


def _headline(batch: Batch, given: Given) -> str:
    """Return the card's title. It has a tick only if there is no open question and no material warning."""
    words = summary.contents(batch.table) if batch.table else ""
    if batch.first.skipped and not batch.questions:
        mark, words = ":gray[:material/block:]", "not read"
    elif batch.first.problem or batch.faulty_filters(given):
        mark, words = ":red[:material/error:]", "cannot be read as it stands"
    elif batch.questions:
        mark, words = ":orange[:material/help:]", f"{counted(len(doubts.asked(batch)), 'question')} for you"
    elif not batch.table or batch.warnings:
        mark, words = ":orange[:material/warning:]", words or "these tables do not fit together"
    else:
        mark = ":green[:material/check_circle:]"
    return f"{mark} **{plain(summary.title(batch))}**: {plain(words)}"


def _row_count(log: Table, choices: Choices) -> None:
    batch = choices.batch
    read, (failures, *others) = summary.row_sum(batch.rows, log.rows)
    terms = " + ".join([f"**{plain(failures)}**", *map(plain, others)])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        condition = "If you accept: " if batch.questions else ""
        reasons = f" :gray[({plain(summary.reasons(batch.rows))})]" if batch.rows.left_out else ""
        st.markdown(f"{condition}**{plain(read)}** = {terms}{reasons}", width="stretch")
        if batch.rows.left_out:
            st.download_button(
                "Rows left out",
                lambda: csv_bytes(batch.rejected),
                "rows_left_out.csv",
                "text/csv",
                key=f"{choices.key} left out",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
    if repeated := repeats(log):
        st.markdown(f":blue[:material/info:] {plain(repeated)}")


def _tabs(choices: Choices, apart: set[str]) -> None:
    batch, notes = choices.batch, doubts.folded(choices.batch)
    has_columns = len(batch.first.preview.columns) > 0 and not batch.first.skipped
    tabs: dict[str, tuple[object, Callable[[Choices], None]]] = {
        "Columns": (has_columns, roles.show),
        "Components": (has_columns and "column component" in batch.understood, details.components),
        "Row filters": (has_columns, filters.show),
        "Format": (True, details.file_format),
        "Each table": (len(batch.readings) > 1, partial(details.each_table, apart=apart)),
        "First rows": (len(batch.first.preview), details.first_rows),
        "Left out": (len(batch.rejected), details.left_out),
        "Notes": (notes, partial(doubts.notes, groups=notes, place="note")),
    }
    offered = {title: draw for title, (applies, draw) in tabs.items() if applies}
    for tab, draw in zip(st.tabs(list(offered), key=f"{choices.key} tab"), offered.values(), strict=True):
        with tab:
            draw(choices)
