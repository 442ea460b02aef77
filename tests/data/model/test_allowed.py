import math

import pandas as pd
import pytest

from data.histories import Scope
from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import SourceFile, read
from data.store import Store

CASES = {  # allowed values, and then refused ones
    "quantity": ([1, 1_000_000], [0, 1.5, 1_000_001]),
    "nu": ([0.03, 3], [0.02, 3.1]),
    "datasheet_mtbf": ([0.5], [0, -1]),
    "stock": ([0, 7], [-1, 0.5]),
    "lead_time": ([0, 2.5], [-1]),
}


@pytest.mark.parametrize("field", CASES)
def test_a_file_and_a_typed_value_have_the_same_range(field, tmp_path):
    allowed, refused = CASES[field]
    values = allowed * 20 + refused
    text = pd.DataFrame({"component": [f"Part {n}" for n in range(len(values))], field: values}).to_csv(index=False)
    (reading,) = read([SourceFile("components.csv", text.encode(), Kind.COMPONENTS)])
    assert set(reading.table.rows[field].dropna()) == set(allowed)

    store = Store(tmp_path / "depot.fleet", create=True)
    store.edit(Kind.COMPONENTS, [(f"Part {n}", field, value, None) for n, value in enumerate(allowed)])
    assert store.components()[field].tolist() == allowed
    for value in [*refused, math.inf]:
        with pytest.raises(InputError, match="must be"):
            store.edit_component("Pump", field, value, None)


def test_a_stored_or_typed_fleet_size_beyond_any_fleet_is_refused_with_its_control():
    with pytest.raises(InputError, match="from 1 to 10,000,000") as refusal:
        Scope(fleet_size=10**30)
    assert refusal.value.remedy.topic == "fleet_size"
