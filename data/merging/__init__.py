"""Overlapping exports to one table, with nothing stored.

`loader` turns files into a `Fleet`. It and the store both use `merge`, which adds a table to those merged so far:
`matching` finds the rows that are known already, with the special rules in `jobs` and `life_tables`.
"""

from data.merging.loader import load, merged_fleet

__all__ = ["load", "merged_fleet"]
