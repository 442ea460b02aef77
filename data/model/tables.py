"""The four tidy tables that every file is read into and every fleet is made of."""

from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from core.estimation.fits import FAMILIES


class Kind(StrEnum):
    """The four kinds of table."""

    LOG = "log"
    USAGE = "usage"
    ASSETS = "assets"
    COMPONENTS = "components"


class Layout(StrEnum):
    """What one row of a log is."""

    DATED = "dated_events"
    INSTALLATIONS = "installations"
    BY_AGE = "events_by_age"
    LIFE_TABLE = "life_table"

    @property
    def has_dates(self) -> bool:
        return self in (Layout.DATED, Layout.INSTALLATIONS)


class Event(StrEnum):
    """What a row of a log records."""

    FAILURE = "failure"
    SCHEDULED = "scheduled"
    NO_FAULT_FOUND = "no_fault_found"
    RUNNING = "running"
    END = "end"
    SERVICE = "service"  # work that neither failed nor renewed anything


LAWS = tuple(family.name for family in FAMILIES)  # that a user may choose for a component
METERED = ("meter", "entry", "datasheet_mtbf", "change_interval")  # the columns that count in the unit of the meter
UNSPECIFIED = "Unspecified"  # the component of a row that names none
WHOLE_ASSET = "Whole asset"  # the component of a log that has no component column

# Missing text is "", a missing date NaT and a missing number NaN. Dates carry no time zone.
TEXT, DATE, NUMBER = "str", "datetime64[us]", "float64"
_SOURCE = {"file": TEXT, "row": NUMBER}  # where the record stood in the original file, counted from 1

COLUMNS: dict[Kind, dict[str, str]] = {
    Kind.LOG: {
        "asset": TEXT,
        "component": TEXT,  # may be "" only on a running or end row, which then speaks for the whole asset
        "event": TEXT,  # always an Event
        "date": DATE,
        "installed": DATE,
        "removed": DATE,
        "meter": NUMBER,  # the asset's reading; in installations and life tables, the length of the life
        "entry": NUMBER,
        "count": NUMBER,  # NaN is one
        "position": TEXT,
        "serial": TEXT,
        "id": TEXT,
        "downtime": NUMBER,  # hours
        "cost": NUMBER,
        "notes": TEXT,
        **_SOURCE,
    },
    Kind.USAGE: {
        "asset": TEXT,
        "date": DATE,
        "meter": NUMBER,  # the cumulative reading, or with `since` the use from that day to `date` inclusive
        "since": DATE,
        **_SOURCE,
    },
    Kind.ASSETS: {"asset": TEXT, "in_service": DATE, "retired": DATE, "group": TEXT, **_SOURCE},
    Kind.COMPONENTS: {
        "component": TEXT,
        "quantity": NUMBER,
        "nu": NUMBER,
        "datasheet_mtbf": NUMBER,  # in the clock's unit
        "lead_time": NUMBER,  # days
        "stock": NUMBER,
        "on_order": NUMBER,
        "order_interval": NUMBER,  # days between orders
        "repair_time": NUMBER,  # days from a removal until the part is back in stock
        "repair_percent": NUMBER,  # of removed parts that come back; with a repair time, NaN is all
        "price": NUMBER,  # of one spare
        "change_interval": NUMBER,  # in the clock's unit; 0 says that there is no schedule
        "change_days": NUMBER,  # the same in days; a part is changed at whichever comes first
        "failure_cost": NUMBER,
        "downtime": NUMBER,  # hours a failure
        "law": TEXT,  # "", or one of LAWS in place of the law that the data supports
        **_SOURCE,
    },
}


@dataclass(frozen=True, eq=False)
class Table:
    """Tidy rows of one kind. Only a log has a layout; `unit` is that of the meter column, if there is one.

    `attributes` is text about the table's assets, such as depot and model: a row an asset, indexed by its name.
    """

    kind: Kind
    rows: pd.DataFrame
    layout: Layout | None = None
    unit: str | None = None
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)
    lines: pd.DataFrame = field(default_factory=pd.DataFrame)  # of joined jobs: the job's row, cost, downtime, notes
    withdrawn: pd.DataFrame = field(default_factory=pd.DataFrame)  # id, asset, component of rows left out on purpose


def conform(kind: Kind, rows: pd.DataFrame | None = None) -> pd.DataFrame:
    """Return `rows` with exactly the columns and types of `kind`, the absent ones empty."""
    rows = pd.DataFrame() if rows is None else rows.reset_index(drop=True)
    columns = {}
    for name, dtype in COLUMNS[kind].items():
        if name in rows:
            column = rows[name].astype(dtype)
            columns[name] = column.fillna("") if dtype == TEXT else column
        else:
            columns[name] = pd.Series("" if dtype == TEXT else None, index=rows.index, dtype=dtype)
    return pd.DataFrame(columns, copy=False)


def fold(name: str) -> str:
    """Return the name in lower case with single spaces, which is how names are compared."""
    return " ".join(name.split()).casefold()
