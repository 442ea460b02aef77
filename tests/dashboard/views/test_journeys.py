"""A manager at a real browser. The `page` fixture fails a test whose pages ask anything of another host."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

NAMES = ["<b>Pump</b>", "=1+1", "[x](y)", "$5 & $6", "www.example.org :smile: -> %{y}"]


def export(first, last, names=("Pump",)):
    """One failure of each component every other day, and a burst from day 393 to day 399."""
    days = [day for day in range(first, last + 1) for _ in range(3 if 393 <= day <= 399 else day % 2)]
    rows = [
        f"{date(2025, 1, 1) + timedelta(day)},Bus {(day * 3 + n) % 31},{name}"
        for name in names
        for day in sorted(set(days))
        for n in range(days.count(day))
    ]
    return {
        "name": "depot.csv",
        "mimeType": "text/csv",
        "buffer": "\n".join(["Date,Vehicle,Part", *rows]).encode(),
    }


def settled(page):
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    expect(page.locator("[data-testid=stException], [data-testid=stAlertContentError]")).to_have_count(0)


def upload(page, dashboard, file, button):
    page.goto(f"{dashboard.url}/data")
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name=button).click()
    expect(page.get_by_text("Needs attention", exact=True)).to_be_visible()
    settled(page)


def open_report(page, folder):
    page.get_by_role("button", name="Report").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="To read and print").click()
    download.value.save_as(folder / "report.html")
    page.goto((folder / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .main-svg").first).to_be_visible()


def test_two_weeks_of_reviews(dashboard, page, tmp_path):
    upload(page, dashboard, export(0, 399), "Show the results")
    expect(page.get_by_role("heading", name="21 failures this week, more than the forecast")).to_be_visible()
    page.get_by_role("button", name="Act", exact=False).first.click()
    page.get_by_role("textbox", name="Action").fill("Check the new batch")
    page.get_by_role("textbox", name="Owner").fill("Stores")
    page.get_by_role("button", name="Add the action").click()
    expect(page.get_by_text("Open actions")).to_be_visible()
    settled(page)
    page.get_by_role("button", name="Close this review").click()
    page.get_by_role("button", name="Freeze the forecasts").click()
    expect(page.get_by_role("button", name="Review closed")).to_be_visible()

    dashboard.restart()
    upload(page, dashboard, export(380, 407), "Merge")
    expect(page.get_by_text("Since 4 Feb 2026")).to_be_visible()
    expect(page.get_by_text("up to 11 Feb 2026; 3 happened")).to_be_visible()
    expect(page.get_by_text("4 failures more on record")).to_be_visible()
    expect(page.get_by_text("Check the new batch")).to_be_visible()

    page.get_by_role("button", name="Done").click()
    page.get_by_role("button", name="Mark as done").click()
    expect(page.get_by_text("Did the fix work?", exact=True).first).to_be_visible()
    expect(page.get_by_text("Action done")).to_be_visible()
    settled(page)
    page.get_by_role("button", name="Reopen").click()
    expect(page.get_by_text("Action open", exact=True)).to_be_visible()
    settled(page)
    page.get_by_role("button", name="New action").click()
    page.get_by_role("textbox", name="Action").fill("Train the night shift")
    page.get_by_role("textbox", name="Owner").fill("Depot")
    page.get_by_role("button", name="Add the action").click()
    expect(page.get_by_text("2 actions open")).to_be_visible()
    settled(page)
    page.get_by_role("button", name="Edit").last.click()
    page.get_by_role("textbox", name="Owner").fill("Training")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Train the night shift · Training")).to_be_visible()
    settled(page)

    page.get_by_role("button", name="Evidence").first.click()
    page.wait_for_url(lambda url: "/failures?fleet=depot" in url)
    expect(page.locator(".js-plotly-plot .legend").first).to_contain_text("Actual")
    page.get_by_role("link", name="Review").click()
    open_report(page, tmp_path)
    expect(page.get_by_text("Check the new batch")).to_be_visible()


def test_names_stay_text_in_pages_charts_and_the_report(dashboard, page, tmp_path):
    def shown(locator):
        expect(locator).to_contain_text("example.org")
        assert all(name in locator.text_content().replace("\u2060", "") for name in NAMES)
        expect(locator.locator("a[href]:not([data-testid]), .katex, b:text-is('Pump')")).to_have_count(0)

    upload(page, dashboard, export(0, 399, NAMES), "Show the results")
    shown(page.get_by_test_id("stColumn").filter(has_text="Needs attention"))
    page.get_by_role("tab", name="Pareto").click()
    shown(page.get_by_role("tabpanel").locator(".js-plotly-plot .yaxislayer-above"))
    open_report(page, tmp_path)
    shown(page.locator("table.alerts").last)


def confirm(page, dashboard, files, decisions, expected):
    """Upload on the first-visit page, click each of the `decisions`, see the `expected` count, and go on."""
    page.goto(dashboard.url)
    page.locator("input[type=file]").set_input_files(files)
    for decision in decisions:
        page.get_by_text(decision, exact=True).click()
        page.get_by_role("button", name="Forget my answers").wait_for()
        settled(page)
    expect(page.get_by_text(expected)).to_be_visible()
    page.get_by_role("button", name="Show the results").click()
    expect(page.get_by_text("Needs attention", exact=True)).to_be_visible()
    settled(page)


def test_a_shop_s_work_orders_reach_the_review_in_miles_and_by_depot(dashboard, page, cases):
    files = [cases / "trucks" / name for name in ("trucks_week1.csv", "truck_list.csv")]
    confirm(page, dashboard, files, ["Odometer, in miles"], "4,188 rows = 1,527 failures")
    expect(page.get_by_text("failures per 1,000 miles")).to_be_visible()
    expect(page.get_by_text("T-127 had")).to_be_visible()
    page.get_by_role("button", name="All assets").click()
    expect(page.get_by_text("Depot", exact=True).last).to_be_visible()


@pytest.mark.parametrize(
    ("name", "decision", "expected"),
    [
        ("streetcar_delays_2014.xlsx", "Accept", "11,027 rows = "),
        ("excavator_work_orders.csv", "Find the components", "5,485 rows = "),
    ],
)
def test_a_public_export_reaches_the_review_with_one_decision(fleets, dashboard, page, name, decision, expected):
    confirm(page, dashboard, fleets / "as_exported" / name, [decision], expected)
