import shutil
import sqlite3
from contextlib import closing

import pytest

from data.store.database import connections

LOG = "date,asset,component;2024-01-05,A,Pump;2024-02-12,B,Pump;2024-03-01,B,Pump"


def button(app, label):
    return next(button for button in app.button if button.label == label)


@pytest.fixture
def damaged(keep):
    store = keep(log=LOG)
    store.save_setting("nu", 0.7, None)
    store.path.write_bytes(store.path.read_bytes().replace(b"nu0.7", b"nu0.6"))
    return store


def test_a_damaged_fleet_shows_its_repair_in_place_of_figures(damaged, visit):
    app = visit(fleet=damaged.key)
    assert "the settings" in app.markdown[0].value
    assert not button(app, "Repair this fleet").click().run().exception
    assert ("Nothing was lost" in app.success[0].value, damaged.settings()) == (True, {"nu": 0.7})


def test_the_only_fleet_can_be_set_aside_when_it_is_damaged(damaged, visit, library):
    app = button(visit(), "Set this fleet aside").click().run()
    assert (library.fleets(), bool(app.title), bool(app.exception)) == ([], True, False)


def test_a_backup_opens_as_another_fleet(keep, visit, library):
    app = visit("data/page", {"data tab": "Fleets"}, fleet=keep(log=LOG).key)
    button(app, "Open as another fleet").click()
    app.session_state["data tab"] = "Fleets"
    assert not app.run().exception
    assert len(library.open("depot-2").fleet().log) == 3


def test_damaged_and_locked_fleets_leave_the_pages_of_another_alone(damaged, keep, visit, library, cases, monkeypatch):
    sound, locked = keep(log=LOG), keep(log=LOG)
    shutil.copy(cases / "store/damaged_name.fleet", library.folder)
    monkeypatch.setattr(connections, "BUSY_TIMEOUT_SECONDS", 0)  # waiting for the lock would lose its fleet's name
    with closing(sqlite3.connect(locked.path)) as db:
        db.execute("BEGIN EXCLUSIVE")
        app = visit(fleet=sound.key)
    assert not app.error
    assert app.selectbox[0].options == ["damaged_name", "Depot", "Depot 2", "Depot 3"]
