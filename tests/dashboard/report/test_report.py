import io
import re

import openpyxl
import pandas as pd
import pytest

from dashboard import api
from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from dashboard.analysis.review.periods import last_year_of
from dashboard.analysis.settings import options_of
from dashboard.output.failures import fleet_table
from dashboard.output.review.sentences import headline
from dashboard.report import document, workbook
from data.merging import load
from data.samples import demo


@pytest.fixture(scope="module")
def airline():
    return review_of(analyze(load(demo.files()), options=options_of(demo.SETTINGS)), demo.SETTINGS, None)


def test_the_report_has_the_pages_numbers_in_typed_cells(airline):
    content = workbook(airline, demo.NAME)
    pd.testing.assert_frame_equal(
        pd.read_excel(io.BytesIO(content), "Forecast", engine="openpyxl").select_dtypes("number"),
        fleet_table(airline.analysis).select_dtypes("number"),
        check_dtype=False,
    )
    assert openpyxl.load_workbook(io.BytesIO(content))["Periods"]["A2"].is_date
    page = document(airline, demo.NAME).decode()
    assert headline(airline) in page
    assert page.count("plotly.js v") == 1
    first, _, rest = page.partition("<h2>Alerts and actions</h2>")
    assert re.findall("<h2>(.*)</h2>", first) == ["What happened", "What is coming", "What it costs", "What to decide"]
    assert demo.BAD_ACTOR[0] in rest.partition("The worst assets")[2].partition("</td>")[0]
    assert re.findall("<h2>(.*)</h2>", rest)[-2:] == ["Notes on the data", "Method"]


def test_the_first_page_prints_on_one_sheet(airline, page):
    page.set_content(document(airline, demo.NAME).decode().partition("<h2>Alerts and actions</h2>")[0])
    page.emulate_media(media="print")
    box = page.locator(".first").bounding_box()
    assert box["y"] + box["height"] < (297 - 14 - 16) / 25.4 * 96  # A4 less its margins, in pixels


def test_the_past_year_is_the_logs_plain_count(cases):
    trucks = review_of(api.load_fleet(cases / "trucks/trucks_week1.csv").analysis({}), {}, None)
    year = [last_year_of(trucks, measure)[0] for measure in ("failures", "cost", "downtime")]
    assert year == pytest.approx([404, 439_995 + 88_536, 4_924 + 1_060], abs=0.99)


def test_only_a_note_that_changes_the_answer_is_on_the_first_page_and_none_shows_a_flag():
    rows = [f"2024-01-{day:02},A{day % 3},{95_000 if day == 9 else 100 + day},red" for day in range(1, 29)]
    fleet = api.load_fleet("\n".join(["date,asset,cost,Zzz", *rows]).encode())
    words = document(review_of(fleet.analysis({}), {}, None), "Depot").decode().partition("<body>")[2]
    first, _, rest = words.partition("<h2>Alerts and actions</h2>")
    assert "A cost of 95,000" in first
    assert "Zzz" not in first
    assert "Zzz" in rest.partition("Notes on the data")[2]
    assert not re.search(r" --[a-z]", words)
