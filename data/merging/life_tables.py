"""Merging life tables, which have no dates to tell an update from further units."""

import numpy as np
import pandas as pd

from data.merging.pairing import Match, Pairing, equal_rows, groups
from data.merging.records import PLACE, is_open
from data.model.notes import Note


def match_continuation(pairing: Pairing, found: Match) -> None:
    """Update `found` where one life table continues the other: it has all the failures, and more exposure.

    A later table replaces the stored running lives, and an earlier one is marked as outdated.
    """
    old, new = pairing.unpaired()
    if old.empty or new.empty:
        return
    old_place, new_place = np.split(groups(pd.concat([pairing.old[PLACE], pairing.new[PLACE]])), [len(pairing.old)])
    before, after = _totals(pairing.old, old, old_place).align(_totals(pairing.new, new, new_place), join="inner")
    same_units = before["named"].gt(0) | (before["running"].gt(0) & after["running"].gt(0))
    later, earlier = (same_units & _continues(a, b) for a, b in ((after, before), (before, after)))
    replaced = old[is_open(old) & np.isin(old_place[old.index], later.index[later])]
    olds, news = equal_rows(replaced, new, PLACE)
    found.partner[news] = olds
    found.dropped = replaced.index.difference(olds).tolist()
    found.outdated[new.index[np.isin(new_place[new.index], earlier.index[earlier])]] = True
    if earlier.any():
        found.notes.append(
            Note(
                "info", "Running lives shorter than the stored ones were taken as an older export.", "older_life_table"
            )
        )
    if (before["running"].gt(0) & ~later & ~earlier & after["unpaired"].gt(0)).any():
        message = (
            "This life table does not continue the stored one, so its new rows count as further units. "
            "If they are the same units, undo this import and import their whole history."
        )
        found.notes.append(Note("warning", message, "life_table_not_continued"))


def _totals(rows: pd.DataFrame, unpaired: pd.DataFrame, place: np.ndarray) -> pd.DataFrame:
    """Return the sums by which two life tables are compared, for each asset, component, position and serial."""
    lives, is_unpaired = rows["count"].fillna(1), rows.index.isin(unpaired.index)
    totals = {
        "lives": lives,
        "exposure": lives * rows["meter"],
        "running": is_open(rows),
        "named": rows["asset"].ne("") | rows["serial"].ne(""),
        "unpaired": is_unpaired,
        "own_failures": ~is_open(rows) & is_unpaired,
    }
    return pd.DataFrame(totals).groupby(place).sum()


def _continues(later: pd.DataFrame, earlier: pd.DataFrame) -> pd.Series:
    """Return where the totals `later` can be a later state of the units in `earlier`."""
    grown = (later["exposure"] > earlier["exposure"]) | (
        (later["exposure"] == earlier["exposure"]) & later["own_failures"].gt(0)
    )
    return earlier["own_failures"].eq(0) & (later["lives"] >= earlier["lives"]) & grown
