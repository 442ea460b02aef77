"""Pair the rows of two tables one to one, by rules tried in order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from data.model.notes import Note

Choice = Callable[[pd.DataFrame], pd.Series]
Test = Callable[[pd.DataFrame, pd.DataFrame], pd.Series]


@dataclass
class Match:
    """How the rows of a new table relate to the stored ones.

    `partner` gives each new row the position of its stored record, or -1. `dropped` holds the positions of stored
    rows that the file supersedes.
    """

    partner: np.ndarray
    outdated: np.ndarray  # new rows that say less than the fleet knows already
    dropped: Sequence[int] = ()
    notes: list[Note] = field(default_factory=list)


class Pairing:
    """A pairing in progress. `partner[i]` is the position in `old` of the partner of row i of `new`, or -1."""

    def __init__(self, old: pd.DataFrame, new: pd.DataFrame) -> None:
        self.old = old.reset_index(drop=True)
        self.new = new.reset_index(drop=True)
        self.partner = np.full(len(new), -1)

    def unpaired(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Return the old and the new rows that have no partner yet."""
        free = np.ones(len(self.old), dtype=bool)
        free[self.partner[self.partner >= 0]] = False
        return self.old[free], self.new[self.partner < 0]

    def pair(
        self,
        keys: Sequence[str],
        old: Choice | None = None,
        new: Choice | None = None,
        test: Test | None = None,
    ) -> None:
        """Among the chosen rows still unpaired, pair those with equal `keys` that pass `test`."""
        if (self.partner >= 0).sum() == min(len(self.old), len(self.new)):
            return
        olds, news = self.unpaired()
        olds, news = equal_rows(olds[old(olds)] if old else olds, news[new(news)] if new else news, keys)
        if test and len(news):
            passed = test(self.old.loc[olds].set_axis(news), self.new.loc[news]).to_numpy()
            olds, news = olds[passed], news[passed]
        self.partner[news] = olds


def equal_rows(old: pd.DataFrame, new: pd.DataFrame, keys: Sequence[str]) -> tuple[pd.Index, pd.Index]:
    """Return the labels of pairs of rows with equal keys. The nth of several equal rows goes with the nth."""
    if old.empty or new.empty:
        return old.index[:0], new.index[:0]
    group = np.split(groups(pd.concat([old[keys], new[keys]])), [len(old)])
    left, right = (pd.DataFrame({"group": g, "place": np.arange(len(g))}) for g in group)
    for side in (left, right):
        side["nth"] = side.groupby("group").cumcount()
    pairs = left.merge(right, on=["group", "nth"])
    return old.index[pairs["place_x"]], new.index[pairs["place_y"]]


def groups(rows: pd.DataFrame) -> np.ndarray:
    """Return one number for each distinct row. Blanks are equal."""
    return rows.groupby(list(rows), sort=False, dropna=False).ngroup().to_numpy()
