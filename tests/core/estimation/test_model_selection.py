import pytest

from core.distributions.laws import DN, Exponential, Weibull
from core.estimation.model_selection import Pattern, select_model
from core.observations.lives import Lives


@pytest.mark.parametrize(
    ("law", "pattern", "rejected"),
    [
        (DN(100, 0.8), Pattern.WEARS_OUT, False),
        (Weibull(100, 4), Pattern.WEARS_OUT, True),
        (Exponential(100), Pattern.RANDOM, True),
        (Weibull(100, 0.5), Pattern.EARLY, True),
    ],
)
def test_the_verdict_finds_the_true_law(censored, law, pattern, rejected):
    verdict = select_model(censored(law, 800), 0.8)
    assert (verdict.pattern, verdict.rejected, verdict.chosen.law.name) == (pattern, rejected, law.name)


def test_with_three_failures_the_assumed_law_stands():
    verdict = select_model(Lives.of([2010, 2580, 3000, 3000], failed=[1, 1, 1, 0], count=[1, 1, 1, 47]), 0.8)
    assert (verdict.pattern, verdict.rejected, verdict.chosen) == (Pattern.TOO_FEW, False, None)


@pytest.mark.parametrize(("age", "law"), [(5, "exponential"), (450, "dn")])
def test_one_stray_failure_does_not_condemn_a_large_fleet(analysis_of, age, law):
    estimate = analysis_of(log=f"days,event,count;{age},failure,1;1300,running,500").components["Whole asset"].estimate
    assert 500 * estimate.quantile.law.cdf(1300) > 50
    assert (estimate.verdict.rejected, estimate.model.law.name) == (True, law)
    assert 500 * estimate.model.law.cdf(1300) < 6
    assert estimate.model.low < estimate.model.law.mean < estimate.model.high
