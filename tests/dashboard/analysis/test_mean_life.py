import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.situations import PART, simulate
from dashboard.analysis.mean_life import mean_life
from dashboard.api import analyze, load_fleet
from dashboard.output.mean_life import life_sentence

RECEIVERS = b"asset,hours\nR1,2010\nR2,2580\nR3,3000\n"


def receivers(components=None, **settings):
    result = analyze(
        load_fleet(RECEIVERS, **({"components": components} if components else {})), fleet_size=50, **settings
    )
    return result.to_dict()["components"][0]


def simulated(name, part=PART):
    analysis = simulate(name, 0).analysis
    return mean_life(analysis, analysis.components[part])


def life_table(ages, failed):
    rows = "".join(f"{age:.3f},{int(flag)}\n" for age, flag in zip(ages, failed, strict=True))
    analysis = analyze(load_fleet(f"hours,failed\n{rows}".encode())).analysis
    return mean_life(analysis, *analysis.components.values())


def test_the_papers_three_receivers_get_a_wider_interval_round_the_papers_figure():
    component = receivers()
    life, quantile = component["life"], component["quantile"]
    assert list(life) == ["mean", "low", "high", "model", "reason"]
    assert 3000 < life["low"] < quantile["low"] < 10_895 < quantile["high"] < life["high"] < 50_000


def test_a_given_scatter_narrows_the_interval_even_if_it_is_the_default():
    free, given = receivers()["life"], receivers(nu=0.8)["life"]
    assert free["low"] < given["low"] < 10_895 < given["high"] < free["high"]
    assert "It assumes the scatter ν = 0.8" in given["reason"]


def test_a_scatter_that_the_record_rejects_is_set_aside():
    life = receivers(nu=0.05)["life"]
    assert life["mean"] == receivers()["life"]["mean"]
    assert "rejects the scatter" in life["reason"]


def test_a_chosen_constant_rate_gives_the_likelihood_ratio_interval():
    life = receivers(b"component,law\nWhole asset,exponential\n")["life"]
    assert (life["model"], life["mean"]) == ("exponential", pytest.approx(50_000, rel=0.02))
    counts = 150_000 / np.array([life["low"], life["high"]])
    deviance = 2 * (stats.poisson.logpmf(3, 3) - stats.poisson.logpmf(3, counts))
    assert deviance == pytest.approx([2.706, 2.706], rel=0.06)


@pytest.mark.parametrize(
    ("name", "model", "truth", "words"),
    [
        ("bathtub", "early_failures", 968, "fail early"),
        ("minimal", "repairs_do_not_renew", 1000, "first failure"),
        ("fix", "life_changed", 1600, "fitted now"),
    ],
)
def test_a_rival_that_wins_sets_the_figure_and_says_what_it_is(name, model, truth, words):
    life = simulated(name)
    assert (life.model, life.mean) == (model, pytest.approx(truth, rel=0.35))
    assert words in life.reason
    draws = life.posterior.draws
    assert draws.weights[draws.means < life.mean].sum() == pytest.approx(0.5, abs=0.02)


def test_figures_that_are_not_one_parts_life_say_so():
    assert "time between failures on an asset" in simulated("pooled_noqty").reason
    assert "average over unlike assets" in simulated("frailty_exp").reason
    assert simulated("weibull_many").reason is None


def test_without_failures_there_is_only_a_bound_that_also_holds_under_wear():
    life = life_table([1000] * 50, [False] * 50)
    # 50 × (1000 / scale)³ = ln 10
    bound = stats.weibull_min(3, scale=1000 * (50 / np.log(10)) ** (1 / 3)).mean()
    assert (life.mean, life.high, life.low) == (None, None, pytest.approx(bound))
    assert life_sentence(life, "hours", 0).endswith(
        "Nothing has failed yet. The mean life is very likely at least 2,490 hours."
    )


def test_a_mean_in_an_unseen_tail_is_withheld():
    lives = stats.weibull_min(0.5, scale=1e6).ppf((np.arange(1000) + 0.5) / 1000)
    life = life_table(np.minimum(lives, 1000), lives < 1000)
    assert (life.mean, life.high) == (None, None)
    assert 1000 < life.low <= 10_000
    assert "outlast the record" in life.reason
