import pytest

from data.merging import load
from data.model.notes import InputError
from data.model.tables import Kind
from data.templates import TEMPLATES
from tests.data.reading.exports import reading, said, text_file

LOG = "date,asset,component,{}\n2025-01-05,A,Pump,100\n"


def usage(unit):
    return text_file(f"asset,date,{unit}\nA,2025-01-31,1609.344\n", "usage.csv")


def test_usage_is_converted_to_the_logs_unit():
    fleet = load([usage("km"), text_file(LOG.format("miles"))])
    assert (fleet.unit, fleet.usage["meter"].tolist()) == ("miles", [pytest.approx(1000)])
    assert "km of usage.csv were converted to miles" in said(fleet)


def test_a_meter_without_a_unit_takes_that_of_the_other_table():
    assert load([text_file(LOG.format("odometer")), usage("km")]).unit == "km"


@pytest.mark.parametrize("unit", ["cycles", "days"])
def test_units_that_cannot_be_converted_are_refused(unit):
    with pytest.raises(InputError, match=f"usage.csv counts in {unit}.*hours"):
        load([text_file(LOG.format("hours")), usage(unit)])


def test_a_datasheet_in_hours_is_not_read_as_days():
    fleet = load([text_file("date,asset,component\n2025-01-05,A,Pump\n"), text_file("component,MTBF (h)\nPump,9000\n")])
    assert (fleet.unit, fleet.components["datasheet_mtbf"].count()) == (None, 0)
    assert "gives MTBF in hours" in said(fleet)


def test_logs_of_two_layouts_are_refused():
    with pytest.raises(InputError, match=r"a.csv holds dated events and b.csv holds life table"):
        load([text_file(LOG.format("hours"), "a.csv"), text_file("hours\n5\n", "b.csv")])


def test_a_log_is_needed():
    with pytest.raises(InputError, match=r"no failure log. usage.csv was read as usage"):
        load([usage("km")])


def test_spellings_become_one_and_near_matches_are_only_suggested():
    log = "asset,part,km\nbus 1,FUEL PUMP ,1\nBus 1,Fuel pump,2\nBus 1,Fuel pump,3\nBus 1,Fuel-pumps,4\n"
    fleet = load([text_file(log), text_file("component,quantity\nfuel  pump,2\n")])
    assert fleet.log["component"].tolist() == ["Fuel pump"] * 3 + ["Fuel-pumps"]
    assert (set(fleet.log["asset"]), fleet.components["component"].tolist()) == ({"Bus 1"}, ["Fuel pump"])
    assert "Fuel pump and Fuel-pumps" in said(fleet)


def test_the_later_of_two_rows_for_one_asset_is_used_with_a_warning():
    assets = text_file("asset,in_service\nA,2020-01-05\nA,2021-01-05\n", "assets.csv")
    fleet = load([text_file(LOG.format("hours")), assets])
    assert fleet.assets["in_service"].dt.year.tolist() == [2021]
    assert "assets.csv: row 2 differs" in said(fleet)


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.form)
def test_each_template_reads_as_what_it_is_for(template):
    found = reading(text_file(template.csv, template.file_name))
    assert template.form == (found.table.kind if isinstance(template.form, Kind) else found.table.layout)
    assert (found.notes, len(found.table.rows)) == ((), template.csv.count("\n") - 1)
