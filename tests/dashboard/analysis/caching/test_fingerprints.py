from datetime import date

import numpy as np
import pandas as pd
import pytest

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.caching.fingerprints import fingerprint


def texts(*values):
    return pd.DataFrame({"asset": pd.Series(values, dtype="str")})


def test_values_that_differ_have_different_fingerprints():
    values = [
        *(
            None,
            "None",
            1,
            "1",
            1.5,
            b"1",
            date(2024, 1, 1),
            ("a", "b"),
            ("ab",),
            (("a",), "b"),
            {"a": "b"},
            {"a", "b"},
        ),
        *(Horizon(90), Horizon(90, in_days=False), np.zeros(4), np.zeros((2, 2)), np.zeros(4, dtype=int)),
        *(texts("ab", "c"), texts("a", "bc"), texts("ab", "d"), texts("ab", ""), texts("ab", None), texts()),
        *(texts("ab", "c").set_axis([4, 5]), texts("ab", "c").rename(columns=str.upper)),
    ]
    assert len(set(map(fingerprint, values))) == len(values)


def test_equal_values_have_one_fingerprint_however_they_are_held():
    pieces = pd.concat([texts("x", "ab")[1:], texts("c")], ignore_index=True)
    assert fingerprint(pieces) == fingerprint(texts("x", "ab", "c")[1:].reset_index(drop=True))
    assert fingerprint(pieces) == fingerprint(texts("ab", "c"))
    assert fingerprint(np.broadcast_to(2.0, 3), np.float64(1)) == fingerprint(np.full(3, 2.0), 1.0)


def test_an_object_whose_contents_cannot_be_read_has_none():
    with pytest.raises(TypeError):
        fingerprint(("key", object()))
