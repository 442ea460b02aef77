"""The .fleet files here hold invented data and are never regenerated: every later fleetlife must read them."""

import os
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from data.model.notes import InputError
from data.model.row_count import RowCount
from data.reading import Answers, SourceFile, learned, read
from data.store import Library, Store
from data.store.database import schema


@pytest.fixture
def old_file(tmp_path):
    return Path(shutil.copy(Path(__file__).with_name("version_1.fleet"), tmp_path))


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(statement).fetchall()


def test_version_1_is_read_whole(old_file):
    store = Store(old_file)
    fleet = store.fleet()
    assert (store.name, fleet.layout, fleet.unit) == ("Harbour cranes", "dated_events", "hours")
    assert fleet.log[["id", "component", "cost"]].to_numpy().tolist() == [
        ["W1", "Hoist motor", 900],
        ["W2", "Hoist motor", 450],
        ["W4", "Brake", 80],
    ]
    assert fleet.usage["meter"].tolist() == [1200, 950]
    assert fleet.assets["group"].tolist() == ["Quay", "Yard"]
    assert fleet.components[["quantity", "stock"]].to_numpy().tolist() == [[2, 3]]
    assert store.records()["excluded"].tolist() == ["", "", "Test entry", ""]
    assert store.settings() == {"nu": 0.7, "late_log": "warn"}
    assert store.answers().scopes[""] == {"date-order": "dmy"}
    assert store.reviews()[0].frozen == {"expected": 1.5}
    assert store.actions()[0].due == date(2024, 4, 15)


def test_version_1_merges_and_undoes(old_file):
    store = Store(old_file)
    latest = store.originals(store.imports()[0].id)
    assert store.preview(read(latest)).unchanged == 2
    store.undo()
    assert store.fleet().log["cost"].tolist() == [900, 400]


def test_version_2_is_read_whole(tmp_path):
    store = Store(shutil.copy(Path(__file__).with_name("version_2.fleet"), tmp_path))
    for _ in range(2):
        fleet = store.fleet()
        assert fleet.log[["id", "asset", "cost"]].to_numpy().tolist() == [
            ["W1", "C1", 130],
            ["W2", "C1", 55],
            ["W5", "C2", 9],
        ]
        assert fleet.attributes["Model"].to_dict() == {"C1": "K7", "C2": "K9"}
        assert (fleet.outside_log.joined, fleet.outside_log.read) == (1, 5)
        store.reread(Answers())


def test_version_3_is_read_whole(tmp_path):
    store = Store(shutil.copy(Path(__file__).with_name("version_3.fleet"), tmp_path))
    fleet = store.fleet()
    assert fleet.log[["id", "asset", "component", "cost"]].to_numpy().tolist() == [
        ["W1", "C1", "Hoist motor", 130],
        ["W2", "C1", "Hoist motor", 450],
        ["W4", "C2", "Bremse ü", 85],
    ]
    assert fleet.attributes["Model"].to_dict() == {"C1": "K7", "C2": "K9"}
    assert fleet.components[["component", "stock"]].to_numpy().tolist() == [["Hoist motor", 3]]
    assert (store.settings(), store.reviews()[0].frozen) == ({"nu": 0.7}, {"expected": 1.5})
    assert [(action.text, action.done_on) for action in store.actions()] == [("Check the cooling", date(2024, 4, 2))]
    assert store.rejected(1)["row"].tolist() == ["6"]


def test_the_file_is_copied_before_it_is_upgraded(old_file):
    tables = "SELECT sql FROM sqlite_master UNION ALL SELECT answers FROM imports"
    before = execute(old_file, tables)
    Store(old_file)
    (copy,) = (old_file.parent / "backups" / old_file.name).glob("format 1 *")
    assert (execute(copy, "PRAGMA user_version"), execute(copy, tables)) == ([(1,)], before)
    assert len(Library(old_file.parent).fleets()) == 1


def test_a_read_only_version_1_file_opens_and_stays_as_it_is(old_file, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # permissions do not bind an administrator
    content = old_file.read_bytes()
    assert len(Store(old_file).fleet().log) == 3
    with pytest.raises(InputError, match="read-only"):
        Store(old_file).undo()
    assert (old_file.read_bytes(), list(old_file.parent.iterdir())) == (content, [old_file])


def test_version_1_is_read_again_with_its_corrections(old_file):
    store = Store(old_file)
    outcome = store.reread(Answers({"": {"rules": ""}}))
    assert (outcome.added, outcome.updated, outcome.removed) == (0, 0, 0)
    assert store.records()["excluded"].tolist() == ["", "", "Test entry", ""]


def test_the_trucks_keep_their_reading_until_their_user_changes_it(cases, tmp_path):
    store = Store(shutil.copy(Path(__file__).with_name("trucks_v1.fleet"), tmp_path))
    fleet = store.fleet()
    rows = RowCount.of(fleet.log) + fleet.outside_log
    assert (len(fleet.log), rows.failures, rows.read) == (4048 + 19 + 17, 2102, 4188 + 5 + 134 + 136)
    assert "T 137" in set(fleet.log["asset"])
    assert [(str(r.as_of), r.frozen["plan"]["high"]) for r in store.reviews()] == [
        ("2026-12-06", 15),
        ("2026-12-12", 14),
    ]
    assert [(a.topic, a.owner, str(a.due), bool(a.finished_at)) for a in store.actions()] == [
        ("rate:Charging System", "Workshop", "2027-01-04", True)
    ]
    assert not any("--" in note.message for past in store.imports() for note in past.notes)

    files = [SourceFile.from_path(cases / "trucks/trucks_week3.csv")]
    readings = read(files, store.answers())
    outcome = store.merge(files, readings, learned(readings))
    assert (outcome.added, outcome.updated, outcome.reread) == (0, 0, False)

    readings = read(files, store.answers() | Answers({"": {"rules": ""}}))
    assert store.merge(files, readings, learned(readings)).reread
    fleet = store.fleet()
    assert fleet.log.loc[fleet.log["event"].eq("failure"), "id"].is_unique
    assert (RowCount.of(fleet.log) + fleet.outside_log).read == rows.read
    assert fleet.components.set_index("component").loc["Charging System", "stock"] == 4
    assert (len(store.imports()), len(store.reviews()), len(store.actions())) == (5, 2, 1)


def test_the_trucks_give_the_forecast_of_the_release_that_stored_them(fleetlife, tmp_path):
    result = fleetlife(
        "analyze", "--fleet", shutil.copy(Path(__file__).with_name("trucks_v1.fleet"), tmp_path), "--json"
    )
    # λ follows from the records alone. The plan's method has changed since, so it need only be near.
    assert sum(item["lambda"]["expected"] for item in result["components"]) == pytest.approx(93.813736, rel=1e-6)
    assert result["plan"]["expected"] == pytest.approx(96.56, rel=0.1)


def test_an_older_file_is_upgraded_in_one_transaction(old_file, monkeypatch):
    def add_table(db):
        db.execute("CREATE TABLE later (x)")

    def fail(db):
        raise MemoryError

    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, add_table, fail])
    with pytest.raises(MemoryError):
        Store(old_file)
    assert execute(old_file, "PRAGMA user_version") == [(1,)]
    schema.STEPS.pop()
    Store(old_file)
    assert execute(old_file, "PRAGMA user_version") == [(len(schema.STEPS),)]


def test_a_newer_file_is_listed_but_refused(old_file):
    execute(old_file, "PRAGMA user_version = 99")
    library = Library(old_file.parent)
    with pytest.raises(InputError, match=r"newer fleetlife.*Upgrade"):
        library.open(library.fleets()[0].key)


def test_a_foreign_file_is_refused_and_left_alone(tmp_path):
    execute(tmp_path / "other.db", "CREATE TABLE orders (x)")
    (tmp_path / "log.csv").write_text("date,asset\n" * 50)
    (tmp_path / "one byte").write_text("x")
    for path in tmp_path.iterdir():
        content = path.read_bytes()
        with pytest.raises(InputError, match="not a fleetlife fleet"):
            Store(path, create=True)
        assert path.read_bytes() == content


def test_opening_creates_nothing(tmp_path):
    with pytest.raises(InputError, match="Cannot open"):
        Store(tmp_path / "typo.fleet")
    assert list(tmp_path.iterdir()) == []
