import pytest

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import Answers, SourceFile, learned, read
from data.reading.questions.answers import OpenQuestions
from data.store.importing import rereading
from tests.data.store.small_log import HEAD, LOG, column, number


@pytest.fixture
def store(copy_of_fleet, tmp_path):
    return copy_of_fleet(LOG, tmp_path)


def answer(store, topic, value):
    return store.reread(Answers({"export.csv": {topic: value}}))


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
