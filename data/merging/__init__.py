"""Overlapping exports to one table, with nothing stored."""
