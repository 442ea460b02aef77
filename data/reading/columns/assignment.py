"""What a sheet was found to be, handed on to the rules for its rows."""

from dataclasses import dataclass, field

from data.model.tables import Kind, Layout
from data.reading.columns.grid import Grid

Roles = dict[str, str]  # the header that plays each role


@dataclass(frozen=True, eq=False)
class Assignment:
    """A grid with its kind, its layout if it is a log, and a column for every role that these need.

    The grid includes derived columns, such as a sum of costs or the sheet's name as the asset. Usage with a column
    a month has only the role `asset`.
    """

    grid: Grid
    kind: Kind
    layout: Layout | None
    roles: Roles
    aids: Roles = field(default_factory=dict)  # columns that complete another: time_of_day, year, unit_of_row
    sources: tuple[str, ...] = ()  # the columns that derived ones were made from, which are thereby used
    name: str = ""  # of the sheet or file
