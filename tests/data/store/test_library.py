import re
from pathlib import PureWindowsPath

import pytest

from data.model import paths
from data.model.notes import InputError
from data.store import Conflict, Library, Store
from data.store.database.connections import address


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


def names(library):
    return [entry.name for entry in library.fleets()]


def test_a_fleet_keeps_its_key_when_renamed(library):
    key = library.create("City buses").key
    library.rename(key, "Coaches", seen="City buses")
    assert (key, library.open(key).name) == ("city-buses", "Coaches")
    with pytest.raises(Conflict):
        library.rename(key, "Trams", seen="City buses")


def test_every_name_gets_a_file_of_its_own_inside_the_folder(library, tmp_path):
    stores = [library.create(name) for name in ("../up", "up", "Автобусы", "Трамваи")]
    assert len({store.key for store in stores}) == 4
    assert {store.path.parent for store in stores} == {tmp_path}
    with pytest.raises(InputError, match="already"):
        library.create("UP ")


def test_a_key_never_leads_out_of_the_folder(tmp_path):
    outside = Store(tmp_path / "other.fleet", create=True)
    library = Library(tmp_path / "inner")
    library.create("Buses")
    for key in ("../other", "../other.fleet", str(outside.path), "", "*"):
        with pytest.raises(InputError, match="no such fleet"):
            library.open(key)


def test_a_fleet_shows_whatever_its_file_is_called(library, tmp_path):
    for name in ("north.db", "north", "north.fleet", "Süd #1?.sqlite"):
        Store(tmp_path / name, create=True)
    (tmp_path / "notes.txt").write_text("not a fleet")
    entries = library.fleets()
    assert len({library.open(entry.key).path for entry in entries}) == len(entries) == 4
    assert all(re.fullmatch(r"[a-z0-9_-]+", entry.key) for entry in entries)


def test_an_export_comes_back_as_a_fleet_of_its_own(library, store, send):
    send("date,asset,component|2024-01-05,A,Pump")
    copy = library.restore(library.export(store.key))
    assert names(library) == ["depot", "depot 2"]
    assert copy.records().equals(store.records())
    assert copy.revision() != store.revision()


@pytest.mark.parametrize("content", [b"", b"date,asset\n" * 50])
def test_only_a_fleet_can_be_brought_back(library, tmp_path, content):
    with pytest.raises(InputError, match=r"log\.csv is not a fleetlife fleet"):
        library.restore(content, "log.csv")
    assert list(tmp_path.iterdir()) == []


def test_a_deleted_fleet_is_out_of_reach_but_can_be_brought_back(library):
    store = library.create("Buses")
    kept = library.delete(store.key)
    with pytest.raises(InputError):
        store.save_setting("nu", 0.5, None)
    assert names(library) == []
    assert library.restore(kept.read_bytes()).name == "Buses"


@pytest.mark.parametrize("name", ["Aux", "con", "NUL", "Com1"])
def test_a_fleet_may_have_a_name_that_windows_keeps_for_a_device(library, name):
    store = library.create(name)
    assert (library.open(store.key).name, store.path.name) == (name, f"{name.lower()}-fleet.fleet")


def test_on_windows_a_fleet_file_named_for_a_device_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(paths, "WINDOWS", True)
    with pytest.raises(InputError, match="for a device"):
        Store(tmp_path / "Aux.fleet", create=True)


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"\\server\share\a b#1.fleet", "file:////server/share/a%20b%231.fleet"),
        (r"C:\Fleets\a.fleet", "file:///C:/Fleets/a.fleet"),
    ],
)
def test_a_windows_path_becomes_a_uri_without_a_host_as_sqlite_requires(path, uri):
    assert address(PureWindowsPath(path)) == uri
