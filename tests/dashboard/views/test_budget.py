"""The Budget tab of the Failures page."""

LOG = "date,asset,component;" + ";".join(f"2023-{month:02}-15,A{month % 4},Pump" for month in range(1, 13))


def test_a_typed_cost_gives_a_budget_for_the_saved_fiscal_year(keep, visit):
    store = keep(log=LOG)
    app = visit("failures/page", {"failures tab": "Budget"})
    assert any("The log has no costs" in words.value for words in app.markdown)
    store.edit_component("Pump", "failure_cost", 1000, None)
    next(box for box in app.selectbox if box.label == "Year begins in").set_value(4)
    app.session_state["failures tab"] = "Budget"
    assert not app.run().exception
    assert store.settings()["fiscal_start"] == 4
    months = next(table.value for table in app.dataframe if "Month" in table.value)
    assert months["Month"].iloc[[0, -2]].tolist() == ["Apr 2024", "Mar 2025"]
    assert abs(months["Cost"].iloc[-1] / months["Failures"].iloc[-1] - 1000) < 10
