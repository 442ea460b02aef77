"""What each import keeps beside its records: attributes of assets, the lines of jobs, and withdrawn jobs."""

from dataclasses import dataclass, field, fields
from typing import Self

import pandas as pd

from data.model.tables import DATE, NUMBER, TEXT, Kind, Table


def _empty(**columns: str) -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in columns.items()})


@dataclass(frozen=True)
class Details:
    """Attributes of assets, lines of jobs and withdrawn jobs, accumulated over imports.

    `until` is the last day of the export that a row came from. A record's lines are those of its latest `batch`.
    """

    attributes: pd.DataFrame = field(
        default_factory=lambda: _empty(asset=TEXT, name=TEXT, value=TEXT, kind=TEXT, until=DATE)
    )
    lines: pd.DataFrame = field(
        default_factory=lambda: _empty(record="int64", cost=NUMBER, downtime=NUMBER, notes=TEXT, batch="int64")
    )
    withdrawn: pd.DataFrame = field(default_factory=lambda: _empty(id=TEXT, asset=TEXT, component=TEXT, until=DATE))

    def __add__(self, later: Self) -> Self:
        pairs = ((getattr(self, f.name), getattr(later, f.name)) for f in fields(self))
        return type(self)(*(pd.concat(pair, ignore_index=True) if len(pair[1]) else pair[0] for pair in pairs))

    def lines_of(self, numbers: pd.Index) -> pd.DataFrame:
        """Return the lines of these records, indexed by record."""
        lines = self.lines[self.lines["record"].isin(numbers)]
        latest = lines[lines["batch"].eq(lines.groupby("record")["batch"].transform("max"))]
        return latest.drop(columns="batch").set_index("record").rename_axis(None)

    def attributes_of(self, kind: Kind) -> pd.DataFrame:
        """Return a row for each asset, with the values of the latest export that gives them."""
        cells = self.attributes[self.attributes["kind"].eq(kind)].sort_values("until", kind="stable")
        latest = cells.drop_duplicates(["asset", "name"], keep="last")
        wide = latest.pivot(index="asset", columns="name", values="value")
        return wide[list(cells["name"].unique())].fillna("").rename_axis(columns=None)


def attribute_cells(table: Table) -> pd.DataFrame:
    """Return the table's attributes, with a row for each value."""
    if table.attributes.empty:
        return Details().attributes
    cells = table.attributes.stack().rename_axis(["asset", "name"]).reset_index(name="value").fillna("").astype(TEXT)
    return cells[cells["value"].ne("")].assign(kind=str(table.kind), until=last_day(table)).astype({"until": DATE})


def last_day(table: Table) -> pd.Timestamp:
    """Return the latest date in a log, and NaT for any other table."""
    return table.rows.filter(["date", "installed", "removed"] if table.layout else []).max().astype(DATE).max()
