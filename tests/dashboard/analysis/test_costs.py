"""Costs by age, the economic life, and limits and prices by group, from logs whose truth is known."""

import numpy as np
import pandas as pd
import pytest

from dashboard.analysis.asset_costs import asset_costs
from dashboard.analysis.cost_limits import economic_lives
from dashboard.analysis.limit_checks import cost_notes
from dashboard.api import InputError, analyze, load_fleet

TODAY, SCALE, COST, PRICE = pd.Timestamp("2025-12-31"), 400, 500, 18_000
SAMPLING = 0.08  # three standard deviations of the economic life between simulated fleets


def simulated(beta=2.0, cost_slope=0.0, seed=0):
    """Return the log and assets of 60 machines that expect (age / SCALE)^beta failures by each age in days."""
    rng = np.random.default_rng(seed)
    oldest, names = rng.integers(500, 3600, 60), np.array([f"M{number:02}" for number in range(60)])
    owner = np.repeat(np.arange(60), rng.poisson((oldest / SCALE) ** beta))
    age = oldest[owner] * rng.random(owner.size) ** (1 / beta)
    log = {
        "asset": names[owner],
        "date": TODAY - pd.to_timedelta((oldest[owner] - age).astype(int), "D"),
        "cost": (rng.gamma(4, COST / 4, owner.size) * (age / SCALE) ** cost_slope).round(2),
        "downtime": 10.0,
    }
    assets = {"asset": names, "in_service": TODAY - pd.to_timedelta(oldest, "D"), "Model": ["Light", "Heavy"] * 30}
    return pd.DataFrame(log), pd.DataFrame(assets)


def closed_form(price, beta=2.0, cost=COST):
    return SCALE * (price / (cost * (beta - 1))) ** (1 / beta)


def lives_of(fleet, **settings):
    analysis = analyze(fleet, **{"purchase_price": PRICE} | settings).analysis
    return {group.label: group for group in economic_lives(analysis, analysis.options.limit)}


@pytest.fixture(scope="module")
def tables():
    return simulated()


@pytest.fixture(scope="module")
def fleet(tables):
    return load_fleet(tables[0], assets=tables[1])


def test_the_economic_life_of_a_simulated_log_matches_the_closed_form(fleet):
    life = lives_of(fleet)[""].life
    assert life.age == pytest.approx(closed_form(PRICE), rel=SAMPLING)
    assert 0.85 * life.age < life.low < life.age < life.high < 1.15 * life.age


def test_assets_older_than_the_economic_life_are_due(fleet):
    limit = analyze(fleet, purchase_price=PRICE).to_dict()["life_limit"]
    assets = pd.DataFrame(limit["assets"])
    assert limit["mean"] == pytest.approx(closed_form(PRICE), rel=SAMPLING)
    assert assets["reached"][assets["age"] > 1.2 * limit["mean"]].value_counts().index.tolist() == [True]
    assert assets["reached"][assets["age"] < 0.8 * limit["mean"]].value_counts().index.tolist() == [False]


def test_a_cost_of_failure_that_rises_with_age_counts():
    log, assets = simulated(beta=1.5, cost_slope=0.5)
    life = lives_of(load_fleet(log, assets=assets))[""].life
    assert life.age == pytest.approx(closed_form(PRICE, cost=COST * 1.5 / 2), rel=SAMPLING)


def test_steady_costs_give_no_economic_life():
    log, assets = simulated(beta=1.0)
    group = lives_of(load_fleet(log, assets=assets))[""]
    assert (group.life.age, group.rising) == (None, False)


def test_typed_prices_enter_the_closed_form(fleet):
    life = lives_of(fleet, failure_cost=300, downtime_cost=70, resale_value=2000)[""].life
    assert life.age == pytest.approx(closed_form(PRICE - 2000, cost=300 + 10 * 70), rel=SAMPLING)


def test_a_discount_rate_makes_it_pay_to_keep_an_asset_longer(fleet):
    assert lives_of(fleet, discount_rate=0.1)[""].life.age > 1.05 * lives_of(fleet)[""].life.age


def test_each_group_has_the_life_of_its_own_price_and_costs(tables):
    log, assets = tables
    heavy = log["asset"].isin(assets["asset"][assets["Model"] == "Heavy"])
    fleet = load_fleet(log.assign(cost=log["cost"] * np.where(heavy, 3, 1)), assets=assets)
    lives = lives_of(fleet, purchase_price={"": PRICE, "model=heavy": 2 * PRICE})
    assert lives[""].life.age == pytest.approx(closed_form(PRICE), rel=SAMPLING)
    assert lives["model heavy"].life.age == pytest.approx(closed_form(2 * PRICE, cost=3 * COST), rel=SAMPLING)


def test_a_mistyped_cost_and_blank_costs_do_not_set_the_result(tables, fleet):
    log, assets = tables
    cost = log["cost"].mask(log["date"] < "2022-01-01")
    cost[log["date"].idxmax()] = 950_000
    faulty = load_fleet(log.assign(cost=cost), assets=assets)
    assert lives_of(faulty)[""].life.age == pytest.approx(lives_of(fleet)[""].life.age, rel=0.02)
    assert [note.code for note in cost_notes(analyze(faulty).analysis)] == ["isolated_cost", "blank_cost"]


def test_service_work_costs_at_its_own_rate(tables):
    log, assets = tables
    visits = [
        (asset, day, 200.0, "service")
        for asset, new in zip(assets["asset"], assets["in_service"], strict=True)
        for day in pd.date_range(new + pd.Timedelta(days=50), TODAY, freq="100D")
    ]
    log = pd.concat([log.assign(event="failure"), pd.DataFrame(visits, columns=["asset", "date", "cost", "event"])])
    costs = asset_costs(analyze(load_fleet(log, assets=assets, event="service=service")).analysis)
    assert costs.other_rate(np.full((61, 1), 1500.0))[:60] == pytest.approx(200 / 100, rel=0.04)
    assert costs.so_far.sum() == pytest.approx(log["cost"].sum(), rel=0.01)


def test_a_cost_limit_needs_costs_from_the_log_or_typed(tables):
    fleet = load_fleet(tables[0][["asset", "date"]], assets=tables[1])
    with pytest.raises(InputError, match="the log records none"):
        analyze(fleet, limit_cost=15)
    with pytest.raises(InputError, match="records no downtime"):
        analyze(fleet, limit_cost=15, downtime_cost=50)
    limit = analyze(fleet, limit_cost=15, failure_cost=COST).to_dict()["life_limit"]
    assert limit["mean"] == pytest.approx(15 * SCALE**2 / (2 * COST), rel=SAMPLING)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"purchase_price": 100, "limit_age": 5}, "one limit state"),
        ({"purchase_price": 100, "resale_value": "Model=Heavy:100"}, "not below the purchase price"),
        ({"limit_age": "Model=Heavy:5"}, "as a plain number"),
        ({"limit_age": [5, "Model=Hevy:5"]}, "The values are: Heavy, Light"),
        ({"limit_age": [5, "Make=Heavy:5"]}, "no attribute 'Make'"),
        ({"limit_age": "Model=Heavy"}, "a group and a number"),
        ({"limit_age": [5, "Model=Heavy:-1"]}, "above 0"),
        ({"discount_rate": 8}, "0.08 for 8%"),
    ],
)
def test_unusable_limits_and_prices_are_refused(fleet, settings, message):
    with pytest.raises(InputError, match=message):
        analyze(fleet, **settings)


def test_import_remembers_limits_by_group_and_a_flag_overrides_them(fleetlife, tables, tmp_path):
    log, assets, stored = tmp_path / "log.csv", tmp_path / "assets.csv", tmp_path / "machines.fleet"
    tables[0].to_csv(log, index=False)
    tables[1].to_csv(assets, index=False)
    flags = "--limit-age 3000 --limit-age Model=Heavy:1000"
    assert flags.split()[-1] in fleetlife("import", log, "--assets", assets, "--fleet", stored, *flags.split())
    assert "Hevy" in fleetlife("import", "--fleet", stored, "--resale-value", "Model=Hevy:1", refused=True)

    def reached(*more):
        rows = fleetlife("analyze", "--fleet", stored, "--json", *more)["life_limit"]["assets"]
        return {row["asset"] for row in rows if row["reached"]}

    ages, names = (TODAY - tables[1]["in_service"]).dt.days, tables[1]["asset"]
    assert reached() == set(names[ages >= np.where(tables[1]["Model"] == "Heavy", 1000, 3000)])
    assert reached("--limit-age", 3000) == set(names[ages >= 3000])
