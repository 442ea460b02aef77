import io
import re

import openpyxl
import pandas as pd
import pytest

from dashboard import api
from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from dashboard.analysis.settings import options_of
from dashboard.output.failures import fleet_table
from dashboard.output.review.figures import figure_table
from dashboard.output.review.sentences import headline
from dashboard.report import document, workbook
from data.merging import load
from data.samples import demo


def test_the_report_has_the_pages_numbers_in_typed_cells():
    airline = review_of(analyze(load(demo.files()), options=options_of(demo.SETTINGS)), demo.SETTINGS, None)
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


@pytest.fixture(scope="module")
def trucks(cases):
    fleet = api.load_fleet(cases / "trucks/trucks_week1.csv", assets=cases / "trucks/truck_list.csv")
    return review_of(fleet.analysis({}), {}, None)


def test_the_past_year_is_the_logs_plain_count(trucks):
    year = figure_table(trucks).set_index("Measure")["Last 12 months"]
    assert year["Failures"] == "404"
    assert int(year["Cost"].replace(",", "")) == pytest.approx(439_995 + 88_536, abs=1)
    assert int(year["Downtime (hours)"].replace(",", "")) == pytest.approx(4_924 + 1_060, abs=1)


def test_the_first_page_prints_on_one_sheet_and_no_note_shows_a_flag(trucks, page):
    page.set_content(document(trucks, "Trucks").decode())
    page.emulate_media(media="print")
    box = page.locator(".first").bounding_box()
    assert box["y"] + box["height"] < (297 - 14 - 16) / 25.4 * 96  # A4 less its margins, in pixels
    words = page.locator("body").inner_text()
    assert not re.search(r"--[a-z]", words)
    assert words.index("95,245") < words.index("Alerts and actions") < words.index("Columns that were not used")
