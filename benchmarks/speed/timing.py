"""Seconds of a call, and seconds and memory of a whole process."""

import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_SAMPLE_SECONDS = 0.1  # between readings of the memory


@dataclass(frozen=True)
class Run:
    """The wall time of a process, and the processor time and peak memory of it and its children together."""

    seconds: float
    cpu_seconds: float
    gigabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.gigabytes:.2f} GB"


def best_of(call: Callable[[], object], repeats: int = 5) -> float:
    """Return the seconds of the fastest of several calls."""
    return min(timeit.repeat(call, number=1, repeat=repeats))


def python(*arguments: str | Path) -> Run:
    """Run Python in a new process and measure it. Its peak memory starts from the caller's, so keep that small."""
    start, together = time.perf_counter(), 0
    with subprocess.Popen([sys.executable, *arguments], cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        with ThreadPoolExecutor(1) as reader:
            output = reader.submit(process.stdout.read)
            while wait([output], _SAMPLE_SECONDS).not_done:
                together = max(together, _resident_bytes(process.pid))
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: python {' '.join(map(str, arguments))}")
    peak = max(together, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak / 1e9, output.result())


def _resident_bytes(pid: int) -> int:
    """Return the memory of a process and its children now; 0 without Linux's /proc."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = " ".join(file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children")).split()
    except OSError:  # it has just ended
        return 0
    return own + sum(_resident_bytes(int(child)) for child in children)
