"""Each text case reads the same when saved with another encoding, separator and form of date."""

import csv
import random
import re
from pathlib import Path

import pandas as pd
import pytest

from data.reading import SourceFile
from tests.data.reading.exports import csv_file, reading, topics

CASES = Path(__file__).parents[2] / "cases" / "reading"
NAMES = [path.name for path in sorted(CASES.glob("*.csv"))]
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]
DATE_FORMS = [
    "%d.%m.%Y %H:%M:%S",
    "%m/%d/%Y %I:%M:%S %p",
    "%d-%b-%Y %I.%M.%S.000000 %p",
    "%Y/%m/%d %H:%M:%S+00",
    "%d%b%Y:%H:%M:%S",
    "%A, %B %d, %Y %H:%M:%S",
]
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d)?)?")


@pytest.mark.parametrize("name", NAMES)
def test_a_case_saved_another_way_reads_the_same(name):
    choose = random.Random(name).choice
    form = choose(DATE_FORMS)
    with (CASES / name).open(encoding="utf-8", newline="") as stream:
        table = list(csv.reader(stream, delimiter=";" if name == "spanish_pm.csv" else ","))
    table = [[pd.Timestamp(c).strftime(form) if ISO_DATE.fullmatch(c) else c for c in row] for row in table]
    copy = csv_file(table, name, choose(";\t|"), choose(["\r\n", "\r"]), choose(ENCODINGS))

    expected = reading(SourceFile.from_path(CASES / name))
    found = reading(copy, **({"date_order": "mdy"} if form.startswith("%m") else {"date_order": "dmy"}))
    assert (topics(found), found.rows) == (topics(expected), expected.rows)
    pd.testing.assert_frame_equal(found.proposal.rows, expected.proposal.rows)
