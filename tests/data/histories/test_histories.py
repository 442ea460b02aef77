from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from core.distributions.laws import DN, Weibull
from core.estimation.model_selection import Pattern
from core.estimation.survival import mean_cumulative
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.fleet import analyze
from data.histories import Scope
from data.model.notes import InputError
from data.model.tables import Kind, conform
from data.samples.simulation import calendar_fleet, renewals, renewing_fleet

ASSETS = "asset,in_service;A,2024-01-01;B,2024-01-01"
TO_APRIL_9 = Scope(as_of=date(2024, 4, 9))  # day 100 of the year


def only(analysis):
    (component,) = analysis.components.values()
    return component


def lives_of(analysis):
    """(Age, failed) of every life, in order."""
    lives = only(analysis).history.lives
    each = np.repeat(np.arange(lives.age.size), lives.count.astype(int))
    return sorted(zip(lives.age[each].round(6).tolist(), lives.failed[each].tolist(), strict=True))


def said(analysis, *words):
    return [note.level for note in analysis.notes if all(word in note.message for word in words)]


@pytest.mark.parametrize(
    "tables",
    [
        {
            "log": "date,asset,event;2024-01-11,A,failure;2024-02-10,A,scheduled",
            "assets": ASSETS,
            "scope": TO_APRIL_9,
        },
        {
            "log": "asset,installed,removed,event;A,2024-01-01,2024-01-11,failure;A,2024-01-11,2024-02-10,scheduled;"
            "A,2024-02-10,,running;B,2024-01-01,,running",
            "scope": TO_APRIL_9,
        },
        {"log": "asset,days,event;A,10,failure;A,40,scheduled;A,100,end;B,100,end"},
        {"log": "days,event;10,failure;30,scheduled;60,running;100,running"},
    ],
    ids=["dated", "installations", "by age", "life table"],
)
def test_every_layout_gives_the_same_lives(analysis_of, tables):
    analysis = analysis_of(**tables)
    assert lives_of(analysis) == [(10, True), (30, False), (60, False), (100, False)]
    assert (only(analysis).running, only(analysis).estimate.field_mtbf, analysis.unit) == (2, 200, "days")


def test_a_retired_asset_stops_and_its_later_events_are_listed(analysis_of):
    assets = "asset,in_service,retired;A,2024-01-01,2024-01-20;B,2024-01-01,"
    analysis = analysis_of(TO_APRIL_9, log="date,asset;2023-12-25,B;2024-01-11,A;2024-03-01,A", assets=assets)
    assert (lives_of(analysis), only(analysis).running) == ([(10, False), (10, True), (100, False)], 1)
    assert said(analysis, "after the asset retired", "log.csv row 4") == ["warning"]
    assert said(analysis, "before the asset entered", "log.csv row 2") == ["warning"]
    assert sorted(analysis.left_out["row"]) == [2, 4]


def test_the_events_of_an_asset_that_is_not_yet_in_service_do_not_vanish(analysis_of):
    analysis = analysis_of(log="date,asset;2024-01-11,A;2024-03-01,C", assets=ASSETS + ";C,2024-06-01")
    assert said(analysis, "in service by then", "log.csv row 3") == ["warning"]


@pytest.mark.parametrize(("quantity", "counted"), [(1, 1), (2, 2), (5, 3)])
def test_failures_at_one_timestamp_count_at_most_quantity_times(analysis_of, quantity, counted):
    log = "date,asset,component" + ";2024-01-11,A,Tyre" * 3
    analysis = analysis_of(log=log, assets=ASSETS, components=f"component,quantity;Tyre,{quantity}")
    assert only(analysis).history.failures == counted
    assert len(said(analysis, f"{3 - counted} row", "left out, joined")) == (counted < 3)


def test_positions_have_lives_of_their_own(analysis_of):
    log = "date,asset,position;2024-01-11,A,L;2024-01-21,A,R;2024-02-10,A,L"
    analysis = analysis_of(TO_APRIL_9, log=log, assets=ASSETS)
    assert lives_of(analysis) == [
        (10, True),
        (20, True),
        (30, True),
        (60, False),
        (80, False),
        (100, False),
        (100, False),
    ]


def test_a_failure_at_age_zero_counts_and_spoils_nothing(analysis_of):
    with_zero, without = (
        analysis_of(log=f"hours,event;{zero}50,failure;90,failure;99,running") for zero in ("0,failure;", "")
    )
    assert only(with_zero).history.failures == 3
    assert only(with_zero).estimate.quantile.mttf == only(without).estimate.quantile.mttf
    assert said(with_zero, "age 0", "row 2") == ["info"]


def test_a_log_of_failed_units_only_asks_for_the_fleet_size(analysis_of):
    assert said(analysis_of(log="asset,hours;a,5;b,7"), "How many are in the fleet?") == ["warning"]
    assert not said(analysis_of(Scope(fleet_size=9), log="asset,hours;a,5;b,7"), "How many")
    assert said(analysis_of(Scope(fleet_size=1), log="asset,hours;a,5;b,7"), "name 2 assets") == ["info"]


def test_with_no_failure_there_is_only_a_lower_bound(analysis_of, reference):
    quantile = only(analysis_of(log="hours,event,count;3000,running,50")).estimate.quantile
    assert (quantile.mttf, quantile.high) == (None, None)
    assert quantile.low == pytest.approx(reference["navigation_receivers"]["lower_90_bound_had_none_failed"])


def monthly(*hours, asset="A"):
    """Readings 30 days apart, from the end of day 30."""
    return "".join(
        f";{asset},{date.fromordinal(date(2024, 1, 30).toordinal() + 30 * i)},{h}" for i, h in enumerate(hours)
    )


STEADY = "asset,date,hours" + monthly(300, 600, 900, 1200, 1500, 1800)


@pytest.mark.parametrize(
    ("usage", "remark"),
    [
        (STEADY, None),
        ("asset,date,hours" + monthly(300, 600, 9000, 1200, 1500, 1800), "row 4"),
        ("asset,date,hours" + monthly(300, 600, 90, 1200, 1500, 1800), "row 4"),
        ("asset,date,hours" + monthly(300, 600, 900, 300, 600, 900), "reset (usage.csv row 5"),
        ("asset,date,hours" + monthly(300, 600, 900, 1200, 1500, 180), "row 7"),
        ("asset,date,hours" + monthly(300, 600, 900, 50_000, 50_300, 50_600), "reset (usage.csv row 5"),
        ("asset,date,hours" + monthly(300, 600, 900, 1200, 1500, 18000), "row 7"),
    ],
    ids=["clean", "too high", "too low", "reset", "last too low", "swapped", "last too high"],
)
def test_one_faulty_reading_does_not_move_the_lives(analysis_of, usage, remark):
    analysis = analysis_of(
        log="date,asset;2024-02-20,A;2024-05-10,A", usage=usage, assets="asset,in_service;A,2024-01-01"
    )
    assert (lives_of(analysis), analysis.unit) == ([(500, False), (500, True), (800, True)], "hours")
    assert said(analysis, remark or "meter") == (["warning"] if remark else [])


def test_the_logs_own_meter_holds_unless_it_is_far_off(analysis_of):
    log = "date,asset,hours;2024-02-20,A,520;2024-05-10,A,13000"
    analysis = analysis_of(log=log, usage=STEADY, assets="asset,in_service;A,2024-01-01")
    assert lives_of(analysis) == [(500, False), (520, True), (780, True)]
    assert said(analysis, "far from the usage readings", "row 3") == ["warning"]


def test_each_asset_goes_on_at_its_own_pace_and_one_whose_readings_stop_is_out(analysis_of):
    usage = STEADY + monthly(60, 120, 180, 240, 300, 360, asset="B") + monthly(300, 600, asset="C")
    analysis = analysis_of(log="date,asset;2024-02-20,A", usage=usage, assets=ASSETS + ";C,2024-01-01")
    assert only(analysis).history.exposure == pytest.approx(1800 + 360 + 600)
    assert only(analysis).exposure_ahead(Horizon(10)) == pytest.approx(100 + 20)
    assert said(analysis, "readings stop early", "(C)") == ["warning"]


def test_use_per_month_is_added_up(analysis_of):
    usage = "asset,month,hours flown;A,2024-01,310;A,2024-02,290;A,2024-03,155"
    analysis = analysis_of(log="date,asset;2024-02-11,A", usage=usage, assets="asset,in_service;A,2024-01-01")
    assert lives_of(analysis) == [(345, False), (410, True)]


def test_a_missing_month_is_idle_and_named(analysis_of):
    analysis = analysis_of(log="date,asset;2024-01-11,A", usage="asset,month,hours flown;A,2024-01,310;A,2024-03,155")
    assert (only(analysis).history.exposure, said(analysis, "counts as idle", "row 3")) == (465, ["warning"])


def test_an_old_asset_without_an_in_service_date_is_not_taken_to_have_never_failed(analysis_of):
    usage = "asset,date,hours" + monthly(30_300, 30_600, 30_900)
    assert only(analysis_of(log="date,asset;2024-02-20,A", usage=usage)).estimate.field_mtbf == pytest.approx(610)


def test_a_stay_keeps_its_own_meter(analysis_of):
    log = "asset,installed,removed,hours;A,2024-01-01,2024-01-11,70;A,2024-01-11,,450;B,2024-01-01,2024-04-09,300"
    analysis = analysis_of(log=log)
    assert (lives_of(analysis), analysis.unit) == ([(70, True), (300, True), (450, False)], "hours")
    assert only(analysis).exposure_ahead(Horizon(10)) == pytest.approx(10 * 370 / 109)


def test_a_part_fitted_on_the_last_day_does_not_set_the_pace(analysis_of):
    log = "asset,installed,removed,hours;A,2023-01-01,2023-06-01,1510;A,2023-06-01,,2140;B,2023-01-01,,3650"
    for scope in (None, Scope(as_of=date(2023, 12, 31))):
        pump = only(analysis_of(scope, log=log))
        assert (pump.history.exposure, pump.exposure_ahead(Horizon(90))) == pytest.approx((7300, 1800))
    assert pump.observed.ages[:2] == pytest.approx(3650)


@pytest.mark.parametrize("places", [("", ""), (",position", ",L")])
def test_a_log_of_removals_leaves_a_part_in_every_position(analysis_of, places):
    log = "asset,component,installed,removed{0};A,Tyre,2024-01-01,2024-01-11{1};A,Tyre,2024-01-11,2024-01-31{1}"
    analysis = analysis_of(TO_APRIL_9, log=log.format(*places), assets=ASSETS, components="component,quantity;Tyre,2")
    assert lives_of(analysis) == [(10, True), (20, True), (70, False), *[(100, False)] * 3]


def test_a_repeated_stay_counts_once_and_a_dated_running_one_runs_on(analysis_of):
    log = "asset,installed,removed,event" + ";A,2024-01-01,2024-01-11,failure" * 2 + ";A,2024-01-11,2024-04-01,running"
    assert lives_of(analysis_of(TO_APRIL_9, log=log)) == [(10, True), (90, False)]


@pytest.mark.parametrize(
    ("later", "running"), [("", 2), (";2024-03-01,A,failure", 1), (";2024-03-01,A,failure;2024-03-02,B,failure", 2)]
)
def test_an_end_row_retires_an_asset_only_if_the_log_goes_on_without_it(analysis_of, later, running):
    log = "date,asset,event;2024-01-11,A,failure;2024-02-01,A,end;2024-02-01,B,end" + later
    assert only(analysis_of(TO_APRIL_9, log=log, assets=ASSETS)).running == running


def test_old_assets_are_watched_from_the_logs_start_although_their_readings_begin_later(analysis_of):
    usage = "asset,date,hours" + monthly(30_000, 30_300) + monthly(30_000, 30_300, asset="B")
    analysis = analysis_of(log="date,asset;2023-03-01,A;2023-12-01,B", usage=usage)
    assert only(analysis).history.exposure == pytest.approx(2 * 3660)


def test_a_second_hand_asset_counts_only_its_use_in_this_fleet(analysis_of):
    usage = "asset,date,hours" + monthly(20_300, 20_600, 20_900)
    analysis = analysis_of(log="date,asset;2024-02-20,A", usage=usage, assets="asset,in_service;A,2024-01-01")
    assert only(analysis).history.exposure == pytest.approx(900)


def test_a_log_by_age_runs_on_to_the_usage_readings(analysis_of):
    analysis = analysis_of(log="asset,hours;A,500", usage=STEADY + monthly(100, 200, asset="B"))
    assert lives_of(analysis) == [(200, False), (500, True), (1300, False)]


def test_a_log_that_stops_long_before_the_usage_is_warned_of(analysis_of):
    log = "date,asset" + "".join(f";2024-01-{day:02},A" for day in range(2, 30, 3))
    assert said(analysis_of(log=log, usage=STEADY), "The log ends on 2024-01-29") == ["warning"]


def test_a_short_log_of_old_assets_is_warned_of(analysis_of):
    analysis = analysis_of(log="date,asset;2024-02-20,A;2024-05-10,A", assets="asset,in_service;A,2015-01-01")
    assert said(analysis, "first record is on 2024-02-20") == ["warning"]


def test_a_group_has_only_its_own_assets(analysis_of):
    tables = {
        "log": "date,asset;2024-01-11,A;2024-01-21,B",
        "assets": "asset,in_service,group;A,2024-01-01,x;B,2024-01-01,y",
    }
    assert lives_of(analysis_of(replace(TO_APRIL_9, group="y"), **tables)) == [(20, True), (80, False)]
    with pytest.raises(InputError, match="x, y"):
        analysis_of(Scope(group="z"), **tables)


def test_late_entries_count_in_the_mean_cumulative_function_only_from_their_entry(analysis_of):
    assets = "asset,in_service;A,2024-01-01;B,2023-01-01"
    scope = replace(TO_APRIL_9, records_from=date(2024, 1, 1))
    history = only(analysis_of(scope, log="date,asset;2024-01-11,A;2024-01-21,B", assets=assets)).history
    assert mean_cumulative(history).values == pytest.approx([1, 2])


LAW, STAGGERED = DN(700, 0.5), np.linspace(0, 1500, 400)


def estimate_of(fleet, scope=None, quantity=1):
    components = conform(Kind.COMPONENTS, pd.DataFrame({"component": ["Pump"], "quantity": [quantity], "nu": [0.5]}))
    return only(analyze(replace(fleet, components=components), scope)).estimate


@pytest.mark.parametrize("quantity", [1, 4])
@pytest.mark.parametrize("records_from", [None, date(2019, 1, 1)])
def test_the_law_is_recovered_where_single_lives_are_unknown(quantity, records_from):
    fleet = renewing_fleet(1, {"Pump": LAW}, STAGGERED, 2200, quantity)
    estimate = estimate_of(fleet, Scope(records_from=records_from), quantity)
    assert estimate.quantile.mttf == pytest.approx(700, rel=0.06)
    assert estimate.model.law.mean == pytest.approx(700, rel=0.06)
    assert estimate.model.law.nu == pytest.approx(0.5, abs=0.1)
    assert estimate.verdict.pattern is Pattern.WEARS_OUT


@pytest.mark.parametrize(("law", "pattern"), [(LAW, Pattern.WEARS_OUT), (Weibull(500, 0.6), Pattern.EARLY)])
def test_without_in_service_dates_the_flow_is_settled(law, pattern):
    fleet = renewing_fleet(2, {"Pump": law}, STAGGERED, 12_000)
    recent = replace(fleet, log=fleet.log[fleet.log["date"] >= "2043-01-01"], assets=fleet.assets[:0])
    estimate = estimate_of(recent, Scope(fleet_size=400))
    assert estimate.quantile.mttf == pytest.approx(estimate.field_mtbf)
    assert estimate.model.law.mean == pytest.approx(law.mean, rel=0.1)
    assert estimate.verdict.pattern is pattern


def test_a_log_that_begins_long_after_service_is_warned_of():
    fleet = renewing_fleet(2, {"Pump": LAW}, STAGGERED, 5000)
    assert said(analyze(replace(fleet, log=fleet.log[fleet.log["date"] >= "2026-01-01"])), "first record") == [
        "warning"
    ]
    assert not said(analyze(fleet), "first record")


def test_scheduled_removals_censor_lives():
    events = renewals(np.random.default_rng(3), LAW, np.full(400, 3000.0), change_at=450)
    log = pd.DataFrame({"asset": events["slot"], "component": "Pump", "day": events["age"], "event": events["event"]})
    estimate = estimate_of(calendar_fleet(log, np.zeros(400)))
    assert estimate.quantile.mttf == pytest.approx(700, rel=0.05)
    assert estimate.field_mtbf > 1300
