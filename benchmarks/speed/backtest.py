"""A real fleet's back-test against its analysis: python -m benchmarks.speed.backtest [FLEET]"""

import json
import os
import shlex
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from benchmarks.fleets import fleets_folder
from benchmarks.speed.timing import python


def against_analysis(folder: Path) -> date:
    """Print both times, and return the fleet's last day."""
    tables = [part for name in ("assets", "usage") if (folder / f"{name}.csv").exists() for part in _flag(folder, name)]
    source = folder / "log.csv", *tables, *_flags(folder), "--json"
    analysis = min((python("-m", "dashboard", "analyze", *source) for _ in range(3)), key=lambda run: run.seconds)
    backtest = python("-m", "dashboard", "backtest", *source)
    print(f"analyze: {analysis}\nbacktest, {len(json.loads(backtest.output)['rows'])} forecasts: {backtest}")
    ratios = backtest.seconds / analysis.seconds, backtest.cpu_seconds / analysis.cpu_seconds
    print("{:.1f} times as long, and {:.1f} times the CPU".format(*ratios), flush=True)
    return date.fromisoformat(json.loads(analysis.output)["as_of"])


def with_a_week_added(folder: Path, last_day: date, work: Path) -> None:
    """Store the log without its last week, back-test it by the calendar, add the week, and back-test again."""
    header, *rows = (folder / "log.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    if not header.startswith("date,"):
        return
    earlier = [row for row in rows if row[:10] <= str(last_day - timedelta(7))]
    (work / "log.csv").write_text("".join([header, *earlier]), encoding="utf-8")
    os.environ["FLEETLIFE_CACHE_DIR"], stored = str(work / "cache"), ("--fleet", work / "stored.fleet")
    others = [path for name in ("assets", "usage") if (path := folder / f"{name}.csv").exists()]
    for title, log in (("the first time", work / "log.csv"), ("after a week is added", folder / "log.csv")):
        python("-m", "dashboard", "import", log, *others, *_flags(folder), *stored)
        run = python("-m", "dashboard", "backtest", *stored, "--origins", "calendar", "--json")
        print(f"backtest --origins calendar, {title}: {run}", flush=True)


def _flag(folder: Path, table: str) -> tuple[str, Path]:
    return f"--{table}", folder / f"{table}.csv"


def _flags(folder: Path) -> list[str]:
    return shlex.split((folder / "flags").read_text(encoding="utf-8")) if (folder / "flags").exists() else []


if __name__ == "__main__":
    folder = fleets_folder() / (sys.argv[1] if len(sys.argv) > 1 else "kitchener_mains")
    if not folder.is_dir():
        print(f"Skipped: needs the fleet {folder.name} in FLEETLIFE_FLEETS.")
    else:
        with tempfile.TemporaryDirectory() as work:
            with_a_week_added(folder, against_analysis(folder), Path(work))
