"""Seconds of a call, and seconds and memory of a whole process."""

import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    output: str


def best_of(call: Callable[[], object], repeats: int = 5) -> float:
    """Return the seconds of the fastest of several calls."""
    return min(timeit.repeat(call, number=1, repeat=repeats))


def python(*arguments: str | Path) -> Run:
    """Run Python in a new process and measure it. Its peak memory starts from the caller's, so keep that small."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: python {' '.join(map(str, arguments))}")
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    return Run(time.perf_counter() - start, gigabytes, output)
