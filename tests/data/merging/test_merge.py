from dataclasses import replace

import pandas as pd
import pytest

from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import SourceFile, read

DATED = "date,asset,component,cost|"
STAYS = "asset,component,installed,removed,event,hours|"
LIVES = "component,hours,event,count|"


def column(store, name):
    return store.fleet().log[name].tolist()


def warnings(store):
    return " ".join(note.message for note in store.fleet().notes if note.level == "warning")


def test_equal_rows_are_a_multiset(store, send):
    row = "2024-01-05,A,Pump,10|"
    assert [send(DATED + row * n) for n in (2, 2, 1, 3)] == [(2, 0, 0), (0, 0, 2), (0, 0, 1), (1, 0, 2)]
    assert len(store.fleet().log) == 3


def test_case_and_spacing_do_not_duplicate(store, send):
    send(DATED + "2024-01-05,Bus 1,Fuel pump,10")
    assert send(DATED + "2024-01-05,BUS 1,FUEL  PUMP,10|2024-01-09,bus 1,fuel pump,5") == (1, 0, 1)
    assert (column(store, "asset"), column(store, "component")) == (["Bus 1"] * 2, ["Fuel pump"] * 2)


def test_a_known_id_updates_its_record(store, send):
    send("id,date,asset,component,cost|W1,2024-01-05,A,Pump,10|W2,2024-01-06,A,Pump,20")
    assert send("id,date,asset,component,cost|W1,2024-01-04,A,Valve,|W3,2024-01-06,A,Pump,20") == (1, 1, 0)
    assert column(store, "component") == ["Valve", "Pump", "Pump"]
    assert column(store, "cost") == [10, 20, 20]
    assert "ids W1 changed both" in warnings(store)


def test_lines_of_one_work_order_stay_apart(store, send):
    send("id,date,asset,component,cost|W1,2024-01-05,A,Pump,1|W1,2024-01-05,A,Valve,2")
    assert send("id,date,asset,component,cost|W1,2024-01-05,A,Valve,3|W1,2024-01-05,A,Pump,1") == (0, 1, 1)
    assert column(store, "cost") == [1, 3]


def test_ids_that_count_from_one_in_each_export_overwrite_nothing(store, send):
    send("id,date,asset|1,2024-01-01,A|2,2024-01-02,B|3,2024-01-03,C")
    assert send("id,date,asset|1,2024-01-03,C|2,2024-01-04,D|3,2024-01-05,E") == (2, 0, 1)
    assert column(store, "asset") == list("ABCDE")
    assert "ids" in warnings(store)


def test_an_export_with_more_or_fewer_columns_is_the_same_records(store, send):
    send("date,asset,component|2024-01-05,A,Pump")
    assert send("id,date,asset,component,cost|W1,2024-01-05,A,Pump,10") == (0, 1, 0)
    assert send("date,asset,component|2024-01-05,A,Pump") == (0, 0, 1)
    assert column(store, "cost") == [10]


def test_a_cost_corrected_inside_the_overlap_is_an_update(store, send):
    log = DATED + "2024-01-01,A,Pump,1|2024-01-05,A,Pump,{}|2024-01-09,A,Pump,3"
    send(log.format(2))
    assert send(log.format(250)) == (0, 1, 2)
    assert column(store, "cost") == [1, 250, 3]


def test_an_export_cut_between_two_like_events_loses_neither(store, send):
    send(DATED + "2024-01-01,A,Pump,1|2024-01-05,A,Pump,2")
    assert send(DATED + "2024-01-05,A,Pump,3|2024-01-09,A,Pump,4") == (2, 0, 0)
    assert "Both were kept" in warnings(store)


def test_a_later_file_closes_a_stay_and_an_older_one_never_reopens_it(store, send):
    older = STAYS + "A,Pump,2024-01-01,,running,100"
    send(older)
    assert send(STAYS + "A,Pump,2024-01-01,2024-03-01,failure,|A,Pump,2024-03-01,,running,5") == (1, 1, 0)
    assert send(older) == (0, 0, 1)
    assert column(store, "event") == ["failure", "running"]
    assert pd.isna(column(store, "meter")[0])  # 100 hours was not its whole life


@pytest.mark.parametrize("log", [STAYS + "A,Pump,2024-01-01,,running,{}", "asset,hours,event|A,50,failure|A,{},end"])
def test_a_running_meter_only_grows(store, send, log):
    assert [send(log.format(hours))[1] for hours in (100, 180, 140)] == [0, 1, 0]
    assert column(store, "meter")[-1] == 180
    assert len(store.fleet().log) == log.count("|")


@pytest.mark.parametrize("order", [(0, 1), (1, 0), (0, 1, 0, 1)])
def test_the_later_life_table_replaces_the_running_lives(store, send, order):
    weeks = [
        LIVES + "Pump,40,failure,1|Pump,50,running,4|Pump,70,running,3|Pump,75,running,2",
        LIVES + "Pump,40,failure,2|Pump,90,running,8",
    ]
    for week in order:
        send(weeks[week])
    assert sorted(zip(column(store, "meter"), column(store, "count"), strict=True)) == [(40, 2), (90, 8)]


def test_a_life_table_of_other_units_is_added_with_a_warning(store, send):
    send(LIVES + "Pump,40,failure,1|Pump,50,running,4")
    assert send(LIVES + "Pump,45,failure,1|Pump,60,running,9") == (2, 0, 0)
    assert "further units" in warnings(store)


def test_failures_and_survivors_may_come_in_two_life_tables(store, send):
    send(LIVES + "Pump,400,failure,5")
    assert send(LIVES + "Pump,50,running,4") == (1, 0, 0)


def test_usage_is_keyed_by_asset_and_date(store, send):
    send(DATED + "2024-01-05,A,Pump,10")
    send("asset,date,hours|A,2024-01-31,100|B,2024-01-31,70", Kind.USAGE)
    assert send("asset,date,hours|A,2024-01-31,110|A,2024-02-29,200", Kind.USAGE) == (1, 1, 0)
    assert sorted(store.fleet().usage["meter"]) == [70, 110, 200]


def test_a_blank_erases_nothing_known_of_an_asset(store, send):
    send(DATED + "2024-01-05,A,Pump,10")
    send("asset,in_service,group|A,2020-01-01,North", Kind.ASSETS)
    assert send("asset,in_service,retired|A,2020-01-01,2024-06-01", Kind.ASSETS) == (0, 1, 0)
    asset = store.fleet().assets.iloc[0]
    assert (asset["group"], asset["retired"]) == ("North", pd.Timestamp("2024-06-01"))


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (STAYS + "A,Pump,2024-01-01,,running,1", "installations.*dated events"),
        ("date,asset,component,miles|2024-02-05,A,Pump,9", "miles.*hours"),
    ],
)
def test_another_layout_or_unit_is_refused(store, send, other, words):
    send("date,asset,component,hours|2024-01-05,A,Pump,10")
    with pytest.raises(InputError, match=words):
        send(other)
    assert len(store.imports()) == 1


def test_usage_that_cannot_be_turned_into_the_logs_unit_is_refused(store, send):
    send("date,asset,component,miles|2024-01-05,A,Pump,10")
    with pytest.raises(InputError, match=r"hours.*miles"):
        send("asset,date,hours|A,2024-01-31,100", Kind.USAGE)
    send("asset,date,km|A,2024-01-31,160.9344", Kind.USAGE)
    assert store.fleet().usage["meter"].tolist() == pytest.approx([100])


def test_a_month_exported_before_its_end_is_completed_not_doubled(store):
    def month(until, hours):
        (reading,) = read([SourceFile("usage.csv", b"asset,date,hours\nA,2024-03-01,1", Kind.USAGE)])
        rows = reading.table.rows.assign(since=pd.Timestamp("2024-03-01"), date=pd.Timestamp(until), meter=hours)
        return [replace(reading, table=replace(reading.table, rows=rows))]

    for until, hours in (("2024-03-15", 70.0), ("2024-03-31", 150.0), ("2024-03-22", 100.0)):
        store.merge([], month(until, hours))
    assert store.records(Kind.USAGE)["meter"].tolist() == [150]


@pytest.mark.parametrize("order", [(0, 1), (1, 0), (0, 1, 0, 1)])
@pytest.mark.parametrize(
    ("role", "text"),
    [
        ("date", "date,asset|2023-03-01{0},A|2023-06-01{0},B"),
        ("date", "id,date,asset|W1,2023-03-01{0},A|W2,2023-06-01{0},B"),
        ("installed", "asset,installed,removed|A,2023-03-01{0},2023-06-01{0}|A,2023-06-01{0},"),
    ],
)
def test_an_export_without_times_is_the_same_records_and_erases_no_time(store, send, order, role, text):
    for number in order:
        send(text.format([" 10:15", ""][number]))
    assert column(store, role) == [pd.Timestamp("2023-03-01 10:15"), pd.Timestamp("2023-06-01 10:15")]


def test_two_times_of_one_day_are_two_events(send):
    send("date,asset|2023-03-01 10:15,A")
    assert send("date,asset|2023-03-01 16:00,A") == (1, 0, 0)
    assert send("date,asset|2023-03-01,A|2023-03-01,A|2023-03-01,A") == (1, 0, 2)


def test_a_lookalike_without_its_time_is_warned_of(store, send):
    send("date,asset,event|2023-03-01 10:15,A,failure")
    assert send("date,asset,event|2023-03-01,A,scheduled") == (1, 0, 0)
    assert "Both were kept" in warnings(store)
