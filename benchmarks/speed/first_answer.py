"""Seconds from uploading the bus fleet to the review's first sentence: python -m benchmarks.speed.first_answer"""

import shutil
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.fleets import fleets_folder
from tests.dashboard.conftest import CHROMIUM_FLAGS, Dashboard

BUSES = fleets_folder() / "buses"


def seconds_to_answer(folder: Path) -> float:
    """On a server that has just started, so that nothing is cached or imported yet."""
    dashboard = Dashboard(folder).start()
    try:
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS).new_page()
            page.goto(f"{dashboard.url}/data")
            page.get_by_text("Upload a failure log").wait_for()
            page.wait_for_timeout(2000)  # a person finds the files
            start = time.perf_counter()
            page.locator("input[type=file]").set_input_files(sorted(BUSES.glob("*.csv")))
            page.get_by_text("usage.csv").nth(1).wait_for()
            page.get_by_role("button", name="Show the results").click()
            page.get_by_role("heading", name="this week").wait_for()
            return time.perf_counter() - start
    finally:
        dashboard.stop()


if __name__ == "__main__":
    if not (BUSES.is_dir() and shutil.which("chromium")):
        print("Skipped: needs chromium on PATH, and the fleet buses in FLEETLIFE_FLEETS.")
    else:
        with tempfile.TemporaryDirectory() as name:
            times = sorted(seconds_to_answer(Path(name, str(run))) for run in range(3))
        print(f"Upload to first answer, the bus fleet, median of 3: {times[1]:.1f} s")
