"""Public records load as they are. The counts are those that their sources state."""

import pytest

from data.merging import load
from data.reading import SourceFile


@pytest.mark.parametrize(
    ("files", "layout", "unit", "rows", "failures"),
    [
        ("as_exported/excavator*", "dated_events", None, 5482, 5215),
        ("as_exported/wind*", "dated_events", None, 23, 23),
        ("textbook/bearing_cage.csv", "life_table", "hours", 25, 6),
        ("textbook/ball_bearings.csv", "life_table", "megacycles", 23, 23),
        ("textbook/power_transformers.csv", "life_table", "time", 1650, 318),
        ("textbook/valve_seats.csv", "events_by_age", "days", 48 + 41, 48),
        ("textbook/trucks.txt", "events_by_age", "time", 129 + 5, 129),
        ("buses/*.csv", "dated_events", "miles", 124, 124),
        ("titan_gpus/*.csv", "installations", None, 36185, 5209),
        ("cluster_18/*.csv", "dated_events", None, 2977, 2977),
        ("cluster_20/*.csv", "dated_events", None, 1721, 1721),
        ("excavators/*.csv", "dated_events", None, 1015, 1015),
    ],
)
def test_loads_without_answers(fleets, files, layout, unit, rows, failures):
    fleet = load([SourceFile.from_path(path) for path in fleets.glob(files)])
    assert (fleet.layout, fleet.unit) == (layout, unit)
    assert (len(fleet.log), fleet.log["event"].eq("failure").sum()) == (rows, failures)


def test_bus_odometers_are_known_for_readings_under_any_name(fleets):
    log, usage = ((fleets / "buses" / name).read_bytes() for name in ("log.csv", "usage.csv"))
    fleet = load([SourceFile("a.csv", log), SourceFile("b.csv", usage)])
    assert (len(fleet.log), len(fleet.usage), fleet.usage["since"].count()) == (124, 15948, 0)
