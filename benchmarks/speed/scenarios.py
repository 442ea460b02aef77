"""How long each scenario takes to redraw after a field changes: python -m benchmarks.speed.scenarios

The time is that of the whole page script, charts and tables included, on the demo fleet.
"""

import logging
import os
import sys
import tempfile
import time
from pathlib import Path

from streamlit.testing.v1 import AppTest

import dashboard
from data.reading import NO_ANSWERS, read
from data.samples import demo
from data.store import Library

MOST_SECONDS = 1.0  # a slower redraw interrupts the user, and fails this benchmark
WHAT_IF = "views/what_if/page.py"
# The page, the state that opens the question, and the field to change.
SCENARIOS: dict[str, tuple[str, dict[str, object], str]] = {
    "Spares: stock": ("views/spares.py", {}, "In stock"),
    "Spares: service life": ("views/spares.py", {}, "Service life"),
    "Repair policies": (WHAT_IF, {"what if": "Repairs"}, "Scatter"),
    "Scheduled replacement": (WHAT_IF, {"what if": "Schedule"}, "Scatter"),
    "Hidden failures": (WHAT_IF, {"what if": "Checks"}, "Scatter"),
    "System from parts": (WHAT_IF, {"what if": "Parts"}, "Most failures"),
    "Datasheet error": ("views/lambda_error/page.py", {"lambda tab": "A datasheet's rate"}, "Datasheet rate"),
}


def redraw_seconds(page: str, state: dict[str, object], label: str) -> float:
    """The slowest of three changes, each to a value that no cache has seen."""
    app = AppTest.from_file(str(Path(dashboard.__file__).with_name("app.py")), default_timeout=120)
    app.run().switch_page(page)
    seconds = []
    for change in range(4):
        for key, value in state.items():
            app.session_state[key] = value
        if change:
            field = next(each for each in app.number_input if each.label.startswith(label))
            value = field.value or 1.0
            field.set_value(value + 1 if isinstance(value, int) else 1.1 * value)
        start = time.perf_counter()
        app.run()
        seconds.append(time.perf_counter() - start)
        assert not (app.exception or app.error), [each.value for each in (*app.exception, *app.error)]
    return max(seconds[1:])


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLEETLIFE_DATA_DIR"] = folder
        files = demo.files()
        Library(folder).create(demo.NAME).merge(files, read(files), NO_ANSWERS)
        return {name: redraw_seconds(*scenario) for name, scenario in SCENARIOS.items()}


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # Streamlit's remarks on running without a server
    times = measure()
    print("\n".join(f"{name:24}{seconds:5.2f} s" for name, seconds in times.items()))
    sys.exit(max(times.values()) > MOST_SECONDS)
