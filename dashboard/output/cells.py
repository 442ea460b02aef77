"""Numbers as table cells: rounded as far as the data support, and NaN where there is no value."""

import numpy as np

from dashboard.output.text import rounded


def figure(value: float | None, digits: int = 3) -> float:
    """Round a value to `digits` significant figures."""
    return np.nan if value is None else rounded(value, digits)


def expected(count: float | None) -> float:
    """Round an expected count to three significant figures and at most two decimals."""
    return np.nan if count is None else rounded(round(count, 2))
