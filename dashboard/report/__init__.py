"""The report of a review: one HTML file to read and print, or a workbook of its tables."""

from dashboard.report.document import document
from dashboard.report.workbook import workbook

FORMATS = {".html": document, ".xlsx": workbook}
