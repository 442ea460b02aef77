"""Exports of a known history, merged in any order, must give that history back."""

import tempfile
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from data.model.tables import Kind, Layout, Table, conform
from data.reading import SourceFile, read
from data.store import Store

(READING,) = read([SourceFile("export", b"date,asset,component\n2024-01-01,A,Pump")])
LAST = 6
days = st.integers(0, LAST)
events = st.tuples(
    days,
    st.sampled_from("AB"),
    st.sampled_from(["Pump", "Valve"]),
    st.sampled_from([1.0, 2.0]),
    st.booleans(),
)
stays = st.tuples(st.sampled_from("AB"), st.sampled_from(["", "left"]), days, st.integers(1, LAST))


def day(number):
    return pd.Timestamp("2024-01-01") + pd.Timedelta(days=number)


def merge(store, layout, rows):
    table = Table(Kind.LOG, conform(Kind.LOG, pd.DataFrame(rows)), layout)
    store.merge([SourceFile("export", repr(rows).encode())], [replace(READING, table=table)])


def contents(rows, columns):
    return Counter(conform(Kind.LOG, pd.DataFrame(rows))[columns].astype(object).map(str).itertuples(index=False))


@st.composite
def covering_ranges(draw):
    cuts = sorted({0, LAST + 1, *draw(st.lists(days, max_size=2))})
    ranges = [(a - draw(st.integers(0, 2)), b) for a, b in pairwise(cuts)]
    return draw(st.permutations(ranges + draw(st.lists(st.sampled_from(ranges), max_size=1))))


@settings(max_examples=20)
@given(st.lists(events, min_size=4, max_size=25), covering_ranges(), st.booleans())
def test_overlapping_ranges_equal_the_whole_log_and_undo_steps_back(log, ranges, with_ids):
    whole = [
        {
            "date": day(when),
            "asset": asset,
            "component": component,
            "cost": cost,
            "event": "failure" if failed else "scheduled",
            "id": f"W{n}" if with_ids else "",
        }
        for n, (when, asset, component, cost, failed) in enumerate(log)
    ]
    with tempfile.TemporaryDirectory() as folder:
        store, before = Store(Path(folder, "f"), create=True), {}
        for start, stop in ranges:
            if export := [row for row in whole if day(start) <= row["date"] < day(stop)]:
                before[len(store.imports())] = store.records()
                merge(store, Layout.DATED, export)
        assert contents(store.records(), list(whole[0])) == contents(whole, list(whole[0]))
        for imports in reversed(range(len(store.imports()))):
            store.undo()
            pd.testing.assert_frame_equal(store.records(), before[imports])
        assert store.is_empty


@settings(max_examples=15)
@given(st.lists(stays, min_size=2, max_size=12), st.lists(days, min_size=1, max_size=3))
def test_snapshots_of_installations_in_any_order_equal_the_latest(history, export_days):
    def export(today):
        return [
            {
                "asset": asset,
                "component": "Pump",
                "position": position,
                "installed": day(start),
                "removed": day(start + length) if start + length <= today else pd.NaT,
                "event": "failure" if start + length <= today else "running",
                "meter": 10.0 * min(length, today - start),
            }
            for asset, position, start, length in [("A", "right", 0, 2), *history]
            if start <= today
        ]

    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder, "f"), create=True)
        for today in export_days:
            merge(store, Layout.INSTALLATIONS, export(today))
        latest = export(max(export_days))
        assert contents(store.records(), list(latest[0])) == contents(latest, list(latest[0]))
