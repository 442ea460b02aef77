"""The columns that describe an asset and not an event, such as its depot, model and year."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from data.model.asset_status import marks_as_gone
from data.model.names import in_commonest_spelling
from data.reading.parsing.cells import is_blank, tidy_names
from data.reading.parsing.dates import share_of_dates
from data.reading.parsing.words import words

MOST_VALUES = 200  # more than anyone picks from in a filter
LONGEST_VALUE = 40  # characters, on average; longer cells are free text
FEWEST_REPEATS = 12  # further events of the same assets; with fewer, a column is often constant by chance
# How constant a column must be within assets, from 0 (as by chance) to 1. A depot may change where a header names one.
CONSTANT, CONSTANT_IF_NAMED = 0.85, 0.5
_SAMPLE_ROWS = 5_000  # enough to tell what a column holds

_ATTRIBUTE_WORDS = (
    "depot garage yard base station hub terminal site plant facility farm branch region district division department "
    "dept area zone country city operator owner customer fleet subfleet group class make manufacturer mfr oem brand "
    "model series variant year yr vintage fuel standort werk modell hersteller baujahr marque modele marca modelo "
    "planta модель депо цех"
)
_ASSET_WORDS = "asset equipment equip eq vehicle veh unit aircraft ac bus truck machine turbine body"
_SORT_WORDS = "type category location loc"  # an attribute only beside one of the asset words
_EVENT_WORDS = "part component failure fault defect repair work job order wo event problem cause fiscal"
_NEVER_WORDS = (
    "cost costs price amount value usd eur gbp date time note notes comment comments remark remarks serial vin "
    "odometer odo mileage meter hours miles km downtime qty quantity count"
)
_MEASUREMENT = r".*[$€£¥₽].*|-?\d[\d,. ]*[.,]\d\d+|[\d:]+:\d\d"


def asset_attributes(
    cells: pd.DataFrame,
    assets: pd.Series,
    unused_headers: Iterable[str],
    dates: pd.Series | None = None,
    is_list: bool = False,
) -> pd.DataFrame:
    """Return a row for each named asset, with a column of text for each attribute among `unused_headers`.

    `assets` and `dates` are indexed as `cells`, and may cover only some of its rows. An asset takes its latest value,
    by `dates` or else by the order of the rows. `is_list` says that the table is a list of assets, and not a log.
    """
    assets = assets[assets != ""]
    if dates is not None:
        dates = dates[assets.index].sort_values(kind="stable", na_position="first")
        assets = assets[dates.index]
    owners = pd.Series(pd.factorize(assets)[0], index=assets.index)
    sample = _sample(owners, dates)
    found = {}
    for header in dict.fromkeys(unused_headers):
        values = _filled(cells[header].loc[sample.index]).str.lower()
        is_status = is_list and marks_as_gone(cells[header]).any()
        if _is_label(header, values, dates) and (
            is_status or _describes_assets(header, values, sample[values.index], is_list)
        ):
            values = _filled(cells[header].loc[assets.index])
            latest = in_commonest_spelling(values.groupby(assets[values.index].to_numpy()).last())
            if latest.nunique() <= MOST_VALUES:
                found[header] = latest
    return pd.DataFrame(found, dtype="str").fillna("").rename_axis("asset")


def _sample(owners: pd.Series, dates: pd.Series | None) -> pd.Series:
    """Return the asset of one row for each asset and date, since the lines of one job agree in most columns."""
    if dates is not None:
        owners = owners[~pd.DataFrame({"asset": owners, "date": dates}).duplicated()]
    if len(owners) <= _SAMPLE_ROWS:
        return owners
    owners = owners[owners % max(1, min(len(owners) // _SAMPLE_ROWS, owners.max() // MOST_VALUES)) == 0]
    return owners.sample(min(len(owners), 2 * _SAMPLE_ROWS), random_state=0)


def _filled(cells: pd.Series) -> pd.Series:
    return tidy_names(cells[~is_blank(cells) | cells.eq("NA")])  # NA is a region


def _is_label(header: str, values: pd.Series, dates: pd.Series | None) -> bool:
    """Return whether a column holds short names, as opposed to costs, measurements, dates or free text."""
    if values.empty or _says(header, _NEVER_WORDS):
        return False
    if dates is not None and (dates[values.index].dt.year.astype("Int64").astype("str") == values).mean() > 0.9:
        return False  # the year of the event
    is_free_text = values.str.len().mean() > LONGEST_VALUE
    return not is_free_text and values.str.fullmatch(_MEASUREMENT).mean() < 0.5 and share_of_dates(values) < 0.5


def _says(header: str, known: str) -> bool:
    return not set(words(header)).isdisjoint(known.split())


def _is_named_attribute(header: str) -> bool:
    sorts_assets = _says(header, _ASSET_WORDS) and _says(header, _SORT_WORDS)
    return (sorts_assets or _says(header, _ATTRIBUTE_WORDS)) and not _says(header, _EVENT_WORDS)


def _describes_assets(header: str, values: pd.Series, owners: pd.Series, is_list: bool) -> bool:
    named, distinct, count = _is_named_attribute(header), values.nunique(), owners.nunique()
    if not named and not 2 <= distinct <= count / 2:  # nothing to filter by, or another name for the asset
        return False
    if is_list or distinct == 1:
        return True
    if len(values) - count < FEWEST_REPEATS:
        return named and (values.groupby(owners).nunique() > 1).sum() <= max(1, count / 4)
    constancy, changes_by_chance = _constancy(values, owners)
    return constancy >= CONSTANT_IF_NAMED if named else constancy >= CONSTANT and changes_by_chance >= 5


def _constancy(values: pd.Series, owners: pd.Series) -> tuple[float, float]:
    """Return Cohen's kappa for two rows of one asset agreeing, and how many rows would disagree by chance."""
    counts = values.groupby(owners).value_counts()
    rows = counts.groupby(level=0).sum()
    agreeing = ((counts * (counts - 1)).groupby(level=0).sum() / rows).sum()
    repeats = (rows - 1).sum()
    shares = values[owners.map(rows) > 1].value_counts(normalize=True)
    by_chance = repeats * (1 - np.square(shares).sum())
    return (1 - (repeats - agreeing) / by_chance if by_chance > 0 else 1.0), by_chance
