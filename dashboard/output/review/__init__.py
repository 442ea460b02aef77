"""Sentences and tables of the Review page."""
