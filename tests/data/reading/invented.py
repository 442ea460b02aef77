"""Invented exports under the headers of real systems. A column is written as `header=kind of value`."""

from datetime import datetime, timedelta

import numpy as np

from tests.data.reading.exports import csv_file

ROWS, ASSETS = 48, 6
_SYSTEMS = ["Brakes", "Doors", "Cooling", "Gearbox", "Lighting"]
_REMARKS = ["found leaking at the joint", "would not start in the morning", "noise heard under load"]


def _day(n):
    return datetime(2023, 1, 13, 6, 30) + timedelta(days=9 * n + n * n % 7, minutes=17 * n)


def _values():
    random = np.random.default_rng(0)
    asset, system = random.integers(0, ASSETS, ROWS), random.integers(0, len(_SYSTEMS), ROWS)
    return {
        "date": lambda n: f"{_day(n):%Y-%m-%d}",
        "later": lambda n: f"{_day(n) + timedelta(days=2 + n % 5):%Y-%m-%d}",
        "stamp": lambda n: f"{_day(n):%Y-%m-%d %H:%M}",
        "ended": lambda n: f"{_day(n) + timedelta(hours=3):%Y-%m-%d %H:%M}",
        "german": lambda n: f"{_day(n):%d.%m.%Y}",
        "unix": lambda n: (_day(n) - datetime(1970, 1, 1)) // timedelta(seconds=1),
        "compact": lambda n: f"{_day(n):%Y%m%d}",
        "clock": lambda n: f"{_day(n):%H:%M}",
        "year": lambda n: _day(n).year,
        "month": lambda n: _day(n).month,
        "day": lambda n: _day(n).day,
        "today": lambda n: "2024-06-30",
        "built": lambda n: f"{1990 + asset[n]}-03-15",
        "tag": lambda n: f"AB-{101 + asset[n]}",
        "number": lambda n: 4100 + asset[n],
        "title": lambda n: f"Loader {asset[n]} north",
        "model": lambda n: ["Alpha", "Bravo"][asset[n] % 2],
        "job": lambda n: 700_000 + 3 * n,
        "row": lambda n: n + 1,
        "system": lambda n: _SYSTEMS[system[n]],
        "code": lambda n: f"0{13 + system[n]}",
        "text": lambda n: f"{_SYSTEMS[system[n]]} {_REMARKS[n % 3]} {n}",
        "street": lambda n: f"{n + 10} King Street",
        "work": lambda n: "CM" if n % 4 else "PM",
        "flag": lambda n: int(n % 4 > 0),
        "closed": lambda n: "CLOSED",
        "odometer": lambda n: 20_000 + 900 * n + 50 * asset[n],
        "age": lambda n: 100 + n * n * 37 % 1901,
        "small": lambda n: 1 + n * n % 7,
        "hours": lambda n: f"{1.25 + n * n % 7}",
        "money": lambda n: f"{100.25 + n}",
        "total": lambda n: f"{2 * (100.25 + n)}",
        "empty": lambda n: "",
    }


def export(columns, name="export.csv"):
    """A file of ROWS rows for columns such as `Unit=tag, Opened=date`."""
    values = _values()
    headers, kinds = zip(*(column.rsplit("=", 1) for column in columns.split(", ")), strict=True)
    return csv_file([headers, *([values[kind](n) for kind in kinds] for n in range(ROWS))], name)
