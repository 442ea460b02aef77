import pandas as pd
import pytest

from data.merging import merged_fleet
from data.model.tables import Kind
from data.reading import Answers, SourceFile, read

DATED = "date,asset,component,cost|"


def warnings(store):
    return " ".join(note.message for note in store.fleet().notes if note.level == "warning")


def test_importing_a_file_twice_changes_nothing(store, send):
    log = DATED + "2024-01-05,A,Pump,10|2024-02-05,B,Valve,20"
    assert send(log) == (2, 0, 0)
    revision = store.revision()
    assert send(log) == (0, 0, 2)
    assert (store.revision(), len(store.imports())) == (revision, 1)


def test_a_preview_says_what_the_merge_will_do_and_writes_nothing(store, send):
    send("id,date,asset,component|W1,2024-01-05,A,Pump|W2,2024-01-06,A,Pump")
    week = b"id,date,asset,component\nW1,2024-01-05,A,Pump\nW2,2024-01-06,A,Valve\nW3,2024-01-07,B,Pump"
    files, before = [SourceFile("week.csv", week)], store.path.read_bytes()
    preview = store.preview(read(files), files)
    assert (preview.added, preview.updated, preview.unchanged) == (1, 1, 1)
    assert store.path.read_bytes() == before
    assert store.merge(files, read(files)) == preview


def test_an_import_keeps_its_file_rejected_rows_and_answers(store):
    good = "".join(f"2024-01-{day:02},A,Pump\n" for day in range(1, 20))
    file = SourceFile("week.csv", f"date,asset,component\nsoon,B,Pump\n{good}".encode())
    answers = Answers({"": {"date-order": "dmy"}})
    store.merge([file], read([file], answers), answers)
    (past,) = store.imports()
    assert (past.files, past.added, past.rejected) == (("week.csv",), 19, 1)
    assert store.originals(past.id) == [file]
    assert store.rejected(past.id)["row"].tolist() == ["2"]
    assert store.answers() == answers


def test_a_file_that_comes_again_with_another_answer_is_read_again(store):
    files = [SourceFile("week.csv", b"date,asset,component\n03/04/2024,A,Pump")]
    for order in ("mdy", "dmy"):
        store.merge(files, read(files, Answers({"": {"date-order": order}})))
    assert store.fleet().log["date"].astype(str).tolist() == ["2024-04-03"]
    assert len(store.imports()) == 1


def test_a_datasheet_mtbf_is_never_read_in_another_unit(store, send):
    send("date,asset,component,hours|2024-01-05,A,Pump,10|2024-01-06,A,Valve,20")
    send("component,mtbf_hours|Pump,5000", Kind.COMPONENTS)
    store.edit_component("Valve", "datasheet_mtbf", 300, None)  # days, as the fleet has no usage yet
    assert store.components().set_index("component")["datasheet_mtbf"].dropna().to_dict() == {"Valve": 300}
    assert "not used" in warnings(store)
    send("asset,date,hours|A,2024-01-31,100", Kind.USAGE)
    assert store.components().set_index("component")["datasheet_mtbf"].dropna().to_dict() == {"Pump": 5000}


@pytest.mark.parametrize(
    "pattern", ["buses/*.csv", "excavators/*.csv", "textbook/bearing_cage.csv", "textbook/valve_seats.csv"]
)
def test_a_real_fleet_comes_out_of_the_store_as_it_was_read(store, fleets, pattern):
    files = [SourceFile.from_path(path) for path in sorted(fleets.glob(pattern))]
    readings = read(files)
    store.merge(files, readings)
    again = store.preview(readings)
    assert (again.added, again.updated) == (0, 0)
    stored, direct = store.fleet(), merged_fleet(readings)
    assert (stored.layout, stored.unit, set(stored.notes)) == (direct.layout, direct.unit, set(direct.notes))
    for kind in Kind:
        pd.testing.assert_frame_equal(getattr(stored, kind), getattr(direct, kind))


def test_the_warnings_of_many_imports_do_not_pile_up(store, send):
    for day in range(10, 14):
        good = "".join(f"|2024-01-{day},{asset},Pump" for asset in "ABCDEFGHIJ")
        send(f"date,asset,component{good}|soon {day},A,Pump")
    (warning,) = [note for note in store.fleet().notes if note.level == "warning"]
    assert "3 other imports" in warning.message
