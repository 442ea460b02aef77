from dataclasses import astuple
from datetime import date

import numpy as np
import pandas as pd
import pytest

from benchmarks.accuracy.situations.catalogue import simulate
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.constant_rate import ConstantRate, Standing
from dashboard.analysis.fleet import analyze
from dashboard.output.lambda_error import detail, verdict
from data.histories import Scope
from data.model.days import day_ending
from data.samples.simulation import calendar_fleet

DAYS, START = 1800, date(2020, 1, 1)


def constant_rate(analysis):
    return ConstantRate.of(analysis, list(analysis.components.values()), "field")


def poisson_fleet(*stretches, retired=()):
    """Forty assets. Each stretch is (assets, first day, last day, failures)."""
    rng = np.random.default_rng(3)
    failures = pd.concat(
        pd.DataFrame({"asset": rng.integers(0, assets, count), "day": rng.uniform(first, last, count)})
        for assets, first, last, count in stretches
    )
    fleet = calendar_fleet(failures.assign(component="Part"), np.zeros(40), START)
    for asset, day in retired:
        fleet.assets.loc[asset, "retired"] = pd.Timestamp(START) + pd.Timedelta(days=day)
    return constant_rate(analyze(fleet, Scope(as_of=date.fromordinal(START.toordinal() + DAYS - 1))))


def test_a_steady_fleet_can_plan_on_lambda():
    constant = poisson_fleet((40, 0, DAYS, 900))
    assert constant.standing is Standing.ADEQUATE
    assert constant.expected == pytest.approx(45)
    assert "good enough" in verdict(constant)


def test_a_doubled_rate_is_a_recent_change_that_the_plan_followed():
    constant = poisson_fleet((40, 0, DAYS, 900), (40, DAYS - 540, DAYS, 400))
    assert constant.standing is Standing.TOO_LOW
    assert constant.gap.recent_change > 0.7 * constant.shortfall
    assert sum(astuple(constant.gap)) == pytest.approx(constant.shortfall)
    assert np.abs(constant.past_plans() - constant.record.actual).sum() < np.abs(constant.record.misses).sum()
    assert "will very probably be short" in detail(constant)


def test_selling_the_bad_assets_is_a_change_in_the_fleet():
    constant = poisson_fleet((40, 0, DAYS, 200), (5, 0, 1000, 150), retired=[(n, 1000) for n in range(5)])
    assert constant.shortfall < 0
    assert constant.gap.fleet_change < 0.5 * constant.shortfall


def test_a_batch_that_wears_out_is_ageing():
    constant = constant_rate(simulate("wear_batch", 1).analysis)
    assert constant.standing is Standing.TOO_LOW
    assert constant.gap.ageing > 0.5 * constant.shortfall


def test_past_plans_are_those_of_the_log_cut_at_each_date():
    constant = poisson_fleet((40, 0, DAYS, 200))
    then = constant.analysis.on(date(2024, 6, 30)).with_horizon(Horizon(92))  # the log ends on 4 December
    assert day_ending(constant.period_edges[-1]) == date(2024, 9, 30)
    assert constant.past_plans()[-1] == pytest.approx(then.plan().expected)
    assert constant.record.expected[-1] == pytest.approx(constant_rate(then).expected)


def test_the_mtbf_figure_is_stated(analysis_of):
    log = "date,asset,component;2023-03-01,A,Pump;2023-06-01,B,Pump;2023-09-01,A,Fan;2023-12-31,B,Fan"
    analysis = analysis_of(log=log, assets="asset,in_service;A,2023-01-01;B,2023-01-01;C,2023-01-01;D,2023-01-01")
    assert detail(constant_rate(analysis)).startswith("The MTBF figure is 365 days for a whole asset")
