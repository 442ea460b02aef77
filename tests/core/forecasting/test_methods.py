import pytest

from core.forecasting import backtest
from core.forecasting.methods import METHODS, ForecastTask
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon


@pytest.fixture
def task(analysis_of):
    """Two assets over 100 days, with one early failure and three in the last 40 days; and the next 10 days."""
    log = "date,asset;2024-01-10,A;2024-03-10,B;2024-03-20,A;2024-04-09,B"
    (component,) = analysis_of(log=log, assets="asset,in_service;A,2024-01-01;B,2024-01-01").components.values()
    return ForecastTask(component.planner, ForecastPeriod.over(component.history, Horizon(10)))


def test_the_constant_rates_are_failures_over_exposure(task):
    expected = {method.key: method.expected(task) for method in METHODS}
    assert expected["lambda"] == pytest.approx(4 / 200 * 20)
    assert expected["trailing"] == pytest.approx(3 / 80 * 20)


@pytest.mark.parametrize(("answer", "forecast"), [(5.0, 5.0), (0.0, 0.0), (None, 0.4)])
def test_a_listed_method_is_scored_and_falls_back_on_the_constant_rate(task, monkeypatch, answer, forecast):
    class Guess:
        key, title = "guess", "Guess"

        def expected(self, task):
            return answer

    monkeypatch.setattr(backtest, "METHODS", (*METHODS, Guess()))
    trial = backtest.trial("Pump", task.planner, task.period, actual=2)
    assert backtest.score([trial]).errors["guess"] == pytest.approx(abs(forecast - 2) / 2)
