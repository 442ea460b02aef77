from datetime import date

import pytest

from benchmarks.accuracy.situations import PART, simulate
from dashboard.analysis.fleet import analyze
from dashboard.analysis.law_check import law_check
from dashboard.charts import life_law as charts
from dashboard.output.documents import analysis_document
from dashboard.output.failures import about_the_lives, fleet_table
from dashboard.output.findings import findings
from dashboard.output.life_law import verdict
from data.merging import load
from data.model.days import date_of
from data.reading import SourceFile


@pytest.mark.parametrize(
    ("situation", "words", "pattern", "json_verdict"),
    [
        ("bathtub", "and the rest wear out: check the fitting", "Early failures, then wear-out", "early_or_repeat"),
        ("minimal", "A repair leaves most of the wear in place", "Repairs do not renew", "wears_out"),
        ("fix", "last longer than earlier ones", "Better since", "wears_out"),
        ("frailty_exp", "the worst 6 of 60 had", "Assets differ", "random"),
        ("pooled_noqty", "each asset has several: give the quantity", "Ages with the asset", "wears_out"),
    ],
)
def test_every_output_agrees_with_the_finding(situation, words, pattern, json_verdict):
    analysis = simulate(situation, 0).analysis
    component = analysis.components[PART]
    (document,) = analysis_document(analysis, [])["components"]
    (finding,) = document["findings"]
    assert words in finding["message"]
    assert (document["verdict"], document["quantile"]["rejected"]) == (json_verdict, True)
    assert finding["message"] in about_the_lives(analysis, 1)
    assert fleet_table(analysis)["Pattern"][0].startswith(pattern)
    assert "at random" not in verdict(component)
    for comparison in law_check(component).comparisons.values():
        bars, diamonds = charts.observed_against_expected(component, comparison).data
        assert len(set(bars.x)) == len(bars.y)
        assert sum(bars.y) == pytest.approx(sum(diamonds.y)) == component.history.lives.failures


def test_a_change_is_dated_within_a_month_of_the_truth():
    winner = law_check(simulate("fix", 0).analysis.components[PART]).winner
    assert abs((date_of(winner.day) - date(2024, 1, 1)).days) < 31


def test_a_misfit_that_no_rival_explains_says_where_it_is():
    ages = [*range(20, 1000, 10), *(500 + step / 10 for step in range(80))]
    text = "age,status\n" + "".join(f"{age},failed\n" for age in ages)
    (component,) = analyze(load([SourceFile("lives.csv", text.encode())])).components.values()
    assert findings(component)["poor_fit"].startswith("The life law fits poorly at ages 50")
