"""Generated input gives a result or our own error, and no row goes missing."""

import io
import random
import zipfile
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.reading import SourceFile, survey
from data.reading.columns.vocabulary import SYNONYMS
from tests.data.reading.exports import csv_file, reading, rows, workbook, xlsb

KNOWN = [names.split(",")[0].strip() for names in SYNONYMS.values()] + ["hours", "km", "time", "2025-01"]
HEADERS = st.lists(st.sampled_from(KNOWN) | st.text(max_size=6), min_size=1, max_size=6)
NEAR_VALUES = st.text("0123456789" * 2 + "-/.,:' +eTZh#\"²٣", max_size=20)
CELLS = (
    st.sampled_from(["", "A", "5", "0", "2025-03-04", "03/04/25", "F", "S", "Total"])
    | NEAR_VALUES
    | st.text(max_size=8)
)
FORMS = [
    ["date", "asset", "component", "event", "hours", "cost"],
    ["asset", "installed", "removed", "event"],
    ["asset", "hours", "event"],
    ["hours", "count", "entry"],
    ["asset", "month", "hours flown"],
    ["asset", "2025-01", "2025-02"],
    ["asset", "in_service", "retired"],
    ["component", "quantity", "nu"],
]
LOG = [
    ["date", "asset", "component", "cost"],
    *([f"2025-01-{n:02}", f"A{n % 3}", "Pump", f"{n}.5"] for n in range(1, 9)),
]
SAMPLES = {
    "log.csv": csv_file(LOG).content,
    "log.xlsx": workbook({"Log": LOG}).content,
    "log.xlsb": xlsb({(r, c): text for r, row in enumerate(LOG) for c, text in enumerate(row)}).content,
    **{name: Path(__file__).with_name(name).read_bytes() for name in ("far_cell.xls", "far_cell.ods")},
}


def mutated(content, draw):
    """Bytes changed, added, lost or cut off. An archive would notice, so there it is mostly a part that changes."""
    if content.startswith(b"PK") and draw.random() < 0.8:
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
            chosen = draw.choice([name for name in old.namelist() if name.startswith(("xl/", "content"))])
            for name in old.namelist():
                new.writestr(name, mutated(old.read(name), draw) if name == chosen else old.read(name))
        return stream.getvalue()
    place = draw.choice([place for place, byte in enumerate(content) if byte not in (0, 255)])
    new = draw.choice([draw.randbytes(1), draw.randbytes(4), b"\xff" * 4, b"9" * 12, b'"', b""])
    return content[:place] + new + content[place + draw.choice([*[len(new)] * 5, 0, 1, len(content)]) :]


def assert_accounted_for(file):
    for found in survey([file]):
        assert found.table or found.questions or found.problem.startswith(file.name)


@st.composite
def tables(draw, headers):
    header = draw(headers)
    return [header, *draw(st.lists(st.lists(CELLS, min_size=len(header), max_size=len(header)), max_size=5))]


@settings(max_examples=40)
@given(tables(HEADERS | st.sampled_from(FORMS)), st.sampled_from(",;\t"))
def test_any_table(table, separator):
    assert_accounted_for(csv_file(table, separator=separator))


@given(st.binary(max_size=200) | st.text('asethour,;"\n\r 5#', max_size=80).map(str.encode))
def test_any_bytes(content):
    assert_accounted_for(SourceFile("export.csv", content))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file(name, seed):
    assert_accounted_for(SourceFile(name, mutated(SAMPLES[name], random.Random(seed))))


@pytest.mark.parametrize(("header", "good"), [("date", "2025-03-14"), ("hours", "5")])
@settings(max_examples=15)
@given(cells=st.lists(NEAR_VALUES, max_size=6))
def test_every_row_is_used_or_listed(header, good, cells):
    table = [["asset", header], *([f"A{n}", cell] for n, cell in enumerate([good, *cells]))]
    found = reading(csv_file(table), date_order="dmy", decimal="point")
    assert sorted([*found.table.rows["row"], *found.rejected["row"]]) == list(range(2, len(table) + 1))


@settings(max_examples=15)
@given(
    st.lists(st.dates(date(1975, 1, 1), date(2060, 1, 1)), min_size=1, max_size=6),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%d %b %Y", "%b %d, %y", "%Y%m%d"]),
)
def test_dates_come_back_as_written_or_are_asked_about(days, spelling):
    file = csv_file([["date", "asset"], *([day.strftime(spelling), "A"] for day in days)])
    asked = reading(file, far_dates="keep").questions
    answers = {"date_order": "mdy" if spelling.startswith("%m") else "dmy"} if asked else {}
    assert rows(file, far_dates="keep", **answers)["date"].dt.date.tolist() == days


@settings(max_examples=15)
@given(
    st.lists(st.integers(0, 10**10), min_size=1, max_size=4),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
)
def test_numbers_come_back_as_written_or_are_asked_about(digits, places, marks):
    numbers = [number / 10**places for number in digits]
    cells = [f"{n:,.{places}f}".translate(str.maketrans(",.", marks)).replace("_", "") for n in numbers]
    file = csv_file([["asset", "hours"], *(["A", cell] for cell in cells)], separator=";")
    answers = {"decimal": "point" if marks[1] == "." else "comma"} if reading(file).questions else {}
    assert rows(file, **answers)["meter"].tolist() == pytest.approx(numbers)
