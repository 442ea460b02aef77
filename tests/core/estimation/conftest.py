import numpy as np
import pytest

from core.observations.lives import Lives


@pytest.fixture
def censored():
    """Draws lives from a law, each watched for a random time of up to `until` mean lives."""

    def censored(law, size, seed=0, until=1.5):
        rng = np.random.default_rng(seed)
        life, watched = law.sample(rng, size), rng.uniform(0, until * law.mean, size)
        return Lives.of(np.minimum(life, watched), life <= watched)

    return censored
