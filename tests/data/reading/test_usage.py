import pytest

from data.merging import load
from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import read
from tests.data.reading.exports import reading, rows, said, text_file, topics

LOG = text_file("date,asset,component\n2025-02-05,A,Pump\n", "a.csv")
MONTH_ENDS = ["2025-01-31", "2025-02-28", "2025-03-31", "2025-04-30"]


def usage(header, dates, *values, kind=Kind.USAGE):
    lines = [f"{a},{d},{v}\n" for a, own in zip("AB", values, strict=False) for d, v in zip(dates, own, strict=True)]
    return text_file(header + "\n" + "".join(lines), "b.csv", kind=kind)


def periods(table):
    return [f"{row.since:%m-%d} {row.date:%m-%d} {row.meter:g}" for row in table.itertuples()]


def test_regular_readings_are_not_taken_for_failures():
    file = usage("asset,date,hours", MONTH_ENDS, [100, 210, 290, 400], [50, 90, 160, 200], kind=None)
    fleet = load([LOG, file])
    assert (len(fleet.log), len(fleet.usage), fleet.usage["since"].count()) == (1, 8, 0)


def test_irregular_readings_beside_a_log_are_asked_about():
    file = text_file("asset,date,hours\nA,2025-01-09,100\nB,2025-01-22,90\nA,2025-02-17,230\n")
    assert topics(read([LOG, file])[1]) == ["table"]
    assert reading(file).table.kind is Kind.LOG


def test_readings_given_as_the_log_get_a_warning():
    file = usage("asset,date,hours", MONTH_ENDS, [100, 210, 290, 400], [50, 90, 160, 200], kind=Kind.LOG)
    assert "give the file as usage" in said(reading(file))


@pytest.mark.parametrize(
    "dates", [MONTH_ENDS, ["2025-01", "2025-02", "2025-03", "2025-04"], [d[:8] + "01" for d in MONTH_ENDS]]
)
def test_use_that_rises_and_falls_is_per_period(dates):
    table = rows(usage("asset,date,hours", dates, [100, 80, 120, 90], [70, 60, 75, 50]))
    assert periods(table)[:2] == ["01-01 01-31 100", "02-01 02-28 80"]


def test_weekly_use_ends_on_its_date():
    table = rows(usage("asset,date,hours flown", ["2025-01-12", "2025-01-19"], [30, 35]))
    assert periods(table) == ["01-06 01-12 30", "01-13 01-19 35"]


def test_stated_periods_are_kept():
    table = rows(text_file("asset,from,to,km\nA,2025-01-03,2025-01-20,700\n", kind=Kind.USAGE))
    assert periods(table) == ["01-03 01-20 700"]


def test_a_few_months_that_could_be_either_are_asked_about():
    file = usage("asset,month,hours", ["Jan 2025", "Feb 2025"], [100, 130])
    assert topics(reading(file)) == ["usage-values"]
    assert rows(file, usage_values="readings")["date"].dt.day.tolist() == [31, 28]


def test_one_reset_leaves_readings_as_readings():
    assert rows(usage("asset,date,hours", MONTH_ENDS, [100, 210, 15, 120]))["since"].count() == 0


def test_a_column_a_month():
    found = reading("Hours flown\nReg,Jan-25,Feb-25,Mar-25,Total\nA,100,80,70,250\nB,,60,n/k,60\nC,9,8,7,24\n")
    assert (found.table.kind, found.table.unit) == (Kind.USAGE, "hours")
    assert periods(found.table.rows)[2:4] == ["03-01 03-31 70", "02-01 02-28 60"]
    assert found.rejected["row"].tolist() == [4]


def test_hours_and_cycles_in_alternate_rows_are_not_added_up():
    with pytest.raises(InputError, match="row 3 names A again"):
        reading("Reg,Measure,Jan-25,Feb-25\nA,FH,100,80\nA,FC,70,55\n")


def test_year_and_month_in_columns_of_their_own():
    table = rows("Year,Month,Reg,Hours flown\n2025,1,A,100\n2025,Feb,A,90\n")
    assert periods(table) == ["01-01 01-31 100", "02-01 02-28 90"]


MONTHS = [f"2023-{month:02}" for month in range(1, 13)]
BUSIER = list(range(200, 260, 5))


def monthly(header, *values, dates=MONTHS):
    lines = [f"T{n},{d},{v}\n" for n, own in enumerate(values) for d, v in zip(dates, own, strict=True)]
    return text_file(f"Reg,Month,{header}\n" + "".join(lines), kind=Kind.USAGE)


def test_hours_flown_that_rise_every_month_are_still_added_up():
    table = rows(monthly("Hours flown", *[BUSIER] * 3))
    assert (table["since"].count(), table["meter"].sum()) == (36, 8_190)


@pytest.mark.parametrize("dates", [MONTHS, [f"{month}-28" for month in MONTHS]])
@pytest.mark.parametrize(("header", "values"), [("Hours", BUSIER), ("Hours flown", range(20, 260, 20))])
def test_rising_values_that_could_be_either_are_asked_about(header, values, dates):
    assert topics(reading(monthly(header, *[values] * 3, dates=dates))) == ["usage-values"]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Hours flown", range(30_000, 32_400, 200)),
        ("Cumulative hours flown", BUSIER),
        ("km", range(300_000, 360_000, 5_000)),
        ("Hours", range(20, 260, 20)),
    ],
)
def test_meters_are_known_by_their_size_or_their_name(header, values):
    assert rows(monthly(header, values))["since"].count() == 0


@pytest.mark.parametrize("legs", [1, 4, 9])
def test_the_legs_of_a_flight_log_are_added_up(legs):
    hours = [1 + n * n % 19 / 10 for n in range(28 * legs)]
    lines = [f"A,2023-02-{n // legs + 1:02},{flown:.1f}\n" for n, flown in enumerate(hours)]
    table = rows(text_file("asset,date,hours\n" + "".join(lines), kind=Kind.USAGE))
    assert (table["since"].count(), table["meter"].sum()) == (28 * legs, pytest.approx(sum(hours)))


@pytest.mark.parametrize(("header", "typo"), [("Hours flown", 23_500), ("Hours flown", 800), ("km driven", 23_500)])
def test_a_period_that_cannot_be_right_is_listed_and_not_taken_as_idle(header, typo):
    values = [310, 280, 310, 300, 310, typo, 310, 310, 300, 310, 300, 310]  # 10 a day
    found = reading(monthly(header, values))
    assert found.rejected["row"].tolist() == [7]
    assert found.table.rows["meter"].sum() == pytest.approx(3_650)


def test_a_stand_by_unit_may_run_for_a_whole_month():
    found = reading(monthly("Hours per month", [4, 5, 3, 4, 5, 720, 4, 3, 5, 4, 3, 5]))
    assert found.rejected.empty
    assert "row 7" in said(found)
