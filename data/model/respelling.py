"""Giving each asset and component of a fleet one name in all its tables."""

from collections.abc import Mapping, Sequence

import pandas as pd

from data.model.names import asset_spellings, commonest_first, commonest_spellings, near_matches
from data.model.notes import InputError, Note, Remedy
from data.model.tables import Kind, fold

MOST_NAMED = 5  # names in one message; more would hide what it says
_MOST_SUGGESTED = 20  # notes each for assets and components; the Data page lists all pairs

Tables = Mapping[Kind, pd.DataFrame]


def respell(rows: Tables, same: Sequence[tuple[str, str]], join_spellings: bool, notes: list[Note]) -> dict[str, str]:
    """Rename the assets and components of `rows` in place, and return each asset's old name with its new one."""
    assets, components = (_names_by_use(rows, column) for column in ("asset", "component"))
    listed = rows[Kind.ASSETS]["asset"].tolist()
    names = {
        "asset": asset_spellings(assets, listed) if join_spellings else commonest_spellings(assets),
        "component": commonest_spellings(components),
    }
    if joined := [f"{old} as {new}" for old, new in names["asset"].items() if old != new]:
        message = "Asset names that differ only in case, spacing, punctuation or leading zeros count as one: "
        notes.append(Note("info", f"{message}{listing(joined)}.", "asset_names_joined", effect=0.0))
    for wrong, right in same:
        _merge(names, wrong, right)
    for column, renamed in names.items():
        if any(old != new for old, new in renamed.items()):
            for frame in (frame for frame in rows.values() if column in frame):
                frame[column] = frame[column].map(renamed).astype("str")
    return names["asset"]


def _names_by_use(rows: Tables, column: str) -> list[str]:
    """Return the names in this column of all tables, commonest first."""
    return commonest_first(pd.concat([frame[column] for frame in rows.values() if column in frame]))


def _merge(names: dict[str, dict[str, str]], wrong: str, right: str) -> None:
    """Let `wrong` count as `right`, among the assets or the components, whichever has both."""
    found = {
        column: [renamed.get(name) or _look_up(renamed, name) for name in (wrong, right)]
        for column, renamed in names.items()
    }
    if not any(all(pair) for pair in found.values()):
        unknown = [name for side, name in enumerate((wrong, right)) if not any(pair[side] for pair in found.values())]
        raise merge_error(wrong, right, unknown)
    for column, (old, new) in found.items():
        if old and new:
            names[column] = {name: new if current == old else current for name, current in names[column].items()}


def merge_error(wrong: str, right: str, unknown: Sequence[str]) -> InputError:
    """Return the error for two names that cannot be merged. `unknown` holds those that the fleet does not have."""
    cause = "one is an asset and the other a component"
    if unknown:
        cause = f"no asset or component is called '{unknown[0]}'. Check the spelling"
    return InputError(f"'{wrong}' cannot count as '{right}': {cause}.", Remedy("same"))


def _look_up(renamed: Mapping[str, str], name: str) -> str:
    return next((new for old, new in renamed.items() if fold(old) == fold(name)), "")


def misspellings(rows: Tables, column: str) -> list[tuple[str, str]]:
    """Return (likely misspelling, likely meaning) among the names in `column`: "asset" or "component"."""
    listed = rows[Kind.ASSETS if column == "asset" else Kind.COMPONENTS][column].tolist()
    counts = dict.fromkeys(listed, 0) | rows[Kind.LOG][column].value_counts().to_dict()
    if column == "asset":  # one with readings of its own is no slip of the keyboard
        listed += rows[Kind.USAGE]["asset"].unique().tolist()
    return near_matches(dict.fromkeys(listed, 0) | counts, assets=column == "asset", listed=listed)


def suggestions(log: pd.DataFrame, column: str, pairs: Sequence[tuple[str, str]]) -> list[Note]:
    """Return a note for each likely misspelling, with the merge as its remedy."""
    return [
        Note(
            "info",
            f"The {column}s {right} and {wrong} have nearly the same name and were kept apart. "
            f"If {wrong} is a misspelling, merge them.",
            f"similar_{column}_names",
            Remedy("same", f"{wrong}={right}"),
            float(log[column].eq(wrong).mean()),
        )
        for wrong, right in pairs[:_MOST_SUGGESTED]
    ]


def listing(names: Sequence[str], most: int = MOST_NAMED) -> str:
    """Return the first few of `names` as text, with how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
