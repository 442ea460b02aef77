"""The seconds of each page's script in a new process, for `scale`: python -m benchmarks.speed.pages FOLDER [all]"""

import logging
import os
import sys
import time

from streamlit.testing.v1 import AppTest

import dashboard.cli  # noqa: F401  A server has imported this before its first visitor.
from benchmarks.speed.timing import ROOT

PAGES = ("home", "failures/page", "life_limits/page", "lambda_error/page", "spares")
BY_COMPONENT = ("failures/page", "lambda_error/page", "spares")


def seconds(app: AppTest, page: str | None = None, **link: str) -> float:
    """Return the time of a page's script, charts and tables included."""
    if page:
        app.switch_page(f"views/{page}.py")
    app.query_params.clear()
    app.query_params.update(fleet="large", **link)
    start = time.perf_counter()
    app.run()
    assert not (app.exception or app.error), [each.value for each in (*app.exception, *app.error)]
    return time.perf_counter() - start


def browse(app: AppTest) -> None:
    for page in PAGES[1:]:
        print(f"  {page} for the first time: {seconds(app, page):.1f} s")
    print(f"  Changing page once computed, the slowest: {max(seconds(app, page) for page in PAGES):.2f} s")
    changes = [seconds(app, page, component=f"Part {n:03}") for page in BY_COMPONENT for n in range(4)]
    print(f"  Changing component, the slowest of {len(changes)}: {max(changes):.2f} s")


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # Streamlit's remarks on running without a server
    os.environ["FLEETLIFE_DATA_DIR"] = sys.argv[1]
    app = AppTest.from_file(ROOT / "dashboard/app.py", default_timeout=900)
    print(f"{seconds(app):.1f} s")
    if sys.argv[2:]:
        browse(app)
