from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from data.model.asset_status import gone_assets
from data.reading.rows.attributes import asset_attributes
from tests.data.reading.exports import reading, said

TRUCKS = Path(__file__).parents[2] / "cases" / "trucks"


def text_table(path):
    return pd.read_csv(path, dtype="str", keep_default_na=False)


def found(columns, **options):
    cells = pd.DataFrame(columns).astype("str")
    return asset_attributes(cells, cells["asset"], cells.columns.drop("asset"), **options)


def test_the_truck_log_gives_each_truck_the_depot_and_model_of_the_truck_list():
    log, listed = text_table(TRUCKS / "trucks_week1.csv"), text_table(TRUCKS / "truck_list.csv")
    dates = pd.to_datetime(log["Open Date"])
    attributes = asset_attributes(log, log["Unit Number"], log.columns.drop("Unit Number"), dates)
    expected = listed.set_index("Unit Number")[["Depot", "Model"]]
    assert attributes.loc[expected.index].to_dict() == expected.to_dict()


def test_a_list_gives_its_repeated_labels_and_never_prices_dates_or_identifiers():
    columns = {
        "asset": list("ABCD"),
        "Livery": ["red", "red", "blue", "blue"],
        "Year": [2018, 2019, 2020, 2021],
        "Paid": ["$100", "$100", "$200", "$200"],
        "Bought": ["2020-01-01", "2020-01-01", "2021-01-01", "2021-01-01"],
        "Plate": ["X1", "X2", "X3", "X4"],
    }
    assert list(found(columns, is_list=True)) == ["Livery", "Year"]


def test_with_one_row_an_asset_in_a_log_only_the_header_counts():
    assert list(found({"asset": list("ABCD"), "Priority": list("1122"), "Depot": list("NNSS")})) == ["Depot"]


@pytest.mark.parametrize("rows", [60, 30_000])
def test_constancy_finds_an_attribute_under_any_header_and_not_a_code_that_is_merely_common(rows):
    random = np.random.default_rng(1)
    asset = random.integers(0, 10, rows)
    columns = {
        "asset": asset,
        "ZZ1": asset % 3,
        "ZZ2": random.choice(["done", "open"], rows, p=[0.97, 0.03]),
        "Site": random.choice(["road", "shop"], rows),
    }
    assert list(found(columns)) == ["ZZ1"]


def test_an_asset_that_moved_takes_its_latest_depot_whatever_the_order_of_the_rows():
    columns = {"asset": list("AAABBCC"), "Depot": ["", "South", "North", "North", "North", "NORTH", "North"]}
    dates = pd.Series(pd.date_range("2024-01-01", periods=7)[::-1])
    assert found(columns, dates=dates)["Depot"].to_dict() == {"A": "South", "B": "North", "C": "North"}


def test_the_year_of_the_event_is_not_the_year_of_the_asset():
    dates = pd.Series(pd.to_datetime(["2022-05-01", "2023-05-01", "2024-05-01"]))
    assert found({"asset": list("ABC"), "Year": [2022, 2023, 2024]}, dates=dates).empty


def test_a_log_that_names_no_asset_has_no_attributes():
    assert found({"asset": ["", ""], "Depot": ["North", "South"]}).empty


@pytest.mark.parametrize(
    ("header", "here", "gone"),
    [("Status", "Active", "Sold at auction"), ("Is active", "yes", "no"), ("Disposed flag", "N", "Y")],
)
def test_a_status_without_a_date_marks_the_asset_as_gone(header, here, gone):
    listed = f"asset,in_service,{header}\nA,2023-01-01,{here}\nB,2023-01-01,{gone}\nC,2023-01-01,{here}\n"
    assert gone_assets(reading(listed).table.attributes).tolist() == ["B"]
    assert "marks row 3 as out of the fleet" in said(reading(listed, rules="1"))
