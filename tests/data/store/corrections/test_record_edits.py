"""Editing records, merging assets, and changing an answer."""

from datetime import date

import pytest

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import Answers, SourceFile, learned, read
from data.reading.questions.answers import OpenQuestions
from data.store import Conflict
from data.store.importing import rereading

HEAD = "id,date,asset,component,event,cost,Other|"
LOG = (
    HEAD + "W1,2024-01-05,A1,Pump,Failure,10,x|W2,2024-02-05,A11,Pump,Scheduled,20,y|W3,2024-03-05,B2,Hose,Failure,30,z"
)


@pytest.fixture(autouse=True)
def imported(send):
    send(LOG)


def number(store, order):
    return store.records().query("id == @order").index[0]


def column(store, name):
    return store.fleet().log.set_index("id")[name].to_dict()


def answer(store, topic, value):
    return store.reread(Answers({"export.csv": {topic: value}}))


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


def test_a_changed_answer_keeps_corrections_with_their_rows(store, send):
    send(HEAD + "W4,2024-04-05,A11,Hose,Failure,40,w")
    store.exclude([number(store, "W3")], "A test entry")
    store.edit_record(number(store, "W4"), {"cost": 44})
    store.merge_names([("A11", "A1")])
    outcome = answer(store, "column component", "Other")
    assert (outcome.added, outcome.updated, outcome.removed) == (0, 4, 0)
    assert store.fleet().log[["asset", "component", "cost"]].to_numpy().tolist() == [
        ["A1", "x", 10],
        ["A1", "y", 20],
        ["A1", "w", 44],
    ]
    assert store.fleet().outside_log.left_out == {"excluded by you": 1}
    store.undo()
    assert column(store, "component") == {"W1": "x", "W2": "y"}


def test_an_edit_waits_while_its_row_is_left_out(store):
    store.edit_record(number(store, "W2"), {"cost": 25})
    outcome = answer(store, "event Scheduled", "skip")
    assert (outcome.removed, outcome.notes[-1].code) == (1, "corrections_waiting")
    answer(store, "column component", "Other")
    answer(store, "event scheduled", "failure")
    assert column(store, "cost") == {"W1": 10, "W2": 25, "W3": 30}


def test_a_preview_of_a_changed_answer_changes_nothing(store):
    before = store.path.read_bytes()
    (row,) = store.preview_reread(Answers({"": {"event Scheduled": "failure"}})).changed
    assert (row.old, row.new) == ({"event": "scheduled"}, {"event": "failure"})
    assert store.path.read_bytes() == before


@pytest.mark.parametrize(
    ("scope", "topic", "value", "error"),
    [
        ("export.csv", "column cost", "Price", InputError),
        ("export.csv", "event Lightning", "skip", InputError),
        ("export.csv", "where component=Wing", "keep", InputError),
        ("other.csv", "date-order", "dmy", InputError),
        ("export.csv", "column event", "Other", OpenQuestions),
    ],
)
def test_an_answer_that_cannot_be_applied_changes_nothing(store, scope, topic, value, error):
    before = store.path.read_bytes()
    with pytest.raises(error):
        store.reread(Answers({scope: {topic: value}}))
    assert store.path.read_bytes() == before


def test_a_failure_at_the_end_of_rereading_loses_nothing(store, monkeypatch):
    before = store.path.read_bytes()
    monkeypatch.setattr(rereading, "renew_revision", lambda db: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        answer(store, "column component", "Other")
    assert store.path.read_bytes() == before


def test_a_new_file_read_otherwise_than_the_stored_ones_is_warned_about(store):
    files = [SourceFile("next.csv", (HEAD + "W9,2024-05-05,A1,Pump,Scheduled,5,v").replace("|", "\n").encode())]
    readings = read(files, Answers({"": {"event Scheduled": "failure"}}))
    (remedy,) = (n.remedy for n in store.merge(files, readings, learned(readings)).notes if n.code == "answer_differs")
    store.reread(Answers({remedy.scope: {remedy.topic: remedy.value}}))
    assert set(column(store, "event").values()) == {"failure"}


def test_a_file_is_read_again_as_the_table_that_it_was_given_as(store, send):
    send("date,asset,hours|2024-01-01,A1,100|2024-02-01,A1,200", Kind.USAGE)
    store.reread(Answers({"": {"event Scheduled": "failure"}}))
    assert store.fleet().usage["meter"].tolist() == [100, 200]
