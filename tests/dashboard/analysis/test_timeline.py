from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amount_timeline import amount_timeline
from dashboard.analysis.amounts import amount_plan
from dashboard.analysis.fleet import Options
from dashboard.analysis.timeline import Period, PeriodPlan, timeline
from dashboard.charts import timeline as charts
from dashboard.output.timeline import how_the_last_did, period_table
from data.histories import Scope
from data.model.days import date_of

DAYS = pd.Timestamp("2023-02-10") + pd.to_timedelta(np.sort(np.random.default_rng(3).integers(0, 640, 90)), unit="D")


def log(days):
    return "date,asset" + "".join(f";{day:%F},{'ABCDE'[n % 5]}" for n, day in enumerate(days))


def test_the_bars_are_the_calendar_quarters_of_the_log(analysis_of):
    past = timeline(analysis_of(log=log(DAYS))).past
    assert [period.actual for period in past] == DAYS.to_period("Q").value_counts().sort_index().tolist()
    assert [period.whole for period in past] == [False, *[True] * 6, False]
    assert date_of(past[1].begin) == date(2023, 4, 1)


def test_a_quarter_is_whole_on_its_last_day(analysis_of):
    last = timeline(analysis_of(Scope(as_of=date(2024, 9, 30)), log=log(DAYS))).past[-1]
    assert (date_of(last.begin), last.whole) == (date(2024, 7, 1), True)


@pytest.mark.parametrize("days", [7, 45, 365, 730])
def test_the_first_period_ahead_is_the_headline(analysis_of, days):
    analysis = analysis_of(options=Options(horizon=Horizon(days)), log=log(DAYS))
    first = timeline(analysis).ahead[0]
    assert (first.end - first.begin, first.plan) == (days, PeriodPlan.of(analysis.plan()))


def test_later_failures_do_not_move_a_past_forecast(analysis_of):
    surge = DAYS.append(pd.date_range("2024-07-02", "2024-09-29")).sort_values()
    calm, stormy = (timeline(analysis_of(log=log(days))).past[-2] for days in (DAYS, surge))
    assert stormy.actual == calm.actual + 90
    assert replace(stormy, actual=calm.actual) == calm


def test_without_dates_the_running_total_ends_on_the_plan(analysis_of):
    analysis = analysis_of(Scope(fleet_size=50), log="hours;0;2010;2580;3000")
    periods = timeline(analysis)
    assert sum(period.actual for period in periods.past) == analysis.rows.failures
    assert periods.totals[-1].expected == pytest.approx(analysis.plan().expected)
    assert "cannot be checked" in how_the_last_did(periods)
    assert "Fitted" in period_table(periods)


def test_the_sentence_scores_whole_periods_and_warns_of_a_range_that_misses(analysis_of):
    periods = timeline(analysis_of(log=log(DAYS)))
    past = [Period(0, 90, actual, PeriodPlan(10, 5, 15), constant_rate=5) for actual in (10, 20, 20, 30)]
    sentence = how_the_last_did(replace(periods, past=[*past, Period(90, 95, 500, PeriodPlan(1, 0, 2), whole=False)]))
    assert "the plan was 10 (likely 5 to 15), and 30 came" in sentence
    assert "only 1 of the last 4 quarters, so allow for more" in sentence
    assert "off by 50%" in sentence  # 0 + 10 + 10 + 20 of 80
    assert "by 75%" in sentence  # 5 + 15 + 15 + 25 of 80


@pytest.mark.parametrize(
    ("text", "horizon"),
    [
        ("asset,hours,cost;A,0,5;A,2010,100;B,2580,120;C,3000,90", None),
        ("date,asset,cost;2024-03-01,A,315", Horizon(730)),
        ("date,asset,hours,cost;2024-01-10,A,100,100;2024-03-01,B,400,115;2024-06-01,A,900,100", Horizon(500, False)),
        ("date,asset,cost;2024-01-10,A,100;2024-03-01,B,115;2024-06-01,A,100", Horizon(1)),
    ],
)
def test_the_cost_bars_add_up_to_the_log_and_run_on_into_the_headline(analysis_of, text, horizon):
    analysis = analysis_of(options=Options(horizon=horizon), log=text)
    periods = amount_timeline(analysis, "cost")
    assert sum(period.actual for period in periods.past) == pytest.approx(315)
    assert periods.ahead[0].plan == PeriodPlan.of(amount_plan(analysis, "cost"))
    for draw in (charts.per_period, charts.cumulative):
        assert "Plan" in " ".join(trace.name for trace in draw(periods).data)
