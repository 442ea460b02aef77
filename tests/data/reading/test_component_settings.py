import pytest

from data.model.tables import Kind
from data.reading import SourceFile, read

LOG = "date,asset,component;2024-01-10,A,Pump;2024-03-20,B,Pump"


def settings(analysis_of, components, **tables):
    table = analysis_of(log=LOG, parts=components, **tables).components_table
    return table.select_dtypes("number").drop(columns="row").iloc[0].dropna().to_dict()


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("component,on_order,order_interval;Pump,2,7", {"on_order": 2, "order_interval": 7}),
        ("Component,Unit price (EUR);Pump,120.5", {"price": 120.5}),
        ("Component,Repair time (weeks),Repaired %;Pump,2,80", {"repair_time": 14, "repair_percent": 80}),
        (
            "component,change_days,failure_cost,downtime;Pump,600,9,3",
            {"change_days": 600, "failure_cost": 9, "downtime": 3},
        ),
        ("Component,Stock,Replace every (years);Pump,1,2", {"stock": 1, "change_days": 730.5}),
    ],
)
def test_a_components_settings_are_read_in_their_own_units(analysis_of, table, expected):
    assert settings(analysis_of, table) == expected


def test_a_change_interval_takes_the_unit_of_the_fleets_meter(analysis_of):
    usage = "asset,date,km;A,2024-01-01,0;A,2024-04-01,9000;B,2024-01-01,0;B,2024-04-01,8000"
    found = settings(analysis_of, "Component,Change interval (miles);Pump,1000", usage=usage)
    assert found == {"change_interval": pytest.approx(1609.344)}


def test_an_interval_in_hours_is_not_taken_for_days(analysis_of):
    analysis = analysis_of(log=LOG, parts="Component,Change interval (hours);Pump,1000")
    assert analysis.components["Pump"].schedule is None
    assert any("change interval in hours" in note.message for note in analysis.notes)


def test_a_life_table_with_a_price_stays_a_log():
    (reading,) = read([SourceFile("lives.csv", b"component,hours,price\nPump,100,5\nFan,250,9\n")])
    assert reading.table.kind is Kind.LOG
