"""Dates, durations and money as databases and other countries write them."""

from pathlib import Path

import pandas as pd
import pytest

from data.reading import SourceFile
from data.reading.parsing.dates import parse_dates, share_of_dates
from data.reading.parsing.numbers import Numbers
from data.reading.questions.context import ReadContext
from tests.data.reading.exports import reading, rows

CASES = Path(__file__).parents[2] / "cases" / "reading"
QUARTER_PAST_THREE = [
    "19-JAN-23 03.15.00.000000 PM",
    "19-JAN-23 03.15.00.000000000 PM AMERICA/NEW_YORK",
    "19-JAN-23 03.15.00,000000 PM +01:00",
    "2023-01-19-15.15.00.000000",
    "2023 Jan 19 03:15:00 PM",
    "2023/01/19 15:15:00+00",
    "2023-01-19 15:15:00 +0000 UTC",
    "2023-01-19T15:15:00+01:00[Europe/Paris]",
    "19/01/2023 03:15:00 p. m.",
    "19/01/2023 3:15\u202fp.\u00a0m.",
    "19/01/2023 - 15:15",
    "19/01/2023 15h15",
    "19.1.2023 klo 15.15",
    "Do, 19.01.2023 15:15 Uhr",
    "jueves, 19 de enero de 2023 15:15",
    "19 de janeiro de 2023 às 15:15",
    "19-gen-2023 15:15",
    "19JAN2023:15:15:00",
    "19/Jan/2023:15:15:00 +0100",
    "Jan 19 2023  3:15:00:000PM",
    "Thu Jan 19 15:15:00 UTC 2023",
    "Thu Jan 19 2023 15:15:00 GMT+0100 (Central European Standard Time)",
    "1/19/2023 3:15 PM ET",
    "1/19/2023 1515",
    "15:15 19/01/2023",
    "2023/1/19 下午3:15:00",
    "2023. 1. 19. 오후 3:15",
    '="2023-01-19 15:15"',
    "202301191515",
    "20230119 151500",
    "1674141300000",
    "1674141300000.0",
    "1674141300000000000",
    "/Date(1674141300000)/",
]


def dates(*cells, **answers):
    return parse_dates({"date": pd.Series(cells, dtype="str")}, ReadContext("a.csv", answers))["date"]


def numbers(*cells, mark="point", unit=None):
    return Numbers(pd.Series(cells, dtype="str")).values(mark, unit, unit)["value"].tolist()


def test_one_moment_in_every_form():
    read = dict(zip(QUARTER_PAST_THREE, dates(*QUARTER_PAST_THREE, **{"date-order": "dmy"})["value"], strict=True))
    month_first = [cell for cell in read if cell.startswith("1/")]
    read.update(zip(month_first, dates(*month_first)["value"], strict=True))
    assert read == dict.fromkeys(QUARTER_PAST_THREE, pd.Timestamp("2023-01-19 15:15"))


def test_whole_hours_and_unix_time_before_2001():
    assert dates("1/19/2023 3 PM", "946684800000", "946684800")["value"].tolist() == [
        pd.Timestamp("2023-01-19 15:00"),
        pd.Timestamp("2000-01-01"),
        pd.Timestamp("2000-01-01"),
    ]


def test_what_only_looks_like_a_date_stays_unreadable():
    cells = ["638097381000000000", "before 19.01.2023", "19.01.2023 25.00", "out of service", "2023-W03", "1.67E+12"]
    assert dates(*cells)["unreadable"].all()
    assert share_of_dates(pd.Series(["4100", "12.50", "1674141300", "1.2.3.4", "T-137", "2h 30m"])) == 0


def test_zeros_from_sap_are_no_date():
    found = dates("00.00.0000", "0000-00-00 00:00:00", "00000000")
    assert found["value"].isna().all() and not found["unreadable"].any()


def test_spanish_afternoons():
    log = rows(SourceFile.from_path(CASES / "spanish_pm.csv"))
    assert log["date"].tolist() == list(pd.date_range("2024-01-15 15:15", periods=12, freq="20D"))


def test_a_shop_systems_dates_with_the_year_first_and_a_named_month():
    cells = pd.read_csv(CASES / "13_shop_headers.csv")["CREATE_DATE"]
    assert dates(*cells)["value"].tolist() == list(pd.to_datetime(cells, format="%Y %b %d %I:%M:%S %p"))


def test_a_stored_fleet_reads_no_form_that_it_left_out():
    assert dates("19/01/2023 03:15:00 p. m.", rules="1")["unreadable"].all()
    assert reading("date,asset,downtime\n2023-01-19,A,2h 30m\n", rules="1").table.rows["downtime"].isna().all()


def test_placeholder_dates_in_a_list_cost_no_asset():
    assets = rows("asset,in_service,retired\nA,2020-01-01,2999-12-31\nB,1900-01-01,\nC,2020-01-01,1899-12-30\n")
    assert assets["retired"].isna().all()
    assert assets["in_service"].isna().tolist() == [False, True, False]


def test_durations():
    hours = {
        "0 days 00:10:00": 1 / 6,
        "1 day, 2:30:00": 26.5,
        "2 days 00:00:00.400000": 48,
        "1.02:30:00": 26.5,
        "+01 02:30:00.000000": 26.5,
        "1d 02:30": 26.5,
        "PT2H30M": 2.5,
        "PT45M": 0.75,
        "PT1.5H": 1.5,
        "P1DT12H": 36,
        "P2D": 48,
        "P1W": 168,
        "2h 30m": 2.5,
        "2h30": 2.5,
        "1d 4h": 28,
        "2 hours and 15 minutes": 2.25,
        "45m": 0.75,
        "3": 3,
    }
    assert dict(zip(hours, numbers(*hours, unit="hours"), strict=True)) == pytest.approx(hours)


def test_months_metres_and_negative_spans_are_no_durations():
    assert pd.isna(numbers("P1M", "45m", "-1 days +23:50:00", "P", "1h 2x", unit="hours")).all()


def test_the_durations_of_a_turbines_alarms():
    cells = pd.read_csv(CASES / "14_duration_text.csv")["duration"]
    assert numbers(*cells, unit="hours") == pytest.approx(list(pd.to_timedelta(cells) / pd.Timedelta(hours=1)))


def test_money():
    point = ["$1,204.50", "US$ 1,204.50", "A$1,204.50", "1,204.50 USD", "₹1,204.50", "Rs. 1,204.50", "CHF 1'204.50"]
    assert numbers(*point, '="1204.50"') == [1204.5] * 8
    assert numbers("1.204,50 €", "R$ 1.204,50", "1 204,50 kr", "1 204,50 zł", mark="comma") == [1204.5] * 4
    assert numbers("($80.00)", "$ (80.00)", "-$80", "$-80", "80.00-", "80.00 CR") == [-80] * 6
    assert numbers("$ -", "120,-", "€ 120,-", mark="comma") == [0, 120, 120]


def test_a_number_split_at_its_unquoted_comma_is_warned_of():
    found = reading(SourceFile.from_path(CASES / "odo_split_by_age.csv"))
    (note,) = [note for note in found.notes if note.code == "number_split_at_comma"]
    assert (note.level, note.effect) == ("warning", 1)
    assert "9,135" in note.message


@pytest.mark.parametrize(("date", "unit"), [("01/19/2023", "miles"), ("19/01/2023", "km")])
def test_a_bare_odometer_is_offered_the_unit_of_its_country(date, unit):
    found = reading(f"date,asset,odometer\n{date},A,5000\n")
    assert [note.remedy.value for note in found.notes if note.code == "unit_unnamed"] == [unit]


def test_identifiers_that_a_program_took_for_numbers():
    log = "date,asset\n2023-01-19,{}\n2023-01-20,{}\n"
    assert rows(log.format("501.0", "510.0"))["asset"].tolist() == ["501", "510"]
    assert rows(log.format("501.0", "501.1"))["asset"].tolist() == ["501.0", "501.1"]
    assert rows(log.format("501.0", "510.0"), rules="1")["asset"].tolist() == ["501.0", "510.0"]
    assert "identifier_rounded" in [note.code for note in reading(log.format("1.23E+11", "1.23E+11")).notes]


def test_day_numbers_with_times_and_spaced_thousands_under_a_row_of_units():
    lines = "3;44935.1666666667;20\u00a0000;5\n4;44947.1666666667;20\u00a0900;6\n3;44959.1666666667;21\u00a0800;7\n"
    log = rows(f"turbine_num;time_on;METER_1_READING;cost\n;;-;$\n{lines}")
    assert log["date"].tolist() == list(pd.date_range("2023-01-09 04:00", periods=3, freq="12D"))
    assert log["meter"].tolist() == [20_000, 20_900, 21_800]
