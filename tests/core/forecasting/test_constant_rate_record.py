from types import SimpleNamespace

import numpy as np
import pytest

from core.forecasting.constant_rate_record import ConstantRateRecord


def record_of(counts, earlier=4, rate=None):
    """Periods of equal exposure, of which the first `earlier` are not forecast."""
    history = SimpleNamespace(
        failures_by=lambda edges: np.cumsum([0.0, *counts])[edges], exposure_by=lambda edges: 100.0 * edges
    )
    return ConstantRateRecord.of(history, np.arange(earlier, len(counts) + 1), rate)


def test_each_period_is_forecast_from_the_periods_before_it():
    record = record_of([1, 5, 9, 25], earlier=1)
    assert record.tried.tolist() == [False, True, True]
    assert record.misses == pytest.approx([3 - 9, 5 - 25])
    assert record.relative_error == pytest.approx(-26 / 34)
    assert record.bias == -1


def test_a_fixed_rate_is_not_learnt():
    assert record_of([1, 5, 9], earlier=0, rate=0.1).misses == pytest.approx([9, 5, 1])


@pytest.mark.parametrize("mean", [0.7, 5, 100])
def test_a_constant_rate_is_seldom_accused(mean):
    records = [record_of(counts) for counts in np.random.default_rng(1).poisson(mean, (500, 12))]
    assert np.mean([bool(record.bias or record.is_unsteady) for record in records]) < 0.04


def test_seasons_are_unsteady_without_bias():
    record = record_of([10, 30, 50, 30] * 3)
    assert (record.bias, record.is_unsteady) == (0, True)
