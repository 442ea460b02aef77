import shutil
from pathlib import Path

import pandas as pd
import pytest

import data.reading
from data.merging import merged_fleet
from data.merging.loader import require_one_fleet
from data.merging.records import numbered
from data.model.notes import InputError
from data.model.tables import Kind, conform
from data.reading import SourceFile, read
from data.store import Store
from tests.data.reading.exports import workbook

WEEKS = [
    "asset,installed,removed|A,2023-01-01,|B,2023-01-01,2023-03-01|B,2023-03-01,",
    "asset,installed,removed|A,2023-01-01,2023-09-01|A,2023-09-01,|B,2023-01-01,2023-03-01|B,2023-03-01,",
]


def files(*texts):
    return [SourceFile(f"{number}.csv", text.replace("|", "\n").encode()) for number, text in enumerate(texts)]


@pytest.mark.parametrize("weeks", [WEEKS, WEEKS[::-1]])
def test_overlapping_files_count_each_stay_once(weeks):
    fleet = merged_fleet(read(files(*weeks)))
    assert fleet.log["event"].value_counts().to_dict() == {"failure": 2, "running": 2}
    assert any("overlap" in note.message for note in fleet.notes)


def test_overlapping_sheets_count_each_event_once():
    year = [["date", "asset"], ["2023-01-05", "A"], ["2023-08-05", "B"]]
    assert len(merged_fleet(read([workbook({"Year": year, "Q1": year[:2]})])).log) == 2


def test_files_read_together_give_what_importing_them_gives(store):
    given = files(
        *WEEKS,
        "asset,month,hours flown|A,2023-01,100|A,2023-02,90",
        "asset,month,hours flown|A,2023-02,90|A,2023-03,80",
        "asset,in_service,group|A,2020-01-01,North",
        "asset,in_service,retired|A,2020-01-01,2024-06-01",
    )
    for file in given:
        store.merge([file], read([file]))
    fleet = merged_fleet(read(given))
    assert fleet.usage["meter"].sum() == 270
    for kind in Kind:
        pd.testing.assert_frame_equal(getattr(fleet, kind), getattr(store.fleet(), kind))


def test_logs_in_miles_and_km_are_still_converted():
    fleet = merged_fleet(read(files("miles,event|100,F", "km,event|321.8688,F")))
    assert (fleet.unit, fleet.log["meter"].tolist()) == ("miles", pytest.approx([100, 200]))


def test_the_released_loader_counts_a_repeated_file_once():
    assert len(data.reading.load(files(WEEKS[0], WEEKS[0])).log) == 3


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["asset,in_service|A,2020-01-01"], "no failure log"),
        (["miles,event|100,F", "hours,event|5,F"], "one unit"),
        (["date,asset,event|2024-01-05,A,F", "hours,event|5,F"], "one layout"),
    ],
)
def test_files_that_make_no_fleet_are_found_without_merging(texts, cause):
    with pytest.raises(InputError, match=cause):
        require_one_fleet(read(files(*texts)))


def test_record_numbers_are_those_of_stored_fleets(tmp_path):
    """Exclusions are kept by record number, so they are lost on a new import if the hash changes."""
    old = Store(shutil.copy(Path(__file__).parents[1] / "store/database/version_1.fleet", tmp_path))
    old.undo()
    for spelling in old.spellings():
        old.separate_spelling(spelling)
    stored = old.records()
    rows = conform(Kind.LOG, stored)
    assert numbered(Kind.LOG, rows, pd.Index([])).index.tolist() == stored.index.tolist()
