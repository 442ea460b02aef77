"""The Life limits page, on a fleet whose counts can be read off its log."""

import io
import json

import pandas as pd
import pytest

from core.systems.limits import Limit
from dashboard.analysis.fleet import Options, analyze
from dashboard.analysis.review import review_of
from dashboard.cli import main
from dashboard.output.review.alerts import sentence
from dashboard.report import document, workbook
from data.samples import receivers

# Over 2023 and 2024, A fails every month, B every quarter and C once. D never does.
MONTHS = [f"{year}-{month:02}" for year in (2023, 2024) for month in range(1, 13)]
FAILURES = [(month, asset) for asset, step in {"A": 1, "B": 3, "C": 24}.items() for month in MONTHS[step - 1 :: step]]
LOG = "date,asset,cost" + "".join(f";{month}-15,{asset},100" for month, asset in FAILURES)
ASSETS = "asset,in_service,model;A,2023-01-01,X;B,2023-01-01,Y;C,2023-01-01,Y;D,2024-01-01,Y"
PAGE = "life_limits/page"


def shown(app):
    return (
        " ".join(element.value for element in [*app.subheader, *app.markdown]).replace("\\", "").replace("\u2060", "")
    )


def widget(app, kind, label):
    return next(element for element in app.get(kind) if element.label.replace("\\", "") == label)


def traces(app):
    return {trace.get("name"): trace for trace in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]}


@pytest.fixture
def store(keep):
    store = keep(log=LOG, assets=ASSETS)
    store.save_setting("limit", {"criterion": "failures", "value": 9}, None)
    return store


def test_the_headline_list_and_dots_agree_with_the_log(store, visit):
    app = visit(PAGE)
    assert "1 of 4 assets is past the limit of 9 failures, and 1 more is due within a year." in shown(app)
    assert "A goes first, then B. Keeping them another year" in shown(app)
    table = app.dataframe[0].value
    assert list(zip(table["Asset"], table["Failures"], strict=True)) == [("A", 24), ("B", 8), ("C", 1), ("D", 0)]
    assert str(table["Reaches the limit"][0]) == "2023-09-15"
    dots = traces(app)["A failure on record"]
    assert sorted(zip(dots["x"], dots["customdata"], strict=True)) == sorted(
        (f"{m}-15", a) for m, a in FAILURES if a != "C"
    )


def test_the_report_terminal_and_alert_give_the_pages_answer(store, visit, capsys):
    app = visit(PAGE)
    answer = app.subheader[0].value.replace("\\", "")
    review = review_of(analyze(store.fleet(), options=Options(limit=Limit("failures", 9))), {}, store)
    page = document(review, "Depot").decode()
    assert answer in page
    assert "past since Sep 2023</td>" in page
    sheet = pd.read_excel(io.BytesIO(workbook(review, "Depot")), "Life limits", engine="openpyxl")
    assert sheet[["Asset", "Status"]].equals(app.dataframe[0].value[["Asset", "Status"]])
    assert any(sentence(alert).startswith("1 asset is past the limit of 9 failures, and 1") for alert in review.alerts)
    assert main(["analyze", "--fleet", str(store.path)]) == 0
    assert answer in capsys.readouterr().out


def test_a_life_table_gets_the_life_of_a_typical_asset(keep, visit):
    store = keep(log="cycles,event,count;40,failure,2;70,failure,3;90,running,40")
    store.save_setting("limit", {"criterion": "failures", "value": 1}, None)
    assert "A typical asset reaches the limit of 1 failure" in shown(visit(PAGE))
    review = review_of(analyze(store.fleet(), options=Options(limit=Limit("failures", 1))), {}, store)
    assert b"there is no replacement list" in document(review, "Depot")


def test_without_a_limit_assets_are_ranked_and_one_is_a_click_away(keep, visit):
    store = keep(log=LOG, assets=ASSETS)
    app = visit(PAGE)
    assert "No limit is set. A ranks worst" in shown(app)
    assert "Status" not in app.dataframe[0].value
    assert not any(name.startswith("Limit") for name in traces(app))
    next(button for button in app.button if button.label.startswith("Set the limit to")).click().run()
    assert store.settings()["limit"]["value"] > 24
    assert "No limit is set" not in shown(app)


def test_another_kind_of_limit_is_saved_only_once_it_has_a_value(store, visit):
    app = widget(visit(PAGE), "selectbox", "Limit on").select("age").run()
    assert store.settings()["limit"] == {"criterion": "failures", "value": 9}
    assert "the saved limit (9 failures) holds" in shown(app)
    widget(app, "number_input", "Greatest age (days)").set_value(500.0).run()
    assert "3 of 4 assets are past the age limit of 500 days, and 1 more is due" in shown(app)
    widget(app, "number_input", "Greatest age (days)").set_value(-1.0).run()
    assert app.error
    assert store.settings()["limit"] == {"criterion": "age", "value": 500}


def test_prices_and_a_groups_own_limit_are_saved(store, visit):
    app = widget(visit(PAGE), "number_input", "Discount rate (% a year)").set_value(8.0).run()
    widget(app, "selectbox", "For").select(("model", "Y")).run()
    app.number_input(key="group limit_failures").set_value(1.0).run()
    assert store.settings()["discount_rate"] == 0.08
    assert [row[1:] for row in store.settings()["limit_failures_by_group"]] == [["Y", 1]]
    assert "3 of 4 assets are past their limit" in shown(app)


def test_a_link_to_an_asset_opens_its_history(store, visit):
    app = visit(PAGE, {"life limits tab": "One asset"}, fleet=store.key, asset="B")
    assert "B has 8 failures on record" in shown(app)
    assert len(app.dataframe[0].value) == 8


def test_the_track_record_sets_the_worst_asset_against_its_next_year(store, visit):
    app = visit(PAGE, {"life limits tab": "Track record"})
    assert "ranked worst went on to have 12 failures" in shown(app)


def test_a_limit_on_cost_without_costs_says_what_is_missing(keep, visit):
    store = keep(log=LOG.replace(",cost", "").replace(",100", ""), assets=ASSETS)
    store.save_setting("limit", {"criterion": "economic", "value": 5000}, None)
    app = visit(PAGE)
    assert "needs the cost of failures" in shown(app)
    assert app.dataframe[0].value["Asset"][0] == "A"


def test_the_gamma_life_under_a_rate_limit_is_not_called_a_share_of_assets(keep, visit):
    store = keep(*receivers.files())
    store.save_setting("fleet_size", 50, None)
    store.save_setting("limit", {"criterion": "mtbf", "value": 12_000}, None)
    app = visit(PAGE, {"life limits tab": "For the engineer"})
    assert "It is not a measured share of assets" in shown(app)
    widget(app, "number_input", "Least MTBF (hours)").set_value(200.0).run()
    assert "the record shows no limit ahead" in shown(app)


def test_without_a_limit_a_paths_label_gives_the_count_that_it_points_at(keep, visit):
    keep(log=LOG, assets=ASSETS)
    notes = json.loads(visit(PAGE).get("plotly_chart")[0].proto.spec)["layout"]["annotations"]
    label = next(note for note in notes if "<b>A</b>" in note["text"])
    assert label["y"] > 24
    assert f"about {label['y']:.0f} by " in label["text"]
