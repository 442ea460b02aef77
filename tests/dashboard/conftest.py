"""A served dashboard and a Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest

ROOT = Path(__file__).parents[2]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class Dashboard:
    """`fleetlife serve` on a free loopback port, with its fleets in `folder`."""

    def __init__(self, home):
        self.home, self.folder, self.process = home, home / "fleets", None
        self.folder.mkdir(parents=True)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self, **environment):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("FLEETLIFE_")}
        command = ["serve", "--port", str(self.port), "--data-dir", str(self.folder), "--no-browser"]
        with (self.home / "output").open("w") as output:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "dashboard", *command],
                cwd=self.home,
                env=inherited | {"PYTHONPATH": str(ROOT), **environment},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        while "fleetlife is at" not in self.output:
            assert self.process.poll() is None, self.output
            time.sleep(0.05)
        return self

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def restart(self, **environment):
        self.stop()
        return self.start(**environment)

    @property
    def output(self):
        return (self.home / "output").read_text()


@pytest.fixture
def unstarted_dashboard(tmp_path):
    server = Dashboard(tmp_path / "server")
    yield server
    server.stop()


@pytest.fixture
def dashboard(unstarted_dashboard):
    yield unstarted_dashboard.start()
    assert "Traceback" not in unstarted_dashboard.output


@pytest.fixture(scope="module")
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("needs chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        pytest.importorskip("playwright.sync_api").expect.set_options(timeout=60_000)
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@pytest.fixture
def outside_requests():
    """What the pages asked of other hosts. The test fails if there is any."""
    urls = []
    yield urls
    assert urls == []


@pytest.fixture
def new_page(chromium, outside_requests):
    """Opens a page in a browser of its own, with its own cookies."""
    contexts = []

    def refuse(route):
        outside_requests.append(route.request.url)
        route.abort()

    def open_page():
        contexts.append(chromium.new_context(viewport={"width": 1366, "height": 768}))
        contexts[-1].set_default_timeout(60_000)
        contexts[-1].route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
        return contexts[-1].new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()
