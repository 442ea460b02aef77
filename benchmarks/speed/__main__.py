"""Every figure of docs/speed.md, each part in a process of its own: python -m benchmarks.speed"""

import subprocess
import sys

from benchmarks.speed.timing import ROOT

PARTS = ("peers", "backtest", "scale", "importing", "scenarios", "first_answer")

if __name__ == "__main__":
    failed = False
    for part in PARTS:
        print(f"\n{part}", flush=True)
        failed |= bool(subprocess.run([sys.executable, "-m", f"benchmarks.speed.{part}"], cwd=ROOT).returncode)
    sys.exit(failed)
