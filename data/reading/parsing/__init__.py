"""Columns of text to dates, numbers and event codes."""
