import pytest

from core.forecasting.backtest import Trial, score
from dashboard.analysis.fleet import analyze
from dashboard.analysis.track_record import replay
from data.merging import load
from data.reading import SourceFile


@pytest.mark.parametrize(("folder", "prototype"), [("cluster_20", 0.74), ("titan_gpus", 0.37)])
def test_the_plan_beats_both_baselines_and_the_prototype_on_real_fleets(fleets, folder, prototype):
    analysis = analyze(load([SourceFile.from_path(path) for path in sorted((fleets / folder).glob("*.csv"))]))
    scores = score(replay([c for c in analysis.components.values() if c.history.failures >= 20], 91))
    assert scores.errors["plan"] < min(prototype, scores.errors["lambda"], scores.errors["trailing"])
    assert scores.coverage >= 0.85


def test_a_score_is_the_absolute_error_over_the_failures():
    def forecasts(plan):
        return {"plan": plan, "quantile": 0, "weibull": 0, "lambda": 5, "trailing": 0}

    scores = score([Trial("Pump", 0, 4, 1, 6, forecasts(3)), Trial("Pump", 91, 6, 7, 12, forecasts(9))])
    assert (scores.errors["plan"], scores.errors["lambda"], scores.coverage) == (0.4, 0.2, 0.5)
