"""The repair-depth fit against surpyval's, on the same simulated fleet."""

import numpy as np

from benchmarks.speed.timing import best_of
from core.distributions.laws import Weibull
from core.estimation.repair_depth import estimate_depth
from core.numerics.arrays import Array


def simulate(
    law: Weibull, depth: float, assets: int, horizon: float, seed: int = 0
) -> tuple[Array, Array, Array, Array]:
    """A row for each run between repairs: its asset, the ages at its start and end, and whether it failed."""
    rng = np.random.default_rng(seed)
    asset, age, rows = np.arange(assets), np.zeros(assets), []
    while asset.size:
        worn = depth * age
        hazard = rng.exponential(size=asset.size) - law.log_sf(worn)
        end = age + law.scale * hazard ** (1 / law.shape) - worn
        failed = end < horizon
        rows.append((asset, age, np.minimum(end, horizon), failed))
        asset, age = asset[failed], end[failed]
    asset, repaired, until, failed = (np.concatenate(column) for column in zip(*rows, strict=True))
    order = np.lexsort((until, asset))
    return asset[order], repaired[order], until[order], failed[order]


def compare() -> tuple[float, float]:
    """Our seconds, which include the interval, and surpyval's, once their answers are seen to agree."""
    from surpyval.recurrent import GeneralizedRenewal

    asset, repaired, until, failed = simulate(Weibull(100, 2.5), depth=0.3, assets=155, horizon=500)

    def ours() -> list[float]:
        estimate = estimate_depth(repaired, until, failed)
        assert estimate is not None
        return [estimate.depth, estimate.law.scale, estimate.law.shape]

    def theirs() -> list[float]:
        model = GeneralizedRenewal.fit(until, asset, (~failed).astype(int), kijima="i")
        return [model.restoration, *model.model.params]

    np.testing.assert_allclose(ours(), theirs(), rtol=2e-3)
    return best_of(ours), best_of(theirs)
