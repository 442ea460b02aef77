"""fleetlife against surpyval and relife, after checking that the answers agree: python -m benchmarks.speed.peers"""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import surpyval
from relife.lifetime_models import Gamma as RelifeGamma
from relife.stochastic_processes import RenewalProcess
from scipy import special

from benchmarks.speed import repair_depth
from benchmarks.speed.timing import best_of, python
from core.distributions import renewal
from core.distributions.laws import DN, Gamma, Law, Weibull
from core.estimation.fits import fit
from core.numerics.arrays import Array
from core.observations.lives import Lives

FOUR_FITS = """
import sys, pandas, surpyval
lives = pandas.read_csv(sys.argv[1])
for law in (surpyval.InverseGaussian, surpyval.Weibull, surpyval.LogNormal, surpyval.Exponential):
    print(-law.fit(lives["hours"].to_numpy(), (lives["event"] == "running").to_numpy(int)).neg_ll())
"""


def censored(law: Law) -> tuple[Array, Array]:
    """100,000 lives, about half of them still running."""
    rng = np.random.default_rng(0)
    life, watched = law.sample(rng, 100_000), rng.uniform(0, 2 * law.mean, 100_000)
    return np.minimum(life, watched), life <= watched


def likelihood_fit(truth: Law) -> tuple[float, float]:
    age, failed = censored(truth)

    def ours() -> list[float]:
        found = fit(type(truth), Lives.of(age, failed))
        assert found
        scale, shape = found.law.parameters.values()
        return [scale, scale / shape**2 if isinstance(truth, DN) else shape]

    def theirs() -> Array:
        return (
            (surpyval.InverseGaussian if isinstance(truth, DN) else surpyval.Weibull)
            .fit(age, (~failed).astype(int))
            .params
        )

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-4)
    return best_of(ours), best_of(theirs)


def renewal_function() -> tuple[float, float]:
    """Ten mean lives of a gamma law, which has an exact series that neither side uses."""
    law, ages = Gamma(1, 2.5), np.linspace(0, 25, 5000)
    exact = special.gammainc(law.shape * np.arange(1, 60)[:, None], ages).sum(axis=0)

    def ours() -> Array:
        renewal._later_failures.cache_clear()
        return renewal.expected_failures(law, ages)

    def theirs() -> Array:
        return RenewalProcess(RelifeGamma(shape=law.shape, rate=1)).renewal_function(ages[-1], ages.size)[1]

    our_error, their_error = (np.abs(side() - exact).max() for side in (ours, theirs))
    print(f"Largest error of the renewal function: ours {our_error:.1e}, relife's {their_error:.1e}")
    assert our_error <= their_error < 1e-3
    return best_of(ours), best_of(theirs)


def whole_process() -> tuple[float, float]:
    age, failed = censored(Weibull(1000, 1.8))
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "lives.csv")
        pd.DataFrame({"hours": age.round(4) + 1e-4, "event": np.where(failed, "failure", "running")}).to_csv(
            log, index=False, float_format="%.4f"
        )
        runs = [(python("-m", "dashboard", "analyze", log, "--json"), python("-c", FOUR_FITS, log)) for _ in range(5)]
    fits = json.loads(runs[0][0].output)["components"][0]["fits"]
    for name, theirs in zip(("dn", "weibull", "lognormal", "exponential"), runs[0][1].output.split(), strict=True):
        if fits[name]:
            np.testing.assert_allclose(fits[name]["log_likelihood"], float(theirs), rtol=1e-6)
    return min(ours.seconds for ours, _ in runs), min(theirs.seconds for _, theirs in runs)


WORK = {
    "Weibull fit, 100,000 lives, against surpyval": partial(likelihood_fit, Weibull(1000, 1.8)),
    "DN fit, 100,000 lives, against surpyval": partial(likelihood_fit, DN(1000, 0.8)),
    "Renewal function, 5,000 points, against relife": renewal_function,
    "Repair depth, 2,000 events, against surpyval": repair_depth.compare,
    "analyze, 100,000 lives, against four surpyval fits": whole_process,
}

if __name__ == "__main__":
    for title, compare in WORK.items():
        our_time, their_time = compare()
        print(f"{title:52}{our_time:8.4f} s{their_time:8.4f} s{their_time / our_time:7.1f}×", flush=True)
