"""Cost, downtime, availability and the budget, against plain sums of a regular log."""

import json

import numpy as np
import pandas as pd
import pytest

from dashboard.analysis.amounts import actual_amounts, forecast_beforehand, last_year
from dashboard.analysis.past_forecasts import calendar_edges, past_forecasts
from dashboard.api import InputError, analyze, budget, load_fleet
from dashboard.cli import main

ASSETS = pd.DataFrame({"asset": list("ABCDEF"), "in_service": "2022-01-01", "Depot": ["North", "South"] * 3})
PRICES = {"Pump": (1000, 20), "Valve": (200, 4), "": (50, 2)}  # cost and hours; "" is service


@pytest.fixture(scope="module")
def log():
    rng, days = np.random.default_rng(0), pd.date_range("2022-01-01", "2024-12-31")
    dates = {"Pump": days[::9], "Valve": days[::4], "": days[::5]}
    rows = [
        (day, rng.choice(list("ABCDEF")), name, "failure" if name else "service", *PRICES[name])
        for name in PRICES
        for day in dates[name]
    ]
    table = pd.DataFrame(rows, columns=["date", "asset", "component", "event", "cost", "downtime"])
    return table.sort_values("date", ignore_index=True).astype({"cost": float})


@pytest.fixture(scope="module")
def fleet(log):
    return load_fleet(log, assets=ASSETS)


@pytest.fixture(scope="module")
def year(fleet):
    return budget(fleet)


def test_the_amounts_are_the_planned_failures_and_the_service_at_their_prices(fleet, log):
    document = analyze(fleet, horizon="365d").to_dict()
    jobs = {row["name"]: row["plan"]["expected"] for row in document["components"]} | {"": 365 / 5}
    for place, measure in enumerate(["cost", "downtime"]):
        found = document[measure]
        assert found["expected"] == pytest.approx(sum(jobs[name] * PRICES[name][place] for name in jobs), rel=0.005)
        assert found["low"] < log[measure][log["date"] >= "2024"].sum() < found["high"]
    hours = 6 * 365 * 24
    assert document["availability"]["past"] == pytest.approx(
        1 - log["downtime"][log["date"] > "2024-01-01"].sum() / hours
    )
    assert document["availability"]["expected"] == pytest.approx(1 - document["downtime"]["expected"] / hours)


def test_months_components_assets_and_groups_each_add_up_to_the_year(year, log):
    total = year.to_dict()["cost"]
    tables = [year.components, year.assets(), year.assets("Depot")]
    assert [table["cost"].sum() for table in [year.months, *tables]] == pytest.approx([total["expected"]] * 4, rel=1e-3)
    assert total["high"] < year.months["cost_high"].sum()
    recent = log[log["date"] > "2024-01-01"]
    assert year.assets().set_index("name")["cost_past"].to_dict() == recent.groupby("asset")["cost"].sum().to_dict()
    assert year.components["component"].tolist() == ["Pump", "Valve", "Service work"]


@pytest.mark.parametrize(
    ("as_of", "start", "first", "last"),
    [("2024-12-31", 1, "2025-01-01", "2025-12-31"), ("2024-04-01", "apr", "2025-04-01", "2026-03-31")],
)
def test_the_year_is_the_first_to_begin_after_the_as_of_date(fleet, as_of, start, first, last):
    year = budget(fleet, as_of=as_of, fiscal_start=start).year
    assert (str(year.first_day), str(year.last_day)) == (first, last)


def test_assets_that_join_and_retire_count_in_their_months(fleet, year):
    changed = budget(fleet, add_assets="6@2025-07-01", retire="A@2025-01-01")
    service = changed.components["cost"].iloc[-1] / year.components["cost"].iloc[-1]
    assert service == pytest.approx((5 + 6 * 184 / 365) / 6, rel=0.01)
    assets = changed.assets().set_index("name")["cost"]
    assert assets["A"] < 0.01 * assets["B"]
    assert assets["B"] == pytest.approx(year.assets().set_index("name")["cost"]["B"], rel=0.1)
    assert assets.sum() == pytest.approx(changed.months["cost"].sum(), rel=1e-3)


def test_a_mistyped_cost_is_in_the_record_and_a_warning_but_not_in_the_forecast(fleet, log):
    row = log.index[log["component"] == "Pump"][-3]
    faulty = analyze(load_fleet(log.assign(cost=log["cost"].mask(log.index == row, 950_000)), assets=ASSETS))
    assert faulty.cost.expected == pytest.approx(analyze(fleet).cost.expected, rel=0.001)
    assert last_year(faulty.analysis, "cost").doubtful == 950_000
    (note,) = faulty.notes.query("code == 'cost_set_aside'").itertuples()
    assert note.level == "warning"
    assert f"row {row + 2}" in note.message


def test_blank_costs_count_at_those_of_like_jobs(fleet, log):
    gappy = analyze(load_fleet(log.assign(cost=log["cost"].mask(log.index % 2 == 0)), assets=ASSETS))
    assert gappy.cost.expected == pytest.approx(analyze(fleet).cost.expected, rel=0.001)
    assert last_year(gappy.analysis, "cost").total == pytest.approx(log["cost"][log["date"] > "2024-01-01"].sum())
    assert "cost_filled_in" in set(gappy.notes["code"])


def test_typed_costs_serve_a_log_without_any(log):
    bare = log[log["event"] == "failure"].drop(columns=["cost", "downtime"])
    nothing = analyze(load_fleet(bare, assets=ASSETS)).to_dict()
    assert [nothing[name] for name in ("cost", "downtime", "availability")] == [None] * 3
    typed = load_fleet(bare, assets=ASSETS, components=pd.DataFrame({"component": ["Pump"], "failure_cost": [700]}))
    some, every = analyze(typed), analyze(typed, failure_cost=30)
    pumps, valves = some.components["plan_expected"]
    assert (some.cost.expected, every.cost.expected) == pytest.approx((700 * pumps, 700 * pumps + 30 * valves))
    assert "Valve" in some.notes.set_index("code")["message"]["cost_unknown"]


def test_a_past_forecast_knows_nothing_of_later_prices(fleet, log):
    dearer = load_fleet(log.assign(cost=log["cost"] * np.where(log["date"] >= "2024-10", 3, 1)), assets=ASSETS)
    found = []
    for analysis in (fleet.analysis({}), dearer.analysis({})):
        edges = calendar_edges(analysis, 91, 1)
        found += [*forecast_beforehand(analysis, "cost", past_forecasts(analysis, edges))]
    assert found[0] == found[1]
    quarter = log["cost"][log["date"] >= "2024-10"].sum()
    assert found[0].low < quarter < found[0].high
    assert actual_amounts(analysis, "cost", edges)[0].total == 3 * quarter


def test_a_log_without_dates_has_a_cost_ahead_and_no_budget():
    fleet = load_fleet(b"asset,hours,cost\nR1,2010,500\nR2,2580,700\nR3,3000,600\n")
    result = analyze(fleet, fleet_size=50, horizon=1000)
    assert result.cost.expected == pytest.approx(600 * result.plan.expected)
    with pytest.raises(InputError, match="no dates"):
        budget(fleet)


@pytest.mark.parametrize(
    "rows",
    [
        "2024-01-10,A,300,2",
        "2024-01-10,A,300,\n2024-02-10,A,-900,\n2024-03-10,B,0,",
        "2024-01-10,A,0,0\n2024-02-10,A,0,0",
        "2024-01-10,A,,90000\n2024-02-10,A,,80000",
    ],
    ids=["one job", "a credit", "zeros", "down longer than in service"],
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_thin_or_odd_log_gives_an_ordered_budget(rows, tmp_path, capsys):
    (tmp_path / "log.csv").write_text(f"date,asset,cost,downtime\n{rows}\n")
    assert main(["budget", str(tmp_path / "log.csv"), "--json", "--out", str(tmp_path / "budget.xlsx")]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["notes"][0]["code"] == "short_record_for_budget"
    for band in filter(None, (document[name] for name in ("cost", "downtime", "availability"))):
        assert 0 <= band["low"] <= band["expected"] <= band["high"]
    assert len(pd.read_excel(tmp_path / "budget.xlsx", "Months", engine="calamine")) == 13


def test_the_cost_of_rows_that_are_left_out_is_a_warning_beside_the_budget(log):
    accident = {"date": pd.Timestamp("2024-05-01"), "asset": "A", "component": "Pump", "event": "Accident"}
    crashes = pd.DataFrame([accident | {"cost": log["cost"].sum() / 30, "downtime": 0}] * 10)
    notes = budget(load_fleet(pd.concat([log, crashes]), assets=ASSETS)).notes
    note = next(note for note in notes if note.code == "amounts_left_out")
    assert (note.level, note.effect) == ("warning", pytest.approx(0.25))
    assert "25% of the file's cost." in note.message
