"""What a user installs has every file, and works away from the checkout."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("core", "data", "dashboard")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    return folder / "site"


def test_the_wheel_has_every_file_of_the_packages(installed):
    def files(root):
        found = (path for package in PACKAGES for path in (root / package).rglob("*") if path.is_file())
        return {path.relative_to(root) for path in found if "__pycache__" not in path.parts}

    assert files(installed) == files(ROOT)
    assert "fleetlife = dashboard.cli:main" in next(installed.glob("*.dist-info/entry_points.txt")).read_text()


def test_the_wheel_analyses_a_log_from_another_folder(installed, tmp_path):
    (tmp_path / "log.csv").write_text("asset,hours\na,2010\nb,2580\nc,3000\n")
    command = [sys.executable, "-m", "dashboard", "analyze", "log.csv", "--fleet-size", "50", "--json"]
    output = subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed)})
    assert json.loads(output)["components"][0]["lambda"]["mtbf"] == 50_000
