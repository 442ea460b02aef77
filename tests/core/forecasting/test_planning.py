from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from core.distributions.counts import Count, Forecast
from core.distributions.laws import DN, Exponential, Weibull
from core.estimation.estimate import Estimate
from core.forecasting.planning import Planner, fleet_forecast, total
from core.forecasting.planning.exposure import AgeGrid, ExposureTable, SpanKind
from core.forecasting.planning.moments import STAGES, failures_ahead
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from dashboard.analysis.component import Component, Setup
from dashboard.analysis.fleet import analyze
from data.histories import Scope
from data.merging import load
from data.reading import SourceFile
from data.samples.simulation import calendar_fleet, renewals, renewing_fleet

START, DAYS, QUARTER = date(2015, 1, 1), 1092, Horizon(91)
LAST_DAY = START + timedelta(DAYS - 1)


def simulated(law, assets=400, entering_over=0, quantity=1, seed=1, **scope):
    fleet = renewing_fleet(seed, {"Part": law}, np.linspace(0, entering_over, assets), DAYS, quantity)
    observed = analyze(fleet, Scope(**{"as_of": LAST_DAY} | scope)).observed
    return Component("Part", Setup(0.8, 0.9, quantity), observed)


def failing_on(days, assets=3000):
    """Each failure is on an asset of its own."""
    log = pd.DataFrame({"asset": np.arange(len(days)), "component": "Part", "day": days})
    return analyze(calendar_fleet(log, np.zeros(assets)), Scope(LAST_DAY)).components["Part"]


def from_text(text, **scope):
    (component,) = analyze(load([SourceFile("log.csv", text.encode())]), Scope(**scope)).components.values()
    return component


def receivers(scale=1.0):
    rows = "".join(f"{name},{hours * scale:f}\n" for name, hours in zip("abc", (2010, 2580, 3000), strict=True))
    return from_text("asset,hours\n" + rows, fleet_size=50)


def two_a_week(seed=0):
    return np.random.default_rng(seed).uniform(0, DAYS, 2 * DAYS // 7)


def test_three_failures_give_nearly_the_papers_forecast():
    component = receivers()
    assert component.plan(Horizon(1000, in_days=False)).expected == pytest.approx(4.116, rel=0.1)
    assert "quantile method" in component.planner.reasoning


@pytest.mark.parametrize("scale", [1e-5, 1e6])
def test_the_unit_of_age_makes_no_difference(scale):
    plans = [receivers(s).plan(Horizon(1000 * s, in_days=False)) for s in (1, scale)]
    assert plans[1].expected == pytest.approx(plans[0].expected, rel=1e-4)


@pytest.mark.parametrize("mean_life", [10, 200, 2000])
@pytest.mark.parametrize("days", [7, 91, 730])
def test_a_constant_rate_is_carried_on(mean_life, days):
    component = simulated(Exponential(mean_life), assets=mean_life // 2)
    assert component.plan(Horizon(days)).expected == pytest.approx(days / 2, rel=0.1)


@pytest.mark.parametrize("law", [Weibull(8, 0.6), DN(10, 1.5), DN(10, 0.5)])
def test_parts_that_are_renewed_many_times_settle_to_the_field_rate(law):
    component, years = simulated(law, assets=5), Horizon(730)
    assert component.plan(years).expected == pytest.approx(component.lambda_expected(years), rel=0.07)


@pytest.mark.parametrize("law", [DN(2500, 0.8), Weibull(1500, 2), Weibull(6000, 0.6)])
def test_an_ageing_fleet_is_planned_far_better_than_by_its_average_rate(law):
    component, year = simulated(law, assets=2000, entering_over=200), Horizon(364)
    truth = ForecastPeriod.over(component.history, year).expected(law)
    assert abs(component.plan(year).expected - truth) < abs(component.lambda_expected(year) - truth) / 2


def test_a_lasting_rise_is_followed():
    component = failing_on(np.append(two_a_week(), np.linspace(DAYS - 182, DAYS - 1, 4 * 26)))
    assert component.plan(QUARTER).expected == pytest.approx(6 * 13, rel=0.25)


def test_a_burst_that_is_over_is_not_chased():
    component = failing_on(np.append(two_a_week(), np.linspace(DAYS - 90, DAYS - 60, 60)))
    assert component.plan(QUARTER).expected < 0.55 * (2 * 13 + 60)  # the last quarter's count


def test_a_burst_under_way_counts_for_more_next_week_than_next_year():
    component = failing_on(np.append(two_a_week(), np.linspace(DAYS - 21, DAYS - 1, 45)))
    week, year = (component.plan(Horizon(days)).expected for days in (7, 364))
    assert week > 8
    assert year < 52 * week / 2
    assert "lately run" in component.planner.reasoning


@pytest.mark.parametrize("days_since_report", [0, 14, 28])
def test_a_log_dated_by_the_month_is_not_taken_for_bursts_and_lulls(days_since_report):
    reports = np.arange(DAYS - 1 - days_since_report, 20, -30)
    assert failing_on(np.repeat(reports, 40)).plan(Horizon(30)).expected == pytest.approx(40, rel=0.08)


def test_a_doubled_rate_is_beyond_the_plan_of_a_steady_fleet_and_the_usual_scatter_is_not():
    count = simulated(Exponential(300), assets=500).plan(Horizon(30)).count
    assert count.quantile(0.99) >= 67  # the 99% point of a Poisson count of mean 50
    assert 1 - count.cdf(99) < 0.1 / 100  # enough for an alert among 100 components


@pytest.mark.parametrize("law", [DN(300, 0.3), DN(3000, 0.8), Weibull(900, 0.5)])
def test_the_plan_rises_smoothly_with_the_horizon(law):
    component, days = simulated(law, entering_over=700), np.geomspace(7, 3650, 60)
    expected = [component.plan(Horizon(d)).expected for d in days]
    elasticity = np.diff(np.log(expected)) / np.diff(np.log(days))
    assert elasticity.min() > 0.5
    assert np.abs(np.diff(elasticity)).max() < 0.1


def test_the_plan_follows_the_run_that_it_is_given():
    component = simulated(Exponential(500))
    full = ForecastPeriod.over(component.history, QUARTER)
    half, idle = (ForecastPeriod(component.history, full.run * share, 91, True) for share in (0.5, 0))
    count = component.planner.count
    assert count(half).mean == pytest.approx(count(full).mean / 2, rel=0.02)
    assert count(idle).quantile(0.999) == 0


def test_parts_that_are_not_replaced_fail_once_at_most():
    component = from_text("hours,event\n" + "".join(f"{h},failure\n" for h in (40, 70, 90)) + "100,running\n" * 4)
    plans = [component.plan(Horizon(hours, in_days=False)) for hours in (50, 200, 1e5)]
    assert max(plan.high for plan in plans) == 4
    assert plans[-1].expected == pytest.approx(4, abs=0.01)


@pytest.mark.parametrize("options", [{"quantity": 4, "assets": 100}, {"records_from": date(2016, 6, 1)}])
def test_unknown_lives_are_planned_at_the_settled_flow(options):
    assert simulated(DN(300, 0.6), **options).plan(QUARTER).expected == pytest.approx(400 * 91 / 300, rel=0.08)


def test_a_log_without_in_service_dates_is_planned_at_its_rate():
    events = renewals(np.random.default_rng(0), Exponential(400), np.full(200, DAYS))
    rows = "".join(
        f"{START + timedelta(age)},A{slot}\n" for slot, age in zip(events["slot"], events["age"], strict=True)
    )
    plan = from_text("date,asset\n" + rows, fleet_size=200).plan(QUARTER)
    assert plan.expected == pytest.approx(200 * 91 / 400, rel=0.12)


def test_a_chosen_law_is_followed():
    history = receivers().history
    planner = Planner(Estimate(history, law="exponential"))
    count = planner.count(ForecastPeriod.over(history, Horizon(1000, in_days=False)))
    assert count.mean == pytest.approx(3 / 150_000 * 50_000, rel=0.01)
    assert "exponential law that you chose" in planner.reasoning


def test_without_failures_the_plan_is_small_but_not_nothing():
    component = from_text("hours,event,count\n1000,running,50\n")
    near, far = (component.plan(Horizon(hours, in_days=False)).expected for hours in (100, 10_000))
    assert 0 < near < 0.1 < far < 2
    assert "Nothing has failed" in component.planner.reasoning


@pytest.mark.parametrize(
    "text",
    [
        "hours,event\n0,failure\n0,running\n",
        "hours,event\n0,failure\n0,failure\n50,running\n",
        "hours,event\n0,failure\n20,failure\n50,running\n",
        "hours\n10\n20\n30\n",
        "hours,event\n50,failure\n50,failure\n50,failure\n50,running\n",
        "hours,event,count\n1,failure,1\n1000000000,running,1000000\n",
        "date,asset\n2020-01-01,a\n",
        "date,asset\n2020-01-01,a\n2020-01-01,b\n2020-01-02,a\n",
        "date,asset\n1950-01-01,a\n2020-01-01,a\n",
    ],
)
def test_awkward_histories_get_a_plan_and_a_sentence(text):
    component = from_text(text)
    for amount in (0.01, 10, 1e4):
        plan = component.plan(Horizon(amount, in_days=False))
        assert 0 <= plan.low <= plan.expected <= plan.high < np.inf
    assert component.planner.reasoning.endswith(".")


def test_the_plan_sees_nothing_after_its_as_of_date():
    days, as_of = two_a_week(), Scope(START + timedelta(699))
    log = pd.DataFrame({"asset": np.arange(days.size), "component": "Part", "day": days})
    whole, cut = (analyze(calendar_fleet(rows, np.zeros(500)), as_of) for rows in (log, log[days < 700]))
    assert whole.plan(QUARTER).expected == pytest.approx(cut.plan(QUARTER).expected, rel=1e-9)


def test_the_correlation_scales_the_covariance():
    counts = [Count.of(10, 10 + 3**2), Count.of(20, 20 + 4**2)]
    assert fleet_forecast(counts, 0.9, correlation=1).count.variance == pytest.approx(30 + (3 + 4) ** 2)


def test_the_total_has_the_summed_mean_and_a_wider_band_than_independence_gives():
    planner = receivers().planner
    summed = total([(planner, Count.of(10, 30))] * 20)
    assert summed.mean == pytest.approx(200)
    assert 20 * 30 < summed.variance < 200 + 20**2 * 20  # between no correlation and full correlation
    assert total([(planner, Count.of(10))] * 20).variance == pytest.approx(200)
    assert Forecast(0, total([]), 0.9).high == 0


def test_only_the_variance_beyond_poisson_is_correlated_between_components():
    counts = [Count.of(10, 10 + 3**2), Count.of(20, 20 + 4**2), Count.of(5, 4)]
    assert fleet_forecast(counts, 0.9).count.variance == pytest.approx(19 + 36 + 4 + 2 * 0.2 * 3 * 4)


def test_the_exposure_table_holds_each_periods_exposure_and_failures():
    history = simulated(Weibull(300, 0.7), entering_over=900).history
    table = ExposureTable.of(history)
    edges = history.first_day + np.append(0, np.cumsum(table.days))
    in_service = history.first_day + np.linspace(0, 900, 400)
    exposure = np.diff(np.maximum(edges[:, None] - in_service, 0).sum(axis=1))
    assert table.exposure.sum(axis=(1, 2)) == pytest.approx(exposure, rel=1e-3)
    assert table.failures.tolist() == np.histogram(history.events.day, edges)[0].tolist()


@pytest.mark.parametrize("law", [Exponential(30), DN(400, 0.8), DN(400, 0.2), Weibull(300, 0.5)])
@pytest.mark.parametrize("days", [30, 1000])
def test_tabulated_hazards_give_the_renewal_forecast_of_their_law(law, days):
    history = simulated(law, assets=100, entering_over=900).history
    period, grid = ForecastPeriod.over(history, Horizon(days)), AgeGrid.around(DAYS)
    hazards = np.tile(np.diff(-law.log_sf(grid.ages)) / np.diff(grid.ages), (1, len(SpanKind), 1))
    ahead = failures_ahead(period, grid, hazards, np.ones(1), np.ones((1, STAGES.size - 1)))
    mean, variance = period.moments(law)
    assert ahead.mean[0] == pytest.approx(mean, rel=0.03)
    assert ahead.variance[0] > 0.7 * variance


def test_a_scatter_that_the_user_gave_keeps_a_few_failures_from_being_planned_as_steep_wear():
    law, errors = DN(2500, 0.8), []
    for seed in range(8):
        observed = simulated(law, assets=50, seed=seed).observed
        default, told = (Component("Part", Setup(0.8, 0.9, 1, nu_given=given), observed) for given in (False, True))
        truth = ForecastPeriod.over(told.history, Horizon(364)).expected(law)
        errors.append([abs(each.plan(Horizon(364)).expected - truth) for each in (default, told)])
    default_error, told_error = np.mean(errors, axis=0)
    assert told_error < 0.8 * default_error
