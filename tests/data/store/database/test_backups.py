import os
from datetime import date, timedelta

from data.store import Library, Store
from data.store.database import backups


def test_each_of_the_last_five_days_with_a_change_keeps_its_last_state(store, monkeypatch):
    class Calendar(date):
        @classmethod
        def today(cls):
            return date(2025, 1, 1) + timedelta(days=change // 2 * 7)

    monkeypatch.setattr(backups, "date", Calendar)
    for change in range(14):
        store.save_setting("change", change, store.settings().get("change"))
    assert sorted(Store(one.path).settings()["change"] for one in store.backups()) == [5, 7, 9, 11, 13]


def test_a_large_fleet_is_copied_after_each_import_but_not_after_each_click(store, send, monkeypatch):
    monkeypatch.setattr(backups, "_LARGE_BYTES", 0)
    for value in (1, 2):
        store.save_setting("x", value, store.settings().get("x"))
    (today,) = store.backups()
    assert Store(today.path).settings() == {"x": 1}
    send("date,asset,component|2024-01-05,A,Pump")
    assert not Store(today.path).is_empty
    os.utime(today.path, (0, 0))
    store.save_setting("x", 3, 2)
    assert Store(today.path).settings() == {"x": 3}


def test_a_change_is_saved_where_no_backup_can_be(store):
    (store.path.parent / "backups").write_text("in the way")
    store.save_setting("x", 1, None)
    assert (store.settings(), store.backups()) == ({"x": 1}, [])


def test_backups_go_with_a_deleted_fleet_and_not_to_the_next_of_its_name(tmp_path):
    library = Library(tmp_path)
    library.create("Buses").save_setting("x", 1, None)
    deleted = library.delete("buses")
    assert (len(Store(deleted).backups()), library.create("Buses").backups()) == (1, [])
