"""Logs that would be misread in silence, each in the form of a public file, and the answer that settles each."""

import pandas as pd
import pytest

from tests.data.reading.exports import csv_file
from tests.data.reading.logs import accepted, answered, log_of, note, warnings

ROWS = range(40)
DAYS = list(pd.date_range("2023-01-02", periods=40).strftime("%Y-%m-%d"))
SIGNS = {
    "every_row_a_failure": {"Action": {"cycle": 32, "replacement": 8}},
    "failures_in_bursts": {"Date": DAYS, "Asset": ["T01"]},
    "failures_evenly_spaced": {"Date": [day for day in DAYS[::7] for _ in range(5)]},
    "asset_may_be_a_group": {"Asset": ["Pump", "Fan"], "Plant tag": [f"K{n}" for n in range(10)], "Cost": list(ROWS)},
    "date_may_be_another": {"Date": ["2023-03-01"] * 19 + ["2023-07-01"] * 21, "Stamp": DAYS, "Asset": list(ROWS)},
    "component_on_one_row": {"Component": [f"Item {n}" for n in ROWS]},
    "component_unused": {"Category": {"Tires": 10, "Brakes": 10, "Engine": 10, "Steering": 10}},
    "maybe_not_failures": {"Work type": ["CM", "PM"], "Planned": {"true": 30, "false": 10}},
}


@pytest.mark.parametrize("code", SIGNS)
def test_a_sign_of_misreading_gives_its_warning(code):
    assert warnings(answered(log_of(SIGNS[code]))) == [code]


def test_columns_that_say_nothing_of_failure_give_no_warning():
    columns = {"Run type": {"Early AM run": 20, "Late PM run": 20}, "Severity": {"Minor": 30, "Major": 10}}
    found = answered(log_of(columns | {"Status changed": ["12/15/2011 3:38:28 PM"]}))
    assert (found.rows.failures, found.questions, warnings(found)) == (40, (), [])


def test_codes_that_were_all_accepted_as_failures_keep_a_warning():
    log = log_of({"Reason": {"01": 9, "08": 7}})
    remedy = note(accepted(log), "every_code_a_failure").remedy
    assert warnings(answered(log, {remedy.topic: remedy.value})) == []


def test_row_numbers_are_not_assets():
    file = csv_file([["fullDate", "ObjectId"], *([day, n + 1] for n, day in enumerate(DAYS[::2]))])
    assert answered(file).understood["column asset"] == "(one)"


def test_a_word_that_most_headers_share_does_not_hide_the_asset():
    headers = [f"Work Order {name}" for name in ("Functional Location", "Created On", "Actual Total Hours", "Type")]
    found = answered(csv_file([headers, *([f"PU{n % 3}", DAYS[n], 9 - n % 4, "CM"] for n in range(9))]))
    assert [found.understood[f"column {role}"] for role in ("asset", "date", "meter")] == [*headers[:2], ""]


def test_a_number_of_failures_at_each_age_is_the_count():
    rows = answered(csv_file([["days", "fail"], [150, 4], [600, 13], [900, 11], [1100, 19]])).table.rows
    assert rows["count"].sum() == 47


def test_a_word_for_survivors_among_failure_modes_is_found():
    file = csv_file([["Kilocycles", "Mode"], [270, "Wearout"], [15, "Surge"], [300, "Suspended"], [40, "Surge"]])
    assert accepted(file).table.rows["event"].tolist() == ["failure", "failure", "running", "failure"]


def test_the_levels_of_a_life_test_are_not_suggested_as_assets():
    file = csv_file([["time", "voltage"], *([age, volts] for volts in (20, 30, 40) for age in (3, 8, 21))])
    assert accepted(file).understood["layout"] == "life_table"


def test_an_empty_event_column_yields_to_a_status():
    file = csv_file([["fail", "time", "status"], ["NA", 440, 1], ["NA", 900, 1], ["NA", 1100, 0]])
    assert answered(file).table.rows["event"].tolist() == ["failure", "failure", "running"]


def test_costs_in_reais_are_added():
    found = answered(log_of({"Custo peças": ["R$ 1.200,50"], "Custo mão de obra": ["R$ 300,00"]}))
    assert found.table.rows["cost"].tolist() == [1500.5]


def test_units_that_share_a_place_are_lives_and_not_one_history():
    rows = [[n % 2, 500 + n * 37 % 101, int(n < 4)] for n in range(20)]
    found = accepted(csv_file([["node", "days", "failed"], *rows]))
    assert (found.understood["layout"], found.rows.failures) == ("life_table", 4)
