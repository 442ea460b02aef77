"""The report of a review: one HTML file to read and print, a workbook of its tables, or JSON for programs."""

import json

from dashboard.analysis.review import Review
from dashboard.output.review.document import review_document
from dashboard.report.document import document
from dashboard.report.workbook import workbook


def _json(review: Review, name: str) -> bytes:
    return json.dumps({"fleet": name} | review_document(review), indent=2, ensure_ascii=False).encode()


FORMATS = {".html": document, ".xlsx": workbook, ".json": _json}
