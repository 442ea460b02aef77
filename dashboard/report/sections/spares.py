"""The report's section on spares."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.analysis.spares import order_list
from dashboard.output.spares import advice, caveats


def context(review: Review) -> dict[str, Any]:
    """Return the values for `spares.html`."""
    orders = order_list(review.analysis, review.protection)
    return {"answer": advice(orders, review.protection), "detail": caveats(review.analysis, orders)}
