"""The What-if page's parts list, under a fleet's own limit."""

import pytest

LOG = "date,asset,component,cost;" + ";".join(f"2023-{month:02}-15,A{month % 4},Pump,90" for month in range(1, 13))


@pytest.mark.parametrize("criterion", ["age", "economic"])
def test_a_fleet_limit_that_parts_cannot_show_gives_way_to_a_proposed_one(keep, visit, criterion):
    keep(log=LOG).save_setting("limit", {"criterion": criterion, "value": 5000}, None)
    app = visit("what_if/page", {"what if": "Parts"})
    chosen = {box.label: box.value for box in app.selectbox}
    assert chosen["Parts of"] == "One asset of this fleet"
    assert chosen["Limit on failures"].startswith("Most failures")
