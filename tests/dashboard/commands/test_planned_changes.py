import pytest

from dashboard import api

LOG = "date,asset,component\n" + "".join(f"2023-{month:02}-15,A{month % 4},Pump\n" for month in range(1, 13))


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    return tmp_path / "log.csv"


def growth(document):
    (component,) = document["components"]
    return component["lambda_as_planned"] / component["lambda"]["expected"]


def test_flags_and_keywords_give_the_same_plan(fleetlife, log):
    flags = "--add-assets 3@2023-12-26 --add-assets 1 --retire A1 --future-use 50% --change-every Pump=60d"
    document = fleetlife("analyze", log, *flags.split(), "--json")
    assert growth(document) == pytest.approx(0.5 * (4 * 90 + 3 * 80) / (4 * 90))
    assert document["components"][0]["demand"]["scheduled"] > 1
    keywords = {"add_assets": [(3, "2023-12-26"), 1], "retire": "A1", "future_use": 50, "change_every": {"Pump": "60d"}}
    assert api.analyze(api.load_fleet(log), **keywords).to_dict() == document


def test_a_stored_fleet_remembers_the_plan_until_it_is_cleared(fleetlife, log, tmp_path):
    stored = ("--fleet", tmp_path / "depot.fleet")
    assert "--add-assets 4@2023-12-16" in fleetlife("import", log, *stored, "--add-assets", "4@2023-12-16")
    assert growth(fleetlife("analyze", *stored, "--json")) == pytest.approx(2)
    assert growth(fleetlife("analyze", *stored, "--add-assets", "none", "--json")) == 1
    fleetlife("import", *stored, "--add-assets", "none")
    assert growth(fleetlife("analyze", *stored, "--json")) == 1


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"retire": "A11"}, "the nearest name is A1"),
        ({"change_every": "Valve=5d"}, "'Valve' is not a component"),
        ({"change_every": "600d"}, "such as Pump=600d"),
        ({"future_use": 1.2}, "Write it as 120% or 1.2%"),
        ({"future_use": "+20%"}, "has a sign"),
        ({"add_assets": "2@2024-13-01"}, "is not a date"),
        ({"add_assets": 1e30}, "from 1 to 1,000,000"),
    ],
)
def test_a_change_that_cannot_be_meant_is_refused(log, keywords, words):
    with pytest.raises(api.InputError, match=words):
        api.analyze(api.load_fleet(log), **keywords)


def test_protection_sets_the_stock_and_prints_the_order_list(fleetlife, log):
    usual, surer = (fleetlife("analyze", log, "--protection", p, "--json")["components"][0] for p in (0.95, 0.999))
    assert usual["plan"]["high"] == usual["demand"]["stock"] < surer["demand"]["stock"]
    assert f"Hold {usual['demand']['stock']} spares of Pump" in fleetlife("analyze", log, "--protection", 0.95)
