import numpy as np
import pytest

from core.distributions.laws import Exponential, Weibull
from core.forecasting.planning import Planner
from data.samples.simulation import renewing_fleet


@pytest.fixture
def plans_made(monkeypatch):
    """A list that gains the as-of day of every plan that this process computes."""
    made, count = [], Planner.count

    def counted(planner, *arguments):
        made.append(planner.estimate.history.now)
        return count(planner, *arguments)

    monkeypatch.setattr(Planner, "count", counted)
    return made


@pytest.fixture(scope="session")
def two_part_fleet():
    """Twelve assets over 500 days, with a part that wears out and one that fails at random."""
    return renewing_fleet(1, {"Belt": Weibull(200, 2), "Lamp": Exponential(150)}, np.zeros(12), 500)
