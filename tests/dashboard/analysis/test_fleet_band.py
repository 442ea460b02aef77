from datetime import date, timedelta

import numpy as np
import pytest

from core.distributions.counts import Count, Forecast
from core.distributions.laws import Exponential
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from data.histories import Scope
from data.samples.simulation import renewing_fleet


def test_a_quarter_has_the_same_band_in_the_review_as_in_the_plan_made_before_it():
    fleet = renewing_fleet(1, {f"Part {n}": Exponential(100) for n in range(6)}, np.zeros(100), 300)
    after = analyze(fleet, Scope(as_of=date(2015, 9, 1)))
    before = after.on(after.as_of - timedelta(91))
    plan = before.plan(Horizon(91))

    assert review_of(after, {"period": "quarter"}, None).forecast == pytest.approx((plan.expected, plan.low, plan.high))

    variance = sum(component.plan(Horizon(91)).count.variance for component in before.components.values())
    independent = Forecast(plan.expected, Count.of(plan.expected, variance), 0.9)
    assert plan.low < independent.low < independent.high < plan.high
