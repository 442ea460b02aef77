import pytest
from scipy import stats

from dashboard.analysis.fleet import analyze
from dashboard.analysis.spares import order_list
from dashboard.output.spares import advice, order_table
from data.merging import load
from data.reading import SourceFile

ASSETS = "asset,in_service\n" + "".join(f"A{i},2023-01-01\n" for i in range(10))
LOG = "date,asset,component,event\n" + "".join(
    f"2023-{month:02}-{day},A{(month + k) % 10},{component},{event}\n"
    for month in range(1, 13)
    for k, (day, component, event) in enumerate(
        [(10, "Pump", "failure"), (20, "Pump", "failure"), (21, "Fan", "failure"), (28, "Fan", "scheduled")]
    )
)


def orders_of(components, protection=0.95):
    texts = {"log.csv": LOG, "assets.csv": ASSETS, "components.csv": components}
    analysis = analyze(load([SourceFile(name, text.encode()) for name, text in texts.items()]))
    return analysis, order_list(analysis, protection)


def test_the_component_that_is_short_comes_first_with_its_shortfall():
    analysis, (pump, fan) = orders_of("component,lead_time,stock\nFan,60,40\nPump,181,3\n")
    assert (pump.component.name, pump.period.amount, fan.cover.shortfall) == ("Pump", 181, 0)
    assert pump.need.cdf(pump.cover.needed - 1) < 0.95 <= pump.need.cdf(pump.cover.needed)
    assert pump.cover.shortfall == pump.cover.needed - 3
    assert pump.by_lambda.needed == stats.poisson.ppf(0.95, 12)  # 24 failures in 362 days
    assert advice([pump, fan], 0.95).startswith(f"Order {pump.cover.shortfall} spares of Pump for 95%")
    assert list(order_table(analysis, [pump, fan])["To order"]) == [pump.cover.shortfall, 0]


def test_scheduled_changes_at_no_fixed_age_continue_at_their_past_rate():
    analysis, orders = orders_of("component,lead_time,stock\nFan,181,90\nPump,30,90\n")
    assert sorted(order.demand.scheduled.mean for order in orders) == pytest.approx([0, 6], abs=0.05)
    assert advice(orders, 0.95).startswith("Nothing to order")
    assert order_table(analysis, orders)["Scheduled changes"].max() == 6


def test_an_unknown_stock_is_not_taken_for_an_empty_shelf():
    analysis, orders = orders_of("component,quantity\nFan,1\nPump,1\n")
    assert [(order.cover.shortfall, order.cover.run_out) for order in orders] == [(None, None)] * 2
    assert advice(orders, 0.95).startswith("Hold ")
    assert "the next 90 days" in advice(orders, 0.95)
    assert set(order_table(analysis, orders)["Remark"]) == {"Stock unknown, no lead time"}


def test_a_part_at_hand_at_once_needs_no_stock():
    _, orders = orders_of("component,lead_time,stock\nFan,0,0\nPump,0,0\n")
    assert [order.cover.needed for order in orders] == [0, 0]


def test_parts_on_order_count_as_stock_and_the_order_has_its_cost():
    _, (bare, _) = orders_of("component,lead_time,stock\nFan,1,90\nPump,181,3\n")
    analysis, orders = orders_of(
        "component,lead_time,order_interval,stock,on_order,price\nFan,1,,90,,\nPump,151,30,3,2,250\n"
    )
    assert (orders[0].period.amount, orders[0].cover.shortfall) == (181, bare.cover.shortfall - 2)
    assert orders[0].cover.run_out < bare.cover.run_out
    assert f"costing {250 * orders[0].cover.shortfall:,}" in advice(orders, 0.95)
    assert order_table(analysis, orders)["Order cost"][0] == 250 * orders[0].cover.shortfall


def test_parts_that_come_back_from_repair_lower_the_order():
    table = "component,lead_time,stock,repair_time,repair_percent\nFan,1,90,,\nPump,365,0,{},{}\n"
    none, half, every = (orders_of(table.format(*cells))[1][0] for cells in [("", ""), (20, 50), (20, "")])
    assert none.cover.needed > half.cover.needed > every.cover.needed
    assert every.repairs.due_back == pytest.approx([1.5, 11.5], abs=0.51)  # removed on 10 and 20 December


def test_events_that_name_no_component_get_no_spares_unless_a_stock_is_given(analysis_of):
    log = "date,asset;2023-01-05,A;2023-06-05,B"
    assert order_list(analysis_of(log=log)) == []
    assert len(order_list(analysis_of(log=log, parts="component,stock;Whole asset,1"))) == 1
