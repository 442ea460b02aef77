"""Analysing and browsing 5,000 assets with a million events: python -m benchmarks.speed.scale [ASSETS]"""

import json
import logging
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.speed.timing import ROOT, python

PAGES = ("home", "failures/page", "life_limits/page", "lambda_error/page", "spares")


def write_fleet(folder: Path, assets: int) -> None:
    """Ten years in which an asset has 200 failures, of components that wear out, fail at random or fail early."""
    import numpy as np

    from core.distributions.laws import DN, Exponential, Weibull
    from data.samples.simulation import renewing_fleet

    means = np.geomspace(980, 13000, 200)
    shapes = [DN(1, 0.8), Weibull(1, 2.5), Exponential(1), Weibull(1, 0.7)]
    laws = {f"Part {n:03}": shapes[n % 4].scaled(mean / shapes[n % 4].mean) for n, mean in enumerate(means)}
    fleet = renewing_fleet(0, laws, np.linspace(0, 1500, assets), 3650)
    folder.mkdir()
    fleet.log[["date", "asset", "component"]].sort_values("date").to_csv(folder / "log.csv", index=False)
    fleet.assets[["asset", "in_service"]].to_csv(folder / "assets.csv", index=False)


def analyze(folder: Path, assets: int) -> float:
    with ProcessPoolExecutor(1) as apart:
        apart.submit(write_fleet, folder, assets).result()
    run = python("-m", "dashboard", "analyze", folder / "log.csv", "--assets", folder / "assets.csv", "--json")
    events = sum(component["failures"] for component in json.loads(run.output)["components"])
    print(f"analyze, {events:,} events of {assets:,} assets: {run.seconds:.1f} s, {run.gigabytes:.2f} GB", flush=True)
    return run.seconds


def browse(folder: Path) -> None:
    """The time of each page's script, charts and tables included."""
    from streamlit.testing.v1 import AppTest

    logging.disable(logging.WARNING)  # Streamlit's remarks on running without a server
    os.environ["FLEETLIFE_DATA_DIR"] = str(folder / "fleets")
    python(
        "-m", "dashboard", "import", folder / "log.csv", folder / "assets.csv", "--fleet", folder / "fleets/large.fleet"
    )
    app = AppTest.from_file(ROOT / "dashboard/app.py", default_timeout=900)

    def seconds(page: str | None, **link: str) -> float:
        if page:
            app.switch_page(f"views/{page}.py")
        app.query_params.clear()
        app.query_params.update(fleet="large", **link)
        start = time.perf_counter()
        app.run()
        assert not (app.exception or app.error), [each.value for each in (*app.exception, *app.error)]
        return time.perf_counter() - start

    first = [seconds(page if page != "home" else None) for page in PAGES]
    for page, computing in zip(PAGES, first, strict=True):
        print(f"{page:19}first {computing:6.1f} s, once computed {seconds(page):5.2f} s", flush=True)
    changes = [
        seconds(page, component=f"Part {n:03}")
        for page in ("failures/page", "lambda_error/page", "spares")
        for n in range(4)
    ]
    print(f"Changing component, the slowest of {len(changes)}: {max(changes):.2f} s")


if __name__ == "__main__":
    assets = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    with tempfile.TemporaryDirectory() as name:
        tenth, whole = analyze(Path(name, "tenth"), assets // 10), analyze(Path(name, "whole"), assets)
        print(f"Ten times the assets take {whole / tenth:.1f} times as long")
        browse(Path(name, "whole"))
