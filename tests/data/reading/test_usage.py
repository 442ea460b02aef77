import pytest

from data.notes import InputError
from data.reading import load, read
from data.tables import Kind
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
    assert "--usage" in said(reading(file))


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
