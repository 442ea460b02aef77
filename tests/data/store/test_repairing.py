import random
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from benchmarks.damage import contents, try_damaged
from data.model.notes import InputError
from data.reading import Answers, read
from data.store import Damaged, Library, Store, repair
from data.store.database import backups
from data.store.database.stored_tables import pack, unpack
from tests.data.store.small_log import LOG, column, number

FIXTURES = Path(__file__).with_name("database")


@pytest.fixture
def depot(copy_of_fleet, tmp_path):
    store = copy_of_fleet(LOG, tmp_path)
    store.exclude([number(store, "W2")], "Test entry")
    store.save_setting("nu", 0.7, None)
    store.close_review(date(2024, 3, 31), {"expected": 1.5})
    for task in ("Check the cooling", "Order hoses"):
        store.add_action("action", "", "Pump", None, task, "Workshop", None, date(2024, 3, 31))
    return store


def spoil(path, old, new=None):
    """Change a stored text, or flip a bit in the middle of the value that a query gives."""
    content = bytearray(path.read_bytes())
    if new:
        assert old.encode() in content
        content = content.replace(old.encode(), new.encode())
    else:
        with closing(sqlite3.connect(path)) as db:
            value = db.execute(old).fetchone()[0]
        content[content.index(value[len(value) // 2 :][:24])] ^= 1
    path.write_bytes(content)


def without_backups(store):
    shutil.rmtree(backups.folder_of(store.path))


@pytest.mark.parametrize(
    ("damage", "part"),
    [
        (["SELECT records FROM changes"], "the records"),
        (["SELECT content FROM originals"], "the original files"),
        (["nu0.7", "nu0.6"], "the settings"),
        (['"expected": 1.5', '"expected": 1.7'], "the closed reviews"),
        (["Order hoses", "Order roses"], "the actions"),
        (["Test entry", "Best entry"], "the excluded records"),
        (["reason TEXT", "season TEXT"], "own structure"),
        (["SELECT of_rows FROM checksums WHERE name = 'actions'"], "the actions"),
    ],
)
def test_damage_is_named_blocks_every_use_and_is_repaired_exactly(depot, damage, part):
    before = contents(depot)
    spoil(depot.path, *damage)
    spoilt = depot.path.read_bytes()
    for use in (depot.settings, depot.fleet, depot.export, lambda: depot.save_setting("meter", 5, None)):
        with pytest.raises(Damaged, match=part):
            use()
    result = repair(depot.path)
    assert (result.losses, result.kept.read_bytes(), contents(depot)) == ((), spoilt, before)


def test_a_backup_is_not_overwritten_by_damage_and_a_damaged_one_is_passed_over(depot):
    (today,) = depot.backups()
    shutil.copy2(today.path, today.path.with_name("2020-01-01.fleet"))
    for path in (depot.path, today.path):
        spoil(path, "Order hoses", "Order roses")
    assert not repair(depot.path).losses
    assert depot.actions()[1].text == "Order hoses"


@pytest.mark.parametrize("damage", [["SELECT records FROM changes"], ['"records": 3', '"records": 7']])
def test_without_a_backup_the_original_files_give_the_records_again(depot, damage):
    before = contents(depot)
    without_backups(depot)
    spoil(depot.path, *damage)
    assert (repair(depot.path).losses, contents(depot)) == ((), before)


def test_without_a_backup_a_damaged_action_is_said_to_be_lost_and_the_others_stay(depot):
    without_backups(depot)
    spoil(depot.path, "Order hoses", "Order roses")
    assert "Of the actions, 1 was lost (now reading “action, Pump, Order roses" in repair(depot.path).summary
    assert [action.text for action in depot.actions()] == ["Check the cooling"]


def test_a_lost_original_keeps_its_records_and_returns_with_its_file(depot):
    files = depot.originals(1)
    without_backups(depot)
    spoil(depot.path, "SELECT content FROM originals")
    assert "copy of export.csv was lost" in repair(depot.path).summary
    with pytest.raises(InputError, match="Import that file again"):
        depot.reread(Answers())
    assert column(depot, "cost") == {"W1": 10, "W3": 30}
    depot.merge(files, read(files))
    assert depot.originals(1) == files


@pytest.mark.parametrize("kept", [0, 50, 5000])
def test_a_file_that_was_cut_short_gives_way_to_its_backup(depot, kept):
    before = contents(depot)
    depot.path.write_bytes(depot.path.read_bytes()[:kept])
    with pytest.raises(Damaged):
        Store(depot.path, create=True)  # as a scheduled import does
    assert "was put back" in repair(depot.path).summary
    assert contents(depot) == before


def test_a_file_beyond_repair_is_left_as_it_is(depot):
    without_backups(depot)
    depot.path.write_bytes(spoilt := depot.path.read_bytes()[:5000])
    with pytest.raises(InputError, match="no sound backup"):
        repair(depot.path)
    assert depot.path.read_bytes() == spoilt


@pytest.mark.parametrize("name", ["damaged", "damaged_name", "damaged_silent"])
def test_a_damaged_file_of_version_1_is_not_upgraded_or_brought_back_but_repaired(name, cases, tmp_path):
    path = Path(shutil.copy(cases / f"store/{name}.fleet", tmp_path))
    content, library = path.read_bytes(), Library(tmp_path)
    with pytest.raises(InputError, match=r"copy\.fleet is damaged.*not brought back"):
        library.restore(content, "copy.fleet")
    with pytest.raises(Damaged):
        library.open(library.fleets()[0].key)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (content, [path])
    repair(path)
    (original,) = Store(path).originals(1)
    assert Store(path).fleet().log["asset"].tolist() == read([original])[0].table.rows["asset"].tolist()


@pytest.mark.parametrize("change", [{"cost": {450: 451}}, {"row": {3: 7}}])
def test_an_update_or_row_number_of_version_1_that_its_file_does_not_give_gets_a_warning(tmp_path, change):
    path = shutil.copy(FIXTURES / "version_1.fleet", tmp_path)
    with closing(sqlite3.connect(path)) as db, db:
        rows = unpack(db.execute("SELECT records FROM changes WHERE import = 2").fetchone()[0])
        db.execute("UPDATE changes SET records = ? WHERE import = 2", (pack(rows.replace(change)),))
    assert "records_unconfirmed" in [note.code for note in Store(path).fleet().notes]


def test_bring_back_refuses_a_damaged_copy(depot, tmp_path):
    library = Library(tmp_path / "other")
    with pytest.raises(InputError, match="damaged, in the settings"):
        library.restore(depot.export().replace(b"nu0.7", b"nu0.6"))
    assert library.fleets() == []


def test_the_command_checks_and_repairs(depot, fleetlife):
    assert "as it was saved" in fleetlife("check", "--fleet", depot.path)
    spoil(depot.path, "nu0.7", "nu0.6")
    for command in ("check", "analyze"):
        assert f"fleetlife check --fleet {depot.path} --repair" in fleetlife(
            command, "--fleet", depot.path, refused=True
        )
    result = fleetlife("check", "--fleet", depot.path, "--repair", "--json")
    assert (result["repaired"], result["losses"], len(result["backups"])) == ("the settings", [], 1)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    store = Store(shutil.copy(FIXTURES / "version_3.fleet", tmp_path_factory.mktemp("sound")))
    content = (FIXTURES / "version_3.fleet").read_bytes()
    return content, [place for place, byte in enumerate(content) if byte], contents(store)


@pytest.mark.parametrize("seed", range(12))
def test_a_mutated_fleet_reads_as_before_or_is_refused_and_no_repair_changes_it_unsaid(sound, seed):
    content, in_use, before = sound
    draw = random.Random(seed)
    place, removed = draw.choice(in_use), draw.choice([0, 1, 1, 1, 4, 600])
    mutated = content[:place] + draw.randbytes(removed or 1) + content[place + removed :]
    assert not try_damaged(mutated, before, content if seed % 2 else None).is_fault
