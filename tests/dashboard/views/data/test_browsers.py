"""Several people at one served dashboard."""

import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from data.reading import SourceFile, read
from data.store import Library


def log(component, month, assets=20):
    rows = (f"2024-{month:02}-{1 + n % 28:02},A{n},{component}\n" for n in range(assets))
    return ("date,asset,component\n" + "".join(rows)).encode()


def stored(dashboard, name, content):
    store, files = Library(dashboard.folder).create(name), [SourceFile("first.csv", content)]
    store.merge(files, read(files))
    return store


def visit(page, dashboard, store, tab):
    page.goto(f"{dashboard.url}/data?fleet={store.key}")
    page.get_by_role("tab", name=tab).click()
    return page


def grid(page):
    canvas = page.get_by_test_id("data-grid-canvas")
    expect(canvas.get_by_role("gridcell", include_hidden=True).first).to_be_attached()
    return canvas


def click_first_row(page, x):
    box = grid(page).bounding_box()
    page.mouse.click(box["x"] + x, box["y"] + 50)


def type_quantity(page, value):
    click_first_row(page, 20)
    expect(page.get_by_test_id("glide-cell-0-0")).to_be_focused()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_test_id("glide-cell-1-0")).to_be_focused()
    page.keyboard.press("Enter")
    page.locator("#portal input, [data-testid=portal] input").fill(value)
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("glide-cell-1-0")).to_have_text(value)


def test_three_browsers_and_a_scheduled_job_import_at_once(dashboard, new_page, tmp_path):
    store = stored(dashboard, "Depot", log("Pump", 1))
    pages = [visit(new_page(), dashboard, store, "Add files") for _ in range(3)]
    for month, page in enumerate(pages, start=2):
        upload = {"name": f"{month}.csv", "mimeType": "text/csv", "buffer": log("Pump", month)}
        page.locator("input[type=file]").set_input_files(upload)
    for page in pages:
        expect(page.get_by_role("button", name="Merge")).to_be_visible()

    (tmp_path / "job.csv").write_bytes(log("Valve", 7, assets=300))
    command = [sys.executable, "-m", "dashboard", "import", tmp_path / "job.csv", "--fleet", store.path]
    with subprocess.Popen(command, cwd=Path(__file__).parents[4]) as job:
        for page in pages:
            page.get_by_role("button", name="Merge").click()
    for page in pages:
        expect(page.get_by_text("As of", exact=True)).to_be_visible()
        expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
        expect(page.locator("[data-testid=stException], [data-testid=stAlertContentError]")).to_have_count(0)
    assert job.returncode == 0
    assert store.fleet().log["date"].dt.month.value_counts().to_dict() == dict.fromkeys(range(1, 5), 20) | {7: 300}


def test_browsers_neither_mix_fleets_nor_overwrite_each_other(dashboard, new_page):
    north, south = stored(dashboard, "North", log("Pump", 1)), stored(dashboard, "South", log("Valve", 1))
    first, second, other = (visit(new_page(), dashboard, s, "Components") for s in (north, north, south))
    for page, quantity in ((first, "2"), (second, "3"), (other, "4")):
        type_quantity(page, quantity)
    for page, answer in ((first, "Saved"), (second, "changed to 2 by someone else"), (other, "Saved")):
        page.get_by_role("button", name="Save changes").click()
        expect(page.get_by_text(answer).first).to_be_visible()
    expect(grid(second).get_by_test_id("glide-cell-1-0")).to_have_text("2")
    expect(grid(other).get_by_test_id("glide-cell-0-0")).to_have_text("Valve")
    assert north.components()[["component", "quantity"]].to_numpy().tolist() == [["Pump", 2]]
    assert south.components()[["component", "quantity"]].to_numpy().tolist() == [["Valve", 4]]

    first.get_by_role("tab", name="Records").click()
    expect(first.get_by_text("20 records")).to_be_visible()
    click_first_row(first, 15)
    first.get_by_label("Reason").fill("Entered twice")
    first.get_by_role("button", name="Exclude 1 record").click()
    expect(first.get_by_text("Excluded 1 record")).to_be_visible()
    assert north.records().query("excluded != ''")["asset"].tolist() == ["A19"]
    assert len(south.fleet().log) == 20
