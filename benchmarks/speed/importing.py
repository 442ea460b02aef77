"""Time and peak memory of whole processes that import a large log: python -m benchmarks.speed.importing [ROWS]"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.speed.timing import python

LOAD = "import sys; from data.store import Store; print(len(Store(sys.argv[1]).fleet().log), 'rows')"
CHECK = (
    "import sys, time; from data.store import Store; store = Store(sys.argv[1]); start = time.process_time(); "
    "store.check(); print(f'{time.process_time() - start:.2f} CPU-s of that for one check')"
)


def write_exports(folder: Path, rows: int) -> None:
    """Ten years of 5,000 assets and 200 components: all but the last week, the last month, and all."""
    import numpy as np
    import pandas as pd

    random = np.random.default_rng(0)
    minutes = np.sort(random.integers(0, 3650 * 1440, rows))
    log = pd.DataFrame(
        {
            "date": pd.Timestamp("2015-01-01") + pd.to_timedelta(minutes, "min"),
            "asset": np.char.add("A", random.integers(0, 5000, rows).astype(str)),
            "component": np.char.add("Part ", random.integers(0, 200, rows).astype(str)),
            "event": random.choice(["failure", "scheduled"], rows, p=[0.8, 0.2]),
            "serial": np.char.add("S", random.integers(0, rows, rows).astype(str)),
            "cost": random.gamma(2, 300, rows).round(2),
        }
    )
    log[minutes < 3643 * 1440].to_csv(folder / "history.csv", index=False)
    log[minutes >= 3620 * 1440].to_csv(folder / "month.csv", index=False)
    log.to_csv(folder / "all.csv", index=False)


def measure(title: str, *arguments: str | Path) -> None:
    run = python(*arguments)
    print(f"{title:<24}{run.seconds:6.1f} s{run.gigabytes:6.2f} GB   {run.output.splitlines()[0].rpartition(': ')[2]}")


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, fleet = Path(name), Path(name, "large.fleet")
        with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts from its parent's
            apart.submit(write_exports, folder, rows).result()
        for title, file in (("First import", "history"), ("The last month", "month"), ("All again", "all")):
            measure(title, "-m", "dashboard", "import", folder / f"{file}.csv", "--fleet", fleet)
        measure("Loading the fleet", "-c", LOAD, fleet)
        measure("Checking for damage", "-c", CHECK, fleet)
        print(f"The fleet file takes {fleet.stat().st_size / 1e6:.0f} MB, original files included.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
