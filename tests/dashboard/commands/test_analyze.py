import subprocess
import sys
from datetime import date

import pandas as pd
import pytest

from core.estimation.survival import mean_cumulative
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from dashboard.analysis.fleet import AnalysisCache, Options, analyze
from data.histories import Scope
from data.merging import load
from data.reading import SourceFile
from data.samples import demo


@pytest.fixture
def receivers(tmp_path):
    (tmp_path / "log.csv").write_text("asset,hours\na,2010\nb,2580\nc,3000\n")
    return tmp_path / "log.csv"


@pytest.fixture
def airline(tmp_path):
    """The demo's files as arguments, the log first."""
    for file in demo.files():
        (tmp_path / file.name).write_bytes(file.content)
    tables = [(f"--{kind}", tmp_path / f"demo_{kind}.csv") for kind in ("usage", "assets", "components")]
    return [tmp_path / "demo_removals.csv", *(part for table in tables for part in table)]


def test_the_receivers(fleetlife, receivers):
    document = fleetlife("analyze", receivers, "--fleet-size", 50, "--horizon", 1000, "--json")
    (component,) = document["components"]
    assert (document["as_of"], document["unit"], document["life_limit"]) == (None, "hours", None)
    assert (component["failures"], component["running"], component["model"]) == (3, 50, "dn")
    assert component["quantile"]["mttf"] == pytest.approx(10895.366)
    assert (component["quantile"]["low"], component["quantile"]["high"]) == pytest.approx((8630, 15580), rel=0.005)
    assert component["forecast"]["expected"] == pytest.approx(4.116152, rel=1e-5)
    assert component["lambda"] == {"mtbf": 50_000, "expected": 1}
    assert component["plan"]["expected"] == pytest.approx(4.116, rel=0.2)
    assert "10,895" in fleetlife("analyze", receivers, "--fleet-size", 50)


def test_the_buses(fleetlife, fleets):
    log, usage, assets = (fleets / "buses" / f"{name}.csv" for name in ("log", "usage", "assets"))
    document = fleetlife("analyze", log, "--usage", usage, "--assets", assets, "--json")
    (engine,) = document["components"]
    assert (document["unit"], engine["failures"], engine["verdict"]) == ("miles", 124, "wears_out")
    assert engine["quantile"]["mttf"] == pytest.approx(354_000, rel=0.005)


@pytest.mark.parametrize(
    ("file", "law", "parameters"),
    [
        ("bearing_cage.csv", "weibull", {"shape": 2.035319, "scale": 11792.178}),
        ("ball_bearings.csv", "weibull", {"shape": 2.101847, "scale": 81.875}),
        ("ball_bearings.csv", "dn", {"mean": 72.2209, "nu": (72.2209 / 231.630) ** 0.5}),
        ("power_transformers.csv", "weibull", {"shape": 3.46597, "scale": 1 / 0.01227849}),
    ],
)
def test_textbook_fits(fleetlife, fleets, file, law, parameters):
    fit = fleetlife("analyze", fleets / "textbook" / file, "--json")["components"][0]["fits"][law]
    assert {name: fit[name] for name in parameters} == pytest.approx(parameters, rel=1e-5)


def test_textbook_forecast_and_mean_cumulative_function(fleets):
    cage, seats = (
        analyze(load([SourceFile.from_path(fleets / "textbook" / file)])).components["Whole asset"]
        for file in ("bearing_cage.csv", "valve_seats.csv")
    )
    ahead = ForecastPeriod.over(cage.history, Horizon(300, in_days=False))
    assert ahead.expected(cage.estimate.verdict.fits["weibull"].law) == pytest.approx(5.058, abs=5e-4)
    steps = mean_cumulative(seats.history)
    by_age = dict(zip(steps.ages, steps.values, strict=True))
    assert [by_age[age] for age in (98, 298, 497, 604, 653)] == pytest.approx(
        [0.146, 0.463, 0.809, 1.060, 1.543], abs=5e-4
    )
    assert seats.history.failures == 48


def test_an_asset_reaches_its_limit_at_its_own_pace(analysis_of, fleetlife, tmp_path):
    (tmp_path / "log.csv").write_text("date,asset\n" + "".join(f"2024-0{month}-01,A\n" for month in (3, 5, 8)))
    (tmp_path / "usage.csv").write_text("asset,date,hours\nA,2023-12-31,0\nA,2024-12-30,3650\n")
    limit = fleetlife(
        "analyze", tmp_path / "log.csv", "--usage", tmp_path / "usage.csv", "--limit-failures", 9, "--json"
    )["life_limit"]
    (asset,) = limit["assets"]
    assert (limit["criterion"], limit["limit"], limit["gamma"], asset["age"]) == ("failures", 9, 0.9, 3650)
    assert (asset["failures"], asset["reached"]) == (3, False)
    assert asset["remaining"] == pytest.approx(6 * 3650 / 3, rel=0.5)  # six more failures at three in 3,650 hours
    assert asset["date_low"] < asset["date"] < asset["date_high"]
    assert (date.fromisoformat(asset["date"]) - date(2024, 12, 31)).days == int(asset["remaining"] / 10)


def test_a_limit_never_reached_is_null_and_explained(fleetlife, receivers):
    arguments = ("analyze", receivers, "--fleet-size", 50, "--limit-flow", 1)
    assert fleetlife(*arguments, "--json")["life_limit"]["mean"] is None
    assert "no higher than" in fleetlife(*arguments)


def test_a_date_before_any_record_of_a_component_is_explained(fleetlife, tmp_path):
    (tmp_path / "log.csv").write_text("date,asset\n2024-06-01,A\n")
    (tmp_path / "assets.csv").write_text("asset,in_service\nA,2024-01-01\n")
    arguments = (tmp_path / "log.csv", "--assets", tmp_path / "assets.csv", "--as-of", "2024-03-01")
    assert "No component has a record" in fleetlife("analyze", *arguments)


def cut_at(day, airline):
    for path in (airline[0], airline[2]):
        table = pd.read_csv(path)
        table[table["date"] <= day].to_csv(path, index=False)


def test_an_as_of_date_gives_the_result_of_files_cut_there(fleetlife, airline):
    arguments = ("analyze", *airline, "--as-of", "2024-06-17", "--limit-mtbf", 400, "--json")
    whole = fleetlife(*arguments)
    cut_at("2024-06-17", airline)
    cut = fleetlife(*arguments)
    assert (whole["components"], whole["life_limit"]) == (cut["components"], cut["life_limit"])
    assert whole["plan"]["expected"] == pytest.approx(sum(row["plan"]["expected"] for row in whole["components"]))


@pytest.mark.parametrize("more", [["--assets"], [], ["--fleet-size"]], ids=["assets", "log alone", "fleet size"])
def test_a_back_test_row_is_the_analysis_of_a_log_cut_at_its_origin(fleetlife, airline, more):
    log = pd.read_csv(airline[0]).query("component in ['Fuel pump', 'Main battery']")
    log.to_csv(airline[0], index=False)
    source = [airline[0], *more, *[{"--assets": airline[4], "--fleet-size": 40}[flag] for flag in more]]
    rows = fleetlife("backtest", *source, "--step", "300d", "--json")["rows"]
    origin = rows[-3]["origin"]
    cut_at(origin, airline)
    then = fleetlife("analyze", *source, "--as-of", origin, "--horizon", "300d", "--json")["components"]
    for component, row in zip(then, [row for row in rows if row["origin"] == origin], strict=True):
        forecasts = [component[name]["expected"] for name in ("plan", "forecast", "lambda")]
        assert [row["forecasts"][name] for name in ("plan", "quantile", "lambda")] == pytest.approx(forecasts, rel=1e-9)
        assert (row["low"], row["high"]) == (component["plan"]["low"], component["plan"]["high"])
        after = (pd.to_datetime(log["date"]) - pd.Timestamp(origin)).dt.days.between(1, 300)
        known = log["asset"].isin(log["asset"][log["date"] <= origin]) | bool(more)
        assert (
            row["actual"]
            == (after & known & (log["component"] == row["component"]) & (log["event"] == "failure")).sum()
        )


def test_in_an_installations_log_the_back_test_follows_only_the_parts_fitted_then(fleetlife, tmp_path):
    stays = [f"P{n},2024-01-01,2024-01-11,failure" for n in range(3)] + [
        "A,2024-01-01,2024-01-26,failure",
        "A,2024-01-26,2024-01-28,failure",
        "B,2024-01-01,2024-01-23,scheduled",
        "C,2024-01-01,2024-01-30,running",
    ]
    (tmp_path / "log.csv").write_text("\n".join(["asset,installed,removed,event", *stays]))
    (row,) = fleetlife("backtest", tmp_path / "log.csv", "--step", "10d", "--json")["rows"]
    assert (row["origin"], row["actual"]) == ("2024-01-20", 1)
    assert row["forecasts"]["lambda"] == pytest.approx(3 / (30 + 60) * (10 + 2 + 10))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--nu", "0"], "--nu"),
        (["--confidence", "90"], "such as 0.9"),
        (["--horizon", "soon"], "such as 90d"),
        (["--horizon", "90d"], "no dates"),
        (["--as-of", "31/12/2024"], "such as 2025-03-31"),
        (["--as-of", "2024-12-31"], "no dates"),
        (["--only", "Depot=Reno"], "no attribute"),
        (["--meter", "2500"], "an event at 3,000"),
        (["--limit-flow", "nan"], "above 0"),
        (["--limit-flow", "1e-300"], "from 1e-15"),
        (["--fleet-size", "1e30"], "from 1 to 10,000,000"),
        (["--confidence", "0.9999999999999999"], "to 0.9999"),
        (["--change-every", "Pump=1e-300"], "not a component and an interval"),
        (["--limit-flow", "1", "--limit-mtbf", "1"], "not allowed with"),
        (["--usage", "missing.csv"], "missing.csv"),
        (["--fleet", "x.fleet"], "either"),
    ],
)
def test_bad_input_gets_one_message(fleetlife, receivers, arguments, words):
    message = fleetlife("analyze", receivers, *arguments, refused=True)
    assert words in message
    assert message.count("\n") == 1


def test_a_changed_setting_recomputes_its_component_only():
    fleet = load(demo.files())
    bench, changed = AnalysisCache(fleet), fleet.components.copy()
    changed.loc[changed["component"] == "Fuel pump", "nu"] = 0.5
    before, after = (bench.analysis(Scope(), Options(), table) for table in (fleet.components, changed))
    assert [name for name, item in after.components.items() if item is not before.components[name]] == ["Fuel pump"]


def test_a_chosen_law_replaces_the_supported_one(analysis_of):
    log = "component,hours" + "".join(f";Pump,{hours}" for hours in (80, 95, 100, 110, 120))
    model = analysis_of(log=log, components="component,law;Pump,exponential").components["Pump"].estimate.model
    assert (model.law.name, model.law.mean, model.basis) == ("exponential", 101, "chosen")


def test_analyze_loads_neither_streamlit_nor_plotly(receivers):
    script = f"import sys; from dashboard.cli import main; main(['analyze', r'{receivers}']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"streamlit", "plotly", "scipy.stats"} & set(modules)
