"""Large fleets, from files to report and pages: python -m benchmarks.speed.scale [million|sparse|limit …]"""

import json
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.speed.timing import python


@dataclass(frozen=True)
class Size:
    """A ten-year fleet whose components' mean lives, in days, are spread evenly in the logarithm over `lives`."""

    assets: int
    components: int
    lives: tuple[float, float]


SIZES = {
    "million": Size(5000, 200, (980, 13_000)),
    "sparse": Size(40, 1250, (5000, 30_000)),  # of which about 1,000 fail
    "limit": Size(5000, 200, (220, 2460)),  # just under the 5 million rows that a file may have
}


def write_fleet(folder: Path, size: Size) -> None:
    """Write a fleet whose components wear out, fail at random or fail early."""
    import numpy as np

    from core.distributions.laws import DN, Exponential, Weibull
    from data.samples.simulation import renewing_fleet

    means = np.geomspace(*size.lives, size.components)
    shapes = [DN(1, 0.8), Weibull(1, 2.5), Exponential(1), Weibull(1, 0.7)]
    laws = {f"Part {n:03}": shapes[n % 4].scaled(mean / shapes[n % 4].mean) for n, mean in enumerate(means)}
    fleet = renewing_fleet(0, laws, np.linspace(0, 1500, size.assets), 3650)
    fleet.log[["date", "asset", "component"]].sort_values("date").to_csv(folder / "log.csv", index=False)
    fleet.assets[["asset", "in_service"]].to_csv(folder / "assets.csv", index=False)


def commands(folder: Path, with_report: bool) -> None:
    source = folder / "log.csv", "--assets", folder / "assets.csv"
    analysis = python("-m", "dashboard", "analyze", *source, "--json")
    document = json.loads(analysis.output)
    print(f"{document['rows']['read']:,} rows, {len(document['components']):,} components")
    print(f"  analyze: {analysis}", flush=True)
    if with_report:
        report = python("-m", "dashboard", "report", *source, "--out", folder / "report.html")
        print(f"  report: {report}, {report.seconds / analysis.seconds:.2f} times as long", flush=True)


def pages(folder: Path) -> None:
    os.environ["FLEETLIFE_CACHE_DIR"] = str(folder / "cache")
    python("-m", "dashboard", "import", folder / "log.csv", folder / "assets.csv", "--fleet", folder / "large.fleet")
    first = python("-m", "benchmarks.speed.pages", folder)
    print(f"  The first Review: {first.output.strip()}; whole process {first}", flush=True)
    again = python("-m", "benchmarks.speed.pages", folder, "all")
    print(f"  Review after a restart: {again.output.strip()}", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or SIZES:
        with tempfile.TemporaryDirectory() as folder:
            with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts from its parent's
                apart.submit(write_fleet, Path(folder), SIZES[name]).result()
            commands(Path(folder), with_report=name != "limit")
            if name == "million":
                pages(Path(folder))
