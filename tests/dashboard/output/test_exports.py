import io

import openpyxl
import pandas as pd

from dashboard.output.exports import csv_bytes, workbook_bytes


def test_a_formula_stays_text_in_a_spreadsheet():
    table = pd.DataFrame({"Component": ["=1+1", "{=1+1}", "@x", "http://example.org"], "Change": [-1, 2, 3, 4]})
    assert csv_bytes(table).decode("utf-8-sig").split()[1:4] == ["'=1+1,-1", "{=1+1},2", "'@x,3"]
    cells = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Sheet": table}))).active["A"][1:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [
        (name, "s", None) for name in table["Component"]
    ]
