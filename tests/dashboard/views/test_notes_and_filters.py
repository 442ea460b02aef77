import io
import json
from contextlib import redirect_stdout

import pytest

from dashboard.cli import main
from data.store import Store
from tests.dashboard.views.test_pages import LOG, widget

# Six assets, as a log is taken to begin late only on five first failures or more.
OLD_ASSETS = "asset,in_service" + "".join(f";{name},2018-01-01" for name in "ABCDEF")
LATE_LOG = LOG + "".join(f";2024-{month:02}-{10 + 8 * n},{'DEF'[n]},Pump" for month in range(1, 10) for n in range(3))
DEPOTS = (
    "asset,in_service,Depot,Model;A,2024-01-01,Reno,X;B,2024-01-01,Reno,Y;C,2024-01-01,Denver,Y;D,2024-01-01,Denver,X"
)


def codes(store):
    """The notes' codes on the command line. Streamlit would keep the stream of `capsys`, so that is not used."""
    with redirect_stdout(io.StringIO()) as out:
        assert main(["analyze", "--fleet", str(store.path), "--json"]) == 0
    return {note["code"] for note in json.loads(out.getvalue())["notes"]}


@pytest.mark.parametrize(
    ("label", "saved"),
    [("The log starts there", {"records_from": "2024-01-05"}), ("Nothing failed before", {"late_log": "no"})],
)
def test_an_answer_about_a_late_log_holds_on_the_command_line(keep, visit, label, saved):
    store = keep(log=LATE_LOG, assets=OLD_ASSETS)
    assert "late_log_assumed" in codes(store)
    app = widget(visit("failures/page"), "button", label).click().run()
    assert (store.settings(), [button for button in app.button if button.label == label]) == (saved, [])
    assert not [code for code in codes(store) if code.startswith("late_log")]


def test_the_first_releases_answer_holds_until_a_flag_overrules_it(keep, fleetlife):
    store = keep(log=LATE_LOG, assets=OLD_ASSETS)
    store.save_setting("complete_from_service", True, None)
    assert "late_log_assumed" not in codes(store)
    fleetlife("import", "--fleet", store.path, "--late-log", "assume")
    assert "late_log_assumed" in codes(store)


def test_a_notes_button_has_the_originals_read_again(keep, visit):
    store = keep(log="date,asset,component,event;2024-01-05,A,Pump,Breakdown;2024-03-05,A,Pump,PM")
    assert store.fleet().log["event"].tolist() == ["failure", "service"]
    app = visit("failures/page")
    next(button for button in app.button if "as scheduled" in button.label).click().run()
    assert Store(store.path).fleet().log["event"].tolist() == ["failure", "scheduled"]


def test_a_setting_that_stops_the_analysis_can_be_put_right_beside_the_error(keep, visit):
    store = keep(log=LOG)
    store.save_setting("clock", "meter", None)
    app = visit("failures/page")
    assert app.error
    assert not widget(app, "button", "Count life in days").click().run().error


def test_attributes_filter_together_and_stay_in_the_link(keep, visit):
    keep(log=LOG, assets=DEPOTS)
    app = widget(visit("failures/page"), "multiselect", "Depot").select("Reno").run()
    assert app.dataframe[0].value["Failures"][0] == 18
    widget(app, "multiselect", "Model").select("Y").run()
    assert (app.dataframe[0].value["Failures"][0], app.query_params["only"]) == (9, ["Depot=Reno", "Model=Y"])
    assert widget(visit("spares", **app.query_params), "multiselect", "Model").value == ["Y"]


def test_a_link_to_a_group_still_filters(keep, visit):
    store = keep(log=LOG, assets="asset,group;A,North;B,South;C,South")
    app = visit("failures/page", fleet=store.key, group="North")
    assert app.dataframe[0].value["Failures"][0] == 9
    assert widget(app, "button", "Show all assets").click().run().dataframe[0].value["Failures"][0] == 27


def test_the_report_names_its_filters_and_no_flag(keep, fleetlife, tmp_path):
    store = keep(log=LOG, assets=DEPOTS.replace("2024", "2018"))
    only = ["--only", "Depot=Reno", "--only", "Depot=Denver", "--only", "Model=Y"]
    fleetlife("report", "--fleet", store.path, *only, "--out", tmp_path / "r.html")
    body = (tmp_path / "r.html").read_text(encoding="utf-8").rpartition("<body>")[2]
    assert "of the assets with Depot Reno or Denver, and Model Y" in body
    assert ('class="warning' in body, "(--" in body) == (True, False)
