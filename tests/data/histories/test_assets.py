"""What an analysis makes of service work, the log's meter, attributes, late logs and assets that have left."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from core.distributions.laws import Exponential, Weibull
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.fleet import analyze
from dashboard.analysis.review.review import review_of
from dashboard.output.review import tables
from data.histories import Records, Scope, build_observation
from data.merging import load
from data.model.notes import InputError, Remedy
from data.model.row_count import RowCount
from data.reading import SourceFile
from data.samples.simulation import calendar_fleet, renewing_fleet
from tests.data.histories.test_histories import ASSETS, TO_APRIL_9, lives_of, only

ON_METER = Scope(clock="meter")


def noted(result, code):
    return next((note for note in result.notes if note.code == code), None)


def day(number):
    """The date that many days after 1 January 2024."""
    return date(2024, 1, 1) + timedelta(number)


def test_service_renews_nothing_and_is_no_component(analysis_of):
    log = "date,asset,component,event,cost;2024-01-11,A,Brake,service,5;2024-01-21,A,Brake,failure,70"
    analysis = analysis_of(TO_APRIL_9, log=log + ";2024-02-01,B,Oil,service,6", assets=ASSETS)
    assert (list(analysis.components), lives_of(analysis)) == (["Brake"], [(20, True), (80, False), (100, False)])
    assert tables.pareto_table(analysis)["Cost"].tolist() == [70, 11]
    assert tables.log_table(analysis, "asset", "A")["Event"].tolist() == ["failure", "service"]


def test_an_asset_that_was_only_serviced_is_in_the_fleet(analysis_of):
    analysis = analysis_of(log="date,asset,event;2024-01-21,A,failure;2024-03-01,B,service")
    assert (only(analysis).running, noted(analysis, "only_failed_assets")) == (2, None)


def test_a_replacement_on_a_failures_day_is_that_failure(analysis_of):
    log = "date,asset,event;2024-01-11 06:00,A,scheduled;2024-01-11,A,failure;2024-01-11,B,scheduled"
    analysis = analysis_of(TO_APRIL_9, log=log, assets=ASSETS)
    assert lives_of(analysis) == [(10, False), (10, True), (90, False), (90, False)]
    assert analysis.rows == RowCount(failures=1, other_events=1, joined=1)


def test_every_row_is_accounted_for(analysis_of):
    log = (
        "date,asset,event;2024-01-11,A,failure;2024-01-11,A,failure;2024-01-15,A,service;2023-12-25,A,failure;"
        "2024-05-01,A,failure;2024-01-21,B,failure;2024-01-22,C,failure"
    )
    assets = "asset,in_service,group;A,2024-01-01,x;B,2024-01-01,y;C,2024-06-01,x"
    analysis = analysis_of(replace(TO_APRIL_9, group="x"), log=log, assets=assets)
    reasons = [
        "dated before the asset entered service",
        "after the as-of date",
        "outside the filter",
        "of an asset that was not in service",
    ]
    assert analysis.rows == RowCount(1, 1, 1, dict.fromkeys(reasons, 1))


def metered(readings):
    """Asset A runs 100 km a day from new. It is in the shop every 30 days, and fails on days 60 and 150."""
    rows = [
        f";{day(30 * visit)},A,{'failure' if visit in (2, 5) else 'service'},{reading}"
        for visit, reading in enumerate(readings, 1)
    ]
    return "date,asset,event,km" + "".join(rows)


@pytest.mark.parametrize(
    ("readings", "code"),
    [
        ((3000, 6000, 9000, 12_000, 15_000, 18_000), None),
        ((3000, 0, 9000, 0, "", 18_000), None),
        ((3000, 60_000, 9000, 12_000, 15_000, 18_000), "meter_slip"),
        ((30_000, 6000, 9000, 12_000, 15_000, 18_000), "meter_slip"),
        ((3000, 6000, 9000, 12_000, 15_000, 180_000), "meter_slip"),
        ((3000, 6000, 9000, 3000, 6000, 9000), "meter_reset"),
        ((3000, 6000, 9000, 512_000, 515_000, 518_000), "meter_reset"),
    ],
    ids=["clean", "zeros", "ten times", "first ten times", "last ten times", "replaced", "swapped"],
)
def test_the_logs_meter_is_the_clock_whatever_its_faults(analysis_of, readings, code):
    scope = Scope(as_of=day(199), clock="meter")
    analysis = analysis_of(scope, log=metered(readings), assets="asset,in_service;A,2024-01-01")
    assert (lives_of(analysis), analysis.unit) == ([(5000, False), (6000, True), (9000, True)], "km")
    assert [note.code for note in analysis.notes if note.level == "warning"] == [code] * bool(code)


def test_each_asset_runs_on_at_its_own_pace_and_a_low_meter_shows_a_newcomer(analysis_of):
    log = metered(range(503_000, 540_000, 3000)) + f";{day(200)},B,service,1000;{day(300)},B,service,2000"
    history = only(analysis_of(ON_METER, log=log))
    assert history.exposure_ahead(Horizon(10)) == pytest.approx(1000 + 100)
    assert history.history.exposure == pytest.approx(100 * (391 - 30) + 10 * (391 - 100))


def test_the_clock_is_offered_chosen_or_refused(analysis_of):
    log, usage = metered([3000, 6000, 9000]), f"asset,date,km;A,{day(30)},3000;A,{day(90)},9000"
    assert noted(analysis_of(log=log), "meter_available").remedy == Remedy("clock", "meter")
    assert [analysis_of(scope, log=log, usage=usage).unit for scope in (None, Scope(clock="days"))] == ["km", "days"]
    with pytest.raises(InputError, match="no meter readings"):
        analysis_of(ON_METER, log="date,asset;2024-01-21,A")


@pytest.fixture(scope="module")
def trucks(cases):
    return load([SourceFile.from_path(cases / "trucks" / name) for name in ("trucks_week1.csv", "truck_list.csv")])


def test_the_trucks_brakes_have_their_true_law(trucks):
    analysis = analyze(trucks, ON_METER)
    law = analysis.components["Brakes"].estimate.verdict.fits["weibull"].law
    assert (law.scale, law.shape) == pytest.approx((130_000, 2.5), rel=0.05)
    assert (analysis.rows.failures, analysis.observed.records_from) == (1527, date(2022, 12, 1))
    assert analysis.components["Brakes"].running == 60


def test_the_depots_add_up_to_the_fleet(trucks):
    depots = [analyze(trucks, Scope(only=(("depot", name),))) for name in ("denver", "Omaha", "Tulsa")]
    assert sum(depot.rows.failures for depot in depots) == 1527
    by_depot = tables.group_table(review_of(analyze(trucks), {}, None), "Depot")
    assert (by_depot["Group"].tolist(), by_depot["Failures"].sum()) == (["Denver", "Omaha", "Tulsa"], 404)


def test_a_filter_takes_any_value_of_an_attribute_and_all_attributes(trucks, cases):
    listed = pd.read_csv(cases / "trucks/truck_list.csv").query("Depot != 'Denver' and Model == 'VNL'")
    observed = build_observation(
        Records(trucks), Scope(only=(("Depot", "Omaha"), ("Model", "VNL"), ("Depot", "Tulsa")))
    )
    counted = observed.records.asset_names[((observed.count > 0) & ~observed.records.misspelt)[:-1]]
    assert (set(counted), sorted(trucks.attributes)) == (set(listed["Unit Number"]), ["Depot", "Model"])


@pytest.mark.parametrize(("only_", "known"), [(("Yard", "Denver"), "Depot"), (("Depot", "Boise"), "Denver, Omaha")])
def test_an_unknown_attribute_or_value_lists_the_known_ones(trucks, only_, known):
    with pytest.raises(InputError, match=known):
        analyze(trucks, Scope(only=(only_,)))


def test_the_assets_table_overrules_the_log(analysis_of):
    log = "date,asset,Depot" + "".join(f";{day(n)},{'ABC'[n % 3]},{['North', 'South'][n % 3 > 0]}" for n in range(30))
    analysis = analysis_of(log=log, assets="asset,in_service,Depot;A,2024-01-01,;B,2024-01-01,East")
    assert analysis.fleet.attributes.to_dict() == {"Depot": {"A": "North", "B": "East", "C": "South"}}


@pytest.mark.parametrize("scope", [Scope(in_service=60), Scope(fleet_size=60)])
def test_the_number_in_service_retires_the_trucks_that_were_sold(trucks, scope):
    unlisted = Records(replace(trucks, assets=trucks.assets[:0]))
    assert noted(build_observation(unlisted, Scope()), "silent_assets").remedy == Remedy("in_service", "60")
    observed = build_observation(unlisted, scope)
    retired = unlisted.asset_names[(~observed.in_service & ~unlisted.misspelt)[:-1]]
    assert set(retired) == set(trucks.assets.dropna(subset="retired")["asset"])


@pytest.mark.parametrize(
    ("scope", "running"), [(Scope(fleet_size=n), 60) for n in (60, 72)] + [(Scope(in_service=65), 65)]
)
def test_a_true_fleet_size_adds_nothing_and_more_in_service_are_unnamed(trucks, scope, running):
    assert analyze(trucks, scope).components["Brakes"].running == running


def test_an_asset_marked_as_sold_counts_until_its_last_record(analysis_of):
    assets = "asset,in_service,Status;A,2024-01-01,Sold;B,2024-01-01,Active"
    analysis = analysis_of(TO_APRIL_9, log="date,asset;2024-01-11,A", assets=assets)
    assert (lives_of(analysis), only(analysis).running) == ([(1, False), (10, True), (100, False)], 1)


def test_a_steady_fleet_gets_no_warning():
    assert analyze(renewing_fleet(4, {"Pump": Exponential(100)}, np.linspace(0, 500, 200), 1500)).notes == ()


@pytest.fixture(scope="module")
def late():
    """A failure every 200 days an asset, of which the first four years are not in the log."""
    fleet = renewing_fleet(1, {"Pump": Exponential(200)}, np.linspace(0, 1000, 80), 2500)
    return replace(fleet, log=fleet.log[fleet.log["date"] >= "2019-01-01"])


def test_a_late_log_is_taken_to_begin_at_its_first_record(late):
    assumed, warned, denied = (analyze(late, Scope(late_log=choice)) for choice in ("assume", "warn", "no"))
    assert only(assumed).estimate.field_mtbf == pytest.approx(200, rel=0.1)
    assert only(warned).estimate.field_mtbf == only(denied).estimate.field_mtbf > 340
    codes = [[note.code for note in each.notes] for each in (assumed, warned, denied)]
    assert codes == [["late_log_assumed"], ["late_log_suspected"], []]


@pytest.mark.parametrize("as_of", [date(2019, 1, 20), date(2019, 3, 1), date(2020, 6, 1)])
def test_later_records_change_no_earlier_observation(late, as_of):
    cut = replace(late, log=late.log[late.log["date"] < pd.Timestamp(as_of + timedelta(1))])
    whole, known = (build_observation(Records(fleet), Scope(as_of)) for fleet in (late, cut))
    assert (whole.records_from, whole.notes) == (known.records_from, known.notes)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("spread", "days"), [(300, 600), (0, 760), (0, 4000)])
def test_a_fleet_that_wears_out_is_not_taken_to_have_a_late_log(seed, spread, days):
    fleet = renewing_fleet(seed, {"Pump": Weibull(1100, 5)}, np.linspace(0, spread, 300), days)
    assert build_observation(Records(fleet), Scope()).records_from is None


def test_the_buses_log_is_complete_and_the_water_mains_is_late(fleets):
    starts = [
        analyze(load([SourceFile.from_path(fleets / name / table) for table in ("log.csv", "assets.csv")]))
        for name in ("buses", "kitchener_mains")
    ]
    assert (starts[0].observed.records_from, starts[1].observed.records_from.year) == (None, 1997)


def test_histories_can_end_at_their_last_event(cases):
    fleet = load([SourceFile.from_path(cases / "reading/16_ends_at_last_event.csv")])
    assert noted(analyze(fleet), "histories_stretched").remedy == Remedy("histories_end", "last-event")
    history = only(analyze(fleet, Scope(histories_end="last-event"))).history
    assert (history.failures, history.exposure) == (16, 13_500)


def test_a_stray_late_date_is_pointed_out_with_the_end_of_the_rest():
    days = np.append(np.arange(1.0, 400), 1500)
    analysis = analyze(
        calendar_fleet(pd.DataFrame({"asset": np.arange(400) % 5, "component": "Pump", "day": days}), np.zeros(5))
    )
    assert noted(analysis, "as_of_past_bulk").remedy == Remedy("as_of", str(date(2015, 1, 1) + timedelta(399)))


def test_a_plan_far_from_the_recent_rate_is_pointed_out(late):
    assert not noted(analyze(late), "plan_far_from_recent")
    most = late.assets.index >= 20
    sold = replace(
        late, assets=late.assets.assign(retired=pd.Series(pd.Timestamp("2021-11-01"), late.assets.index)[most])
    )
    assert noted(analyze(sold), "plan_far_from_recent").effect == pytest.approx(0.75, abs=0.1)
