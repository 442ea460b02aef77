import io
import re

import openpyxl
import pandas as pd

from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from dashboard.analysis.settings import options_of
from dashboard.output.failures import fleet_table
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
    assert re.findall("<h2>(.*)</h2>", page)[:5] == [
        "Summary",
        "Actual against predicted",
        "Life limits",
        "The error of the constant rate λ",
        "Spares",
    ]
