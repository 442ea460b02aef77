from datetime import date

import pandas as pd
import pytest

from data.model.notes import InputError
from data.model.tables import Kind
from data.store import Conflict

LOG = "date,asset,component|2024-01-05,A,Fuel pump|2024-01-05,A,Fuel pump|2024-02-05,B,Fuel pmp"
MONDAY = date(2024, 2, 5)


@pytest.fixture
def store(copy_of_fleet, tmp_path):
    return copy_of_fleet(LOG, tmp_path)


def stock(store):
    return store.components().set_index("component")["stock"].to_dict()


def test_an_exclusion_survives_reimport_and_undo_until_restored(store, send):
    twin = store.records().index[:1]
    store.exclude(twin, "Entered twice")
    send(LOG)
    store.undo()
    send(LOG + "|2024-03-01,C,Valve")
    assert store.records()["excluded"].tolist() == ["Entered twice", "", "", ""]
    assert store.fleet().log["asset"].tolist() == ["A", "B", "C"]
    assert any("excluded" in note.message for note in store.fleet().notes)
    with pytest.raises(Conflict):
        store.exclude(twin, "Another reason")
    store.restore(twin)
    assert len(store.fleet().log) == 4


def test_an_exclusion_needs_a_reason(store):
    with pytest.raises(InputError, match="reason"):
        store.exclude(store.records().index, " ")


def test_merged_spellings_are_one_component_until_separated(store, send):
    send("component,stock,quantity|Fuel pump,3,|Fuel pmp,9,2", Kind.COMPONENTS)
    store.merge_spelling("Fuel pmp", into="Fuel pump")
    assert set(store.fleet().log["component"]) == {"Fuel pump"}
    assert store.components()[["stock", "quantity"]].to_numpy().tolist() == [[3, 2]]
    assert send(LOG.replace("pmp", "pump")) == (0, 0, 3)
    with pytest.raises(Conflict):
        store.merge_spelling("Fuel pump", into="Fuel pmp")
    store.separate_spelling("Fuel pmp")
    assert set(store.fleet().log["component"]) == {"Fuel pump", "Fuel pmp"}


def test_a_typed_value_stands_until_a_file_changes_that_value(store, send):
    send("component,stock|Fuel pump,3", Kind.COMPONENTS)
    store.edit_component("Fuel pump", "stock", 5, seen=3)
    send("component,stock,quantity|Fuel pump,3,2", Kind.COMPONENTS)
    assert stock(store) == {"Fuel pump": 5}
    send("component,stock|Fuel pump,1", Kind.COMPONENTS)
    assert stock(store) == {"Fuel pump": 1}
    store.undo()
    assert stock(store) == {"Fuel pump": 5}


def test_the_second_of_two_edits_from_one_view_is_refused_whole(store):
    store.edit_component("Fuel pump", "stock", 4, seen=float("nan"))
    with pytest.raises(Conflict, match="changed to 4"):
        store.edit(Kind.COMPONENTS, [("Fuel pmp", "stock", 1, None), ("Fuel pump", "stock", 9, None)])
    assert stock(store) == {"Fuel pump": 4}


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("quantity", 0),
        ("stock", 1.5),
        ("nu", -1),
        ("nu", "high"),
        ("lead_time", float("inf")),
        ("law", "gamma"),
    ],
)
def test_an_impossible_value_is_refused(store, field, value):
    with pytest.raises(InputError, match="must be"):
        store.edit_component("Fuel pump", field, value, None)


def test_an_asset_can_be_edited_and_cleared_but_not_retired_before_service(store):
    store.edit(Kind.ASSETS, [("A", "in_service", date(2020, 1, 1), pd.NaT)])
    assert store.fleet().assets["in_service"].tolist() == [pd.Timestamp("2020-01-01")]
    with pytest.raises(InputError, match="retire before"):
        store.edit(Kind.ASSETS, [("A", "retired", date(2019, 1, 1), None)])
    store.edit(Kind.ASSETS, [("A", "in_service", None, pd.Timestamp("2020-01-01"))])
    assert store.fleet().assets.empty


def test_settings_are_compared_before_they_are_set(store):
    store.save_setting("limits", {"gamma": (0.9, 1)}, seen=None)
    with pytest.raises(Conflict):
        store.save_setting("limits", {}, seen=None)
    assert store.settings() == {"limits": {"gamma": [0.9, 1]}}
    store.save_setting("limits", None, seen={"gamma": (0.9, 1)})
    assert store.settings() == {}


def test_the_revision_follows_the_data_and_never_returns(store, send):
    seen = [store.revision()]
    store.edit_component("Fuel pump", "nu", 0.5, None)
    store.save_setting("nu", 0.7, None)
    store.close_review(MONDAY, {})
    send("component,stock|Fuel pump,3", Kind.COMPONENTS)
    store.undo()
    assert store.revision() == seen[0]
    for change in (
        lambda: send(LOG + "|2024-03-01,C,Valve"),
        store.undo,
        lambda: store.edit(Kind.ASSETS, [("A", "group", "North", "")]),
        lambda: store.exclude(store.records().index[:1], "Test"),
        lambda: store.merge_spelling("Fuel pmp", "Fuel pump"),
    ):
        change()
        seen.append(store.revision())
    assert len(set(seen)) == 6


def test_undo_takes_back_only_the_import_that_was_seen(store, send):
    seen = store.imports()[0].id
    send(LOG + "|2024-03-01,C,Valve")
    with pytest.raises(Conflict):
        store.undo(seen)
    assert len(store.fleet().log) == 4


def test_a_closed_review_and_its_actions_outlast_undo(store):
    store.close_review(MONDAY, {"Fuel pump": 2.5})
    store.add_action("action", "rate", "Fuel pump", None, "Check seals", "Workshop", date(2024, 3, 1), MONDAY)
    store.undo()
    with pytest.raises(Conflict):
        store.close_review(MONDAY, {})
    assert [(review.as_of, review.frozen) for review in store.reviews()] == [(MONDAY, {"Fuel pump": 2.5})]
    (action,) = store.actions()
    assert (action.text, action.due, action.finished_at) == ("Check seals", date(2024, 3, 1), None)
    store.finish_action(action.id)
    assert store.actions()[0].finished_at
    with pytest.raises(Conflict):
        store.finish_action(action.id)
