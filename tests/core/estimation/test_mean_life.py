import numpy as np
import pytest

from benchmarks.accuracy.situations import PART, simulate
from core.estimation.mean_life.candidates import _round_fit, candidates_of
from core.estimation.mean_life.posterior import Posterior
from core.estimation.mean_life.prior import FleetPrior, papers_prior
from core.estimation.mean_life.shapes import shapes_at
from core.estimation.mean_life.surface import likelihood_surface
from dashboard.api import analyze, load_fleet

LOG = b"asset,date\nA,2021-03-01\nA,2022-05-01\nB,2021-09-01\nB,2023-01-10\nC,2022-02-01\nC,2023-06-01\n"
ASSETS = b"asset,in_service\nA,2019-01-01\nB,2020-01-01\nC,2020-06-01\nD,2018-06-01\n"


@pytest.mark.parametrize("quantity", [1, 3])
@pytest.mark.parametrize(
    ("tables", "settings"),
    [({"assets": ASSETS}, {}), ({"assets": ASSETS}, {"records_from": "2021-01-01"}), ({}, {})],
    ids=["from new", "late log", "unknown ages"],
)
def test_the_tabulated_likelihood_equals_the_exact_one(quantity, tables, settings):
    fleet = load_fleet(LOG, components=f"component,quantity\nWhole asset,{quantity}\n".encode(), **tables)
    estimate = analyze(fleet, **settings).analysis.components["Whole asset"].estimate
    shapes, means = shapes_at(0.5), np.array([600.0, 1500, 3000])
    found = likelihood_surface(estimate.history, shapes)(
        np.arange(4)[:, None, None], np.log(means)[None, :, None] + np.zeros((4, 1, 1))
    )
    exact = [[estimate.evidence.log_likelihood(law.scaled(mean)) for mean in means] for law in shapes.laws]
    assert found == pytest.approx(np.array(exact), abs=0.15)


def test_the_grid_and_the_normal_approximation_agree_where_both_apply(monkeypatch):
    estimate = simulate("weibull_many", 0).analysis.components[PART].estimate
    fit = estimate.verdict.fits["weibull"]
    monkeypatch.setattr("core.estimation.mean_life.candidates._FEWEST_FOR_FIT", np.inf)
    for candidates in (candidates_of(estimate, family="weibull"), _round_fit(fit)):
        interval = Posterior(candidates, papers_prior()).quantiles([0.05, 0.95])
        assert interval == pytest.approx(fit.intervals()["mean"], rel=0.015)


def test_a_component_alone_keeps_the_papers_prior_and_one_in_a_fleet_learns():
    shapes = shapes_at()
    random = np.exp(-np.abs(np.log(shapes.nus)))  # weak evidence that ν is near 1
    near = np.abs(np.log(shapes.nus)) < 0.3
    assert FleetPrior({"a": random}).of("a") == pytest.approx(papers_prior())
    assert papers_prior()[near].sum() < 0.5
    assert FleetPrior({str(name): random for name in range(100)}).of("0")[near].sum() > 0.8
