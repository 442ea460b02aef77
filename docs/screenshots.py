"""Retake the pictures in docs/images by following docs/guide.md in headless Chromium.

    python docs/screenshots.py                  # every picture
    python docs/screenshots.py failures spares  # only these

Each function in STEPS leaves the browser on the picture of the same name. They run in order, since each starts
from the fleet as the one before left it.
"""

import io
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).parents[1]
TRUCKS = ROOT / "tests/cases/trucks"
TIMEOUT_MS = 120_000
ANIMATION_MS = 700  # charts and tables are drawn a moment after the page has run


def upload(page: Page) -> None:
    pick_files(page, "trucks_week1.csv", "truck_list.csv")
    page.get_by_text("Odometer, in miles").click()
    expect(page.get_by_role("button", name="Forget my answers")).to_be_visible()
    settle(page)
    page.get_by_role("textbox", name="Name").fill("Trucks")
    page.keyboard.press("Tab")


def review(page: Page) -> None:
    click(page, "Show the results")
    expect(page.get_by_text("Needs attention", exact=True)).to_be_visible()


def failures(page: Page) -> None:
    click(page, "The log starts there")
    expect(page.get_by_role("button", name="The log starts there")).to_have_count(0)
    go_to(page, "Failures")


def budget(page: Page) -> None:
    page.get_by_role("tab", name="Budget").click()
    expect(page.get_by_role("button", name="Download the budget")).to_be_visible()
    settle(page)
    page.get_by_role("tablist").evaluate("tabs => { tabs.style.scrollMarginTop = '70px'; tabs.scrollIntoView() }")


def spares(page: Page) -> None:
    go_to(page, "Spares")


def life_limits(page: Page) -> None:
    go_to(page, "Life limits")
    set_limit(page, "37")


def lambda_error(page: Page) -> None:
    set_limit(page, "")  # the later pictures have no Life limit alert
    go_to(page, "λ-method error")


def what_if(page: Page) -> None:
    go_to(page, "What-if")


def action(page: Page) -> None:
    go_to(page, "Review")
    click(page, "Act")
    page.get_by_role("textbox", name="Owner").fill("Stores")
    page.get_by_role("textbox", name="Action").fill("Check the new batch of alternators")


def next_export(page: Page) -> None:
    click(page, "Add the action")
    expect(page.get_by_text("Open actions")).to_be_visible()
    click(page, "Close this review")
    click(page, "Freeze the forecasts")
    expect(page.get_by_role("button", name="Review closed")).to_be_visible()
    go_to(page, "Data")
    pick_files(page, "trucks_week2.csv")
    expect(page.get_by_text("To add")).to_be_visible()


def next_review(page: Page) -> None:
    click(page, "Merge")
    expect(page.get_by_text("Needs attention", exact=True)).to_be_visible()


def correction(page: Page) -> None:
    go_to(page, "Data")
    pick_files(page, "trucks_corrections.csv")
    expect(page.get_by_text("would change")).to_be_visible()


def fix(page: Page) -> None:
    next_review(page)
    go_to(page, "Data")
    pick_files(page, "trucks_week3.csv")
    next_review(page)
    click(page, "Done")
    page.get_by_role("dialog").get_by_role("spinbutton", name="year").click()
    page.keyboard.type("20261206")
    page.keyboard.press("Tab")
    click(page, "Mark as done")
    expect(page.get_by_text("Did the fix work?", exact=True).first).to_be_visible()


def report(page: Page) -> None:
    click(page, "Report")
    with page.expect_download() as download:
        click(page, "To read and print")
    page.set_content(download.value.path().read_text(encoding="utf-8"))


STEPS = [
    *(upload, review, failures, budget, spares, life_limits, lambda_error, what_if),
    *(action, next_export, next_review, correction, fix, report),
]


def settle(page: Page) -> None:
    """Wait until the page has been computed and drawn. Fails if it shows an exception."""
    page.wait_for_timeout(ANIMATION_MS)
    expect(page.locator("[data-test-script-state]:not([data-test-script-state=notRunning])")).to_have_count(0)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def click(page: Page, button: str) -> None:
    settle(page)
    page.get_by_role("button", name=button).first.click()


def go_to(page: Page, title: str) -> None:
    settle(page)
    page.get_by_role("link", name=title).first.click()
    settle(page)


def set_limit(page: Page, failures: str) -> None:
    page.get_by_role("spinbutton", name="Most failures").fill(failures)
    page.keyboard.press("Enter")
    settle(page)


def pick_files(page: Page, *names: str) -> None:
    page.locator("input[type=file]").set_input_files([TRUCKS / name for name in names])


def save(page: Page, name: str) -> None:
    """Write the window as a PNG with a palette to keep it small."""
    page.mouse.move(0, 0)
    settle(page)
    page.wait_for_timeout(ANIMATION_MS)
    picture = Image.open(io.BytesIO(page.screenshot(style="[data-testid=stToast] {display: none}"))).convert("RGB")
    picture.quantize(method=Image.Quantize.MEDIANCUT).save(ROOT / f"docs/images/{name}.png", optimize=True)


@contextmanager
def empty_dashboard() -> Iterator[Page]:
    """Serve a dashboard without fleets, and yield a browser page that shows it."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        serve = ["serve", "--port", str(port), "--data-dir", folder, "--no-browser"]
        server = subprocess.Popen([sys.executable, "-um", "dashboard", *serve], cwd=ROOT, stdout=subprocess.PIPE)
        try:
            if not any(b"fleetlife is at" in line for line in server.stdout or ()):
                sys.exit("The dashboard did not start.")
            path = shutil.which("chromium") or shutil.which("chromium-browser")
            browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(TIMEOUT_MS)
            expect.set_options(timeout=TIMEOUT_MS)
            page.goto(f"http://127.0.0.1:{port}")
            yield page
        finally:
            server.kill()
            server.wait()


def main(wanted: list[str]) -> None:
    names = [step.__name__ for step in STEPS]
    if unknown := set(wanted) - set(names):
        sys.exit(f"No picture is called {', '.join(sorted(unknown))}. There are {', '.join(names)}.")
    wanted = wanted or names
    with empty_dashboard() as page:
        for step in STEPS[: max(map(names.index, wanted)) + 1]:
            step(page)
            if step.__name__ in wanted:
                save(page, step.__name__)


if __name__ == "__main__":
    main(sys.argv[1:])
