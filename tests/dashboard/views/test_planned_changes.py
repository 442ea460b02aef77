LOG = "date,asset,component" + "".join(f";2023-{month:02}-15,A{month % 4},Pump" for month in range(1, 13))
TAB = {"failures tab": "Planned changes"}


def click(app, label):
    next(button for button in app.button if button.label.startswith(label)).click()
    app.session_state["failures tab"] = TAB["failures tab"]
    assert not app.run().exception


def test_a_typed_change_is_saved_shown_beside_the_present_plan_and_removed(keep, visit):
    store = keep(log=LOG)
    app = visit("failures/page", TAB, fleet=store.key)
    next(field for field in app.number_input if field.label == "How many").set_value(4)
    click(app, "Add to the plan")
    assert store.settings()["add_assets"] == [[4, "2023-12-16"]]
    (totals,) = (table.value for table in app.dataframe if "Present plan" in table.value)
    assert totals.iloc[0].tolist() == ["Assets at the end", "4", "8", "+100%"]
    click(app, "Add 4 assets on 16 Dec 2023")
    assert "add_assets" not in store.settings()
