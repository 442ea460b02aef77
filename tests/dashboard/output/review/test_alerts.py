from datetime import date

import pytest

from core.forecasting.renewal_forecast import Horizon
from core.systems.limits import Limit
from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import alerts, review_of
from dashboard.output.review.alerts import sentence
from data.merging import load
from data.reading import SourceFile

NEAR = {"asset": "A1", "limit": Limit("mtbf", 500), "unit": "hours", "due_by": date(2025, 6, 30)}
SENTENCES = {
    alerts.RateAlert(
        component="Pump", days=7, actual=9, expected=2.14
    ): "Pump failed 9 times in the last 7 days, against 2.1 forecast.",
    alerts.StockAlert(
        component="Pump", stock=2, shortfall=3, chance=0.4, period=Horizon(30), unit="hours"
    ): "Pump: the chance that the 2 in stock run out in the next 30 days is 40%; order 3.",
    alerts.RogueAlert(
        component="Pump", serial="S7", removals=3
    ): "Pump with the serial S7 was removed 3 times in 12 months.",
    alerts.BadActorAlert(
        component="Pump", asset="A1", actual=20, expected=6.52
    ): "A1 had 20 failures in 12 months where its age and use explain 6.5, chiefly Pump.",
    alerts.LimitAlert(
        **NEAR, assets_due=3, first_date=None
    ): "3 assets reach the MTBF limit of 500 hours by Jun 2025; A1 goes first.",
    alerts.LimitAlert(
        **NEAR, assets_due=3, assets_past=2, first_date=None
    ): "2 assets are past the MTBF limit of 500 hours, and 1 more follows by Jun 2025; A1 goes first.",
    alerts.LimitAlert(
        **NEAR, assets_due=1, first_date=date(2025, 3, 2)
    ): "A1 reaches the MTBF limit of 500 hours around Mar 2025.",
    alerts.LimitAlert(**NEAR, assets_due=1, first_date=None): "A1 is past the MTBF limit of 500 hours.",
    alerts.RevisionAlert(
        component="Pump", before=None, mean_life=1234, unit="hours"
    ): "Pump has a first estimate of its mean life: 1,230 hours.",
    alerts.RevisionAlert(
        component="Pump", before=2000, mean_life=1234, unit="hours"
    ): "Pump: mean life revised from 2,000 to 1,230 hours.",
    alerts.DatasheetAlert(
        component="Pump", mean_life=1234, datasheet_mtbf=4321, unit="hours"
    ): "Pump lasts about 1,230 hours, against 4,321 hours on its datasheet.",
}


@pytest.mark.parametrize(("alert", "words"), SENTENCES.items())
def test_an_alert_states_its_figures(alert, words):
    assert sentence(alert) == words


def test_every_kind_of_alert_has_a_sentence():
    assert {alert.kind for alert in SENTENCES} == set(alerts.AlertKind)


def test_a_bad_actor_in_a_log_without_components_names_none():
    rows = [f"2023-{month:02}-15,A{asset}" for asset in range(10) for month in (1, 6, 12)]
    rows += [f"2023-{month:02}-{day},A0" for month in range(1, 13) for day in (10, 12)]
    analysis = analyze(load([SourceFile("log.csv", "\n".join(["date,asset", *rows]).encode())]))
    (alert,) = [alert for alert in review_of(analysis, {}, None).alerts if isinstance(alert, alerts.BadActorAlert)]
    assert sentence(alert).startswith("A0 had 27 failures in 12 months")
    assert "chiefly" not in sentence(alert)


def bad_actors(parts, retired=""):
    rows = [f"2023-{month:02}-15,A{asset},Fan" for asset in range(1, 10) for month in (1, 6, 12)]
    rows += [f"2023-{1 + n // 3:02}-{10 + n % 3},A0,{parts[n % len(parts)]}" for n in range(24)]
    assets = [f"A{n},2023-01-01,{'' if n else retired}" for n in range(10)]
    tables = {"log.csv": ["date,asset,component", *rows], "assets.csv": ["asset,in_service,retired", *assets]}
    analysis = analyze(load([SourceFile(name, "\n".join(lines).encode()) for name, lines in tables.items()]))
    return [sentence(one) for one in review_of(analysis, {}, None).alerts if isinstance(one, alerts.BadActorAlert)]


def test_a_bad_actor_names_a_component_only_if_it_had_most_of_the_failures():
    (mostly,), (mixed,) = bad_actors(["Pump", "Pump", "Fan"]), bad_actors(["Pump", "Belt", "Fan"])
    assert mostly.endswith("chiefly Pump.")
    assert "chiefly" not in mixed


def test_a_bad_actor_that_has_retired_raises_no_alert():
    assert bad_actors(["Pump"])
    assert not bad_actors(["Pump"], retired="2023-11-01")
