"""Editing records, and merging assets."""

from datetime import date

import pytest

from data.model.notes import InputError
from data.model.tables import Kind
from data.store import Conflict
from tests.data.store.small_log import HEAD, LOG, column, number


@pytest.fixture
def store(copy_of_fleet, tmp_path):
    return copy_of_fleet(LOG, tmp_path)


def test_an_edit_outlasts_later_imports_until_it_is_undone(store, send):
    store.edit_record(number(store, "W1"), {"cost": 15, "date": date(2024, 1, 6), "component": "Pump"})
    assert send(LOG) == (0, 0, 3)
    send(HEAD + "W1,2024-01-05,A1,Pump,Failure,12,x")
    assert column(store, "cost")["W1"] == 15
    assert [note.code for note in store.imports()[0].notes].count("edit_stands") == 1
    assert {(e.field, e.imported, e.value) for e in store.record_edits()} == {
        ("cost", 12, 15),
        ("date", "2024-01-05", "2024-01-06"),
    }
    store.undo_edits([(number(store, "W1"), "cost")])
    assert column(store, "cost")["W1"] == 12


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("cost", -1, "0 or more"),
        ("downtime", "long", "a number"),
        ("date", "2999-01-01", "has passed"),
        ("date", None, "cannot be empty"),
        ("component", " ", "cannot be empty"),
        ("event", "running", "one of failure"),
        ("meter", 5, "no meter"),
    ],
)
def test_an_impossible_value_is_refused_with_the_rest_of_its_edit(store, field, value, message):
    with pytest.raises(InputError, match=message):
        store.edit_record(number(store, "W1"), {"asset": "B2", field: value})
    assert store.record_edits() == []


def test_an_edit_of_a_value_that_someone_else_changed_is_a_conflict(store):
    store.edit_record(number(store, "W1"), {"cost": 15}, seen={"cost": 10})
    with pytest.raises(Conflict):
        store.edit_record(number(store, "W1"), {"cost": 16}, seen={"cost": 10})


def test_a_warning_goes_when_its_row_is_corrected(store, send):
    send(HEAD + "|".join(f"X{n},2024-03-{n:02},B2,Hose,Failure,{90000 if n == 9 else 30}," for n in range(6, 29)))
    assert "odd_cost" in [note.code for note in store.fleet().notes]
    store.edit_record(number(store, "X9"), {"cost": 90})
    assert "odd_cost" not in [note.code for note in store.fleet().notes]


def test_merged_assets_are_one_until_separated(store):
    for _ in range(2):
        store.merge_names([("a11", "A1")])
    assert column(store, "asset") == {"W1": "A1", "W2": "A1", "W3": "B2"}
    with pytest.raises(InputError, match="called 'Z'"):
        store.merge_names([("Hose", "Pump"), ("Z", "A1")])
    assert store.spellings() == {}
    store.separate_spelling("A11", Kind.ASSETS)
    assert column(store, "asset")["W2"] == "A11"
