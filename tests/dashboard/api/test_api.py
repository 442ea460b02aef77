import io
import pickle
import subprocess
import sys
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dashboard.api import AmbiguousFiles, InputError, analyze, backtest, inspect, load_fleet, open_fleet

RECEIVERS = b"asset,hours\nR1,2010\nR2,2580\nR3,3000\n"
AMBIGUOUS = b"asset,date\nA,03/04/2025\nB,05/06/2025\n"


@pytest.fixture
def log():
    """Three pumps, with a failure about every tenth day."""
    days = pd.Timestamp("2024-01-01") + pd.to_timedelta(np.random.default_rng(1).geometric(0.1, 30).cumsum(), "D")
    assets = np.random.default_rng(2).permutation(["P1", "P2", "P3"] * 10)
    return pd.DataFrame({"asset": assets, "date": days, "component": ["Seal", "Shaft"] * 15})


@pytest.fixture
def log_file(log, tmp_path):
    log.to_csv(tmp_path / "log.csv", index=False)
    return tmp_path / "log.csv"


def test_the_documents_are_those_of_the_commands(log_file, fleetlife):
    fleet = load_fleet(log_file)
    result = analyze(fleet, horizon="30d", limit_failures=12, as_of=date(2024, 9, 1), fleet_size=np.int64(5))
    flags = "--horizon 30d --limit-failures 12 --as-of 2024-09-01 --fleet-size 5 --json"
    assert result.to_dict() == fleetlife("analyze", log_file, *flags.split())
    assert backtest(fleet, step=100).to_dict() == fleetlife("backtest", log_file, "--step", "100d", "--json")
    assert inspect(log_file).to_dict() == fleetlife("inspect", log_file, "--json")


def test_every_form_of_input_gives_the_same_numbers(log, log_file):
    content = log_file.read_bytes()
    forms = [str(log_file), content, io.BytesIO(content), log, log.set_index("date"), [log[:20], log[10:]]]
    expected = analyze(load_fleet(log_file)).components
    assert expected["failures"].tolist() == [15, 15]
    for form in forms:
        pd.testing.assert_frame_equal(analyze(load_fleet(form)).components, expected)


def test_typed_values_in_a_dataframe_are_read_as_they_are():
    frame = pd.DataFrame(
        {
            "asset": [101.0, 102.0, 103.0, np.nan],
            "date": pd.to_datetime(["2025-03-04 23:30", "2025-05-06 01:00", "2025-06-07 00:00", None], utc=True),
            "component": pd.Categorical(['Seal; "lip", 1', "Bürste", "Bürste", None]),
            "cost": [1.234, np.nan, 2.345, np.nan],
            "downtime": pd.to_timedelta(["90min", "26h", None, None]),
            "tags": [["a"], [], None, None],
        }
    )
    log = load_fleet(frame).tables.log
    assert log["asset"].tolist() == ["101", "102", "103"]
    assert log["date"].dt.strftime("%m-%d").tolist() == ["03-04", "05-06", "06-07"]
    assert log["component"].tolist() == ['Seal; "lip", 1', "Bürste", "Bürste"]
    np.testing.assert_array_equal(log["cost"], [1.234, np.nan, 2.345])
    np.testing.assert_array_equal(log["downtime"], [1.5, 26, np.nan])


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "object"])
def test_fractions_keep_their_value_in_any_type(dtype):
    frame = pd.DataFrame({"asset": list("abc"), "hours": pd.Series([2.015, 2.585, 3.125], dtype=dtype)})
    assert load_fleet(frame).tables.log["meter"].tolist() == [2.015, 2.585, 3.125]


def test_an_ambiguous_file_raises_its_questions_and_takes_their_suggestions_back():
    with pytest.raises(AmbiguousFiles, match="answers=") as raised:
        load_fleet(AMBIGUOUS)
    error = pickle.loads(pickle.dumps(raised.value))
    (question,) = error.questions
    assert {"dmy", "mdy"} <= set(question.options)
    months = {"dmy": [4, 6], "mdy": [3, 5]}
    fleet = load_fleet(AMBIGUOUS, answers=error.suggested)
    assert fleet.tables.log["date"].dt.month.tolist() == months[question.suggested["date-order"]]
    for order, expected in months.items():
        fleet = load_fleet(AMBIGUOUS, answers=error.suggested, date_order=order)
        assert fleet.tables.log["date"].dt.month.tolist() == expected


def test_answers_names_and_filters_are_keywords(log):
    log = log.rename(columns={"asset": "x"}).assign(
        Depot=log["asset"].map({"P1": "N", "P2": "N", "P3": "S"}), code=["F"] * 24 + ["Q"] * 6
    )
    answers = {"column": {"asset": "x", "event": "code"}, "event": {"F": "failure", "Q": "scheduled"}}
    fleet = load_fleet(log, same={"Shaft": "Seal"}, **answers)
    assert analyze(fleet).components[["name", "failures"]].values.tolist() == [["Seal", 24]]
    assert analyze(fleet, only={"Depot": "S"}).components["failures"].tolist() == [(log["x"][:24] == "P3").sum()]


def test_tables_hold_unrounded_numbers(log):
    result = analyze(load_fleet(log), limit_failures=12, protection=0.99)
    components = result.components.set_index("name")
    assert components["lambda_mtbf"].tolist() == pytest.approx((components["exposure"] / 15).tolist(), rel=1e-12)
    assert components["plan_expected"].sum() == pytest.approx(result.plan.expected, rel=1e-12)
    exponential = result.fits.query("law == 'exponential'")
    assert exponential["value"].tolist() == pytest.approx(components["lambda_mtbf"].tolist())
    assert sorted(result.life_limits["asset"]) == ["P1", "P2", "P3"]
    assert (result.spares["needed"] >= result.spares["high"]).all()
    assert result.spares["stock"].isna().all()
    assert result.notes["message"].tolist() == [note["message"] for note in result.to_dict()["notes"]]


def test_empty_tables_keep_their_columns(log):
    fleet = load_fleet(log)
    assert analyze(fleet).life_limits.columns.tolist()[:4] == ["asset", "age", "remaining", "date"]
    assert backtest(fleet, min_failures=99).rows["actual"].sum() == 0


def test_a_stored_fleet_brings_its_settings_and_keywords_override_them(tmp_path, fleetlife):
    (tmp_path / "log.csv").write_bytes(RECEIVERS)
    fleetlife("import", tmp_path / "log.csv", "--fleet", tmp_path / "a.fleet", "--fleet-size", 50)
    fleet = open_fleet(tmp_path / "a.fleet")
    mtbfs = [analyze(fleet, fleet_size=size).components["lambda_mtbf"].item() for size in (None, 10, None)]
    assert mtbfs == [50_000, 10_000, 50_000]


def test_the_report_is_written_and_never_over_an_input(log, tmp_path):
    log.to_excel(tmp_path / "log.xlsx", index=False)
    result = analyze(load_fleet(tmp_path / "log.xlsx"), period="month")
    assert pd.read_excel(result.write_report(tmp_path / "review.xlsx"), sheet_name=None, engine="calamine")
    for name, message in [("log.xlsx", "would be lost"), ("a.pdf", "format"), ("none/a.xlsx", "Cannot write")]:
        with pytest.raises(InputError, match=message):
            result.write_report(tmp_path / name)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"confidence": 90}, "confidence: '90' is not a share"),
        ({"fleet_size": 2.5}, "whole number"),
        ({"fleet_size": True}, "whole number"),
        ({"nu": float("nan")}, "scatter"),
        ({"horizon": "soon"}, "not a horizon"),
        ({"as_of": pd.NaT}, "not a date"),
        ({"clock": ["days"]}, "not one of meter, days"),
        ({"only": "Depot"}, "two names"),
        ({"limit_flow": 1, "limit_mtbf": 1}, "one limit state"),
        ({"horizn": "90d"}, "Did you mean horizon"),
    ],
)
def test_a_bad_setting_is_refused_by_name(settings, message):
    with pytest.raises(InputError, match=message):
        analyze(load_fleet(RECEIVERS), **settings)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: load_fleet(), "nothing to read"),
        (lambda: load_fleet(42), "type int"),
        (lambda: load_fleet(pd.DataFrame()), "log"),
        (lambda: load_fleet(RECEIVERS, date_order="x"), "date_order: 'x' is not one of"),
        (lambda: load_fleet(RECEIVERS, colum={"asset": "asset"}), "Did you mean column"),
        (lambda: load_fleet(RECEIVERS, fleet_size=50), "analyze"),
        (lambda: analyze("log.csv"), "load_fleet"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_api_does_not_import_streamlit(tmp_path):
    program = (
        "import sys; from dashboard.api import analyze, load_fleet;"
        f"analyze(load_fleet({RECEIVERS!r}), fleet_size=50).write_report(sys.argv[1]);"
        "assert 'streamlit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program, tmp_path / "a.html"], cwd=Path(__file__).parents[3], check=True)
    assert "R1" in (tmp_path / "a.html").read_text(encoding="utf-8")
