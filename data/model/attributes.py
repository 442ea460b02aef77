"""The attributes of a fleet's assets, such as depot and model, and the assets that a filter on them keeps."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pandas as pd

from data.model.names import in_commonest_spelling
from data.model.notes import InputError, Remedy
from data.model.respelling import listing
from data.model.tables import Kind, Table, fold

GROUP = "Group"  # the attribute for the assets table's group column, where no other attribute holds its values
_MOST_OFFERED = 20  # values in an error message


def merged_attributes(tables: Sequence[Table], names: Mapping[str, str], assets: pd.DataFrame) -> pd.DataFrame:
    """Return the attributes of all tables, a row for each asset under its name in `names`. A missing value is "".

    An assets table overrules a log, a later table an earlier one, and an asset's usual name its other spellings.
    """
    found: dict[str, list[pd.Series]] = defaultdict(list)
    for table in sorted(tables, key=lambda table: table.kind is Kind.ASSETS):
        known = table.attributes[table.attributes.index.isin(list(names))]
        known = known.iloc[(known.index.map(names) == known.index).argsort(kind="stable")]
        for header in known:
            usual = next((other for other in found if fold(other) == fold(header)), header)
            found[usual].append(known[header].rename(names.__getitem__))
    columns = {header: _last_values(pd.concat(parts)) for header, parts in found.items()}
    groups = _last_values(assets.set_index("asset")["group"])
    folded = groups.map(fold).tolist()
    if not any(values.reindex(groups.index, fill_value="").map(fold).tolist() == folded for values in columns.values()):
        columns[GROUP] = _last_values(pd.concat([columns.get(GROUP), groups]))
    table = pd.DataFrame({header: values for header, values in columns.items() if len(values)})
    return table.fillna("").astype("str").sort_index().rename_axis("asset")


def _last_values(values: pd.Series) -> pd.Series:
    """Return each asset's last value that is not blank, in its commonest spelling."""
    values = values[values.fillna("").ne("")].astype("str")
    values = values[~values.index.duplicated(keep="last")]
    return in_commonest_spelling(values)


def assets_with(attributes: pd.DataFrame, only: Sequence[tuple[str, str]]) -> pd.Index:
    """Return the assets that have one of the given values of every given attribute, whatever the case."""
    headers, wanted = {fold(header): header for header in attributes}, defaultdict(set)
    for name, value in only:
        if (header := headers.get(fold(name))) is None:
            known = f"Theirs are: {', '.join(attributes)}." if headers else "Add an assets table with such a column."
            raise InputError(f"The assets have no attribute '{name}'. {known}", Remedy("only"))
        values = sorted(set(attributes[header]) - {""})
        if fold(value) not in map(fold, values):
            message = f"No asset has '{value}' as its {header}. The values are: {listing(values, _MOST_OFFERED)}."
            raise InputError(message, Remedy("only"))
        wanted[header].add(fold(value))
    for header, chosen in wanted.items():
        attributes = attributes[attributes[header].map(fold).isin(chosen)]
    if attributes.empty:
        conditions = " and ".join(f"{name} {value}" for name, value in only)
        raise InputError(f"No asset has {conditions}. Remove one of these filters.", Remedy("only"))
    return attributes.index
