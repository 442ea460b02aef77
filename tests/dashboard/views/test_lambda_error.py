import json

from data.samples import receivers
from tests.dashboard.views.test_pages import LOG, answer, widget, words

PAGE = "lambda_error/page"


def traces(app):
    return [trace.get("name") for chart in app.get("plotly_chart") for trace in json.loads(chart.proto.spec)["data"]]


def test_three_failures_claim_no_more_than_they_show(keep, visit):
    keep(*receivers.files()).save_setting("fleet_size", 50, None)
    app = visit(PAGE)
    assert answer(app).startswith("It is too early to tell")
    assert "it expects 1 and the plan" in words(app)  # 50,000 hours ahead at 3 failures in 150,000
    assert "Observed" in traces(app)
    assert "No datasheet MTBF" in answer(widget(app, "selectbox", "λ from").select("datasheet").run())


def test_a_dated_log_shows_past_errors_of_lambda_and_the_plan(keep, visit):
    keep(log=LOG)
    app = visit(PAGE)
    assert {"Constant rate λ", "Plan", "Range of λ's misses"} <= set(traces(app))
    assert app.dataframe[0].value["Plan on λ?"].tolist() == ["Yes"]
    app.session_state["lambda tab"] = "Against the life law"
    assert "Error of λ" in traces(app.run())


def test_the_sample_board_s_count_by_both_methods(visit):
    app = visit(PAGE, {"lambda tab": "A parts list"})
    assert "the λ-method expects" in answer(app)
    assert {"Life laws", "Error of λ"} <= set(traces(app))
