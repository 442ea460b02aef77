"""What the command line must do for itself on Windows, tried on any system."""

import io
import sys

import pytest

from dashboard.cli import main
from data.model import paths
from data.model.notes import InputError


@pytest.fixture
def logs(tmp_path, monkeypatch):
    """Two logs with three failures in all, in a folder whose name a shell would take for a pattern."""
    folder = tmp_path / "exports [2025]"
    folder.mkdir()
    monkeypatch.chdir(folder)
    (folder / "log1.csv").write_text("asset,component,hours\na,Насос,2010\nb,Насос,2580\n", encoding="utf-8")
    (folder / "log2.csv").write_text("asset,component,hours\nc,Насос,3000\n", encoding="utf-8")
    (folder / "~$log1.csv").write_bytes(b"\x05Owner\0\0\0")
    return folder


@pytest.mark.parametrize("pattern", ["log*.csv", "log?.csv", "*.csv"])
def test_wildcards_are_expanded(fleetlife, logs, pattern):
    assert fleetlife("analyze", logs / pattern, "--fleet-size", 50, "--json")["components"][0]["failures"] == 3


def test_a_wildcard_that_matches_nothing_is_named(fleetlife, logs):
    assert "No file matches hours*.csv" in fleetlife("analyze", "log1.csv", "--usage", "hours*.csv", refused=True)


def test_redirected_output_keeps_every_character(logs, monkeypatch):
    streams = {name: io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    main(["analyze", "log1.csv", "--fleet-size", "50"])
    main(["analyze", "故障.csv"])
    output, errors = (stream.buffer.getvalue().decode("utf-8") for stream in streams.values())
    assert ("λ" in output, "Насос" in output, "故障.csv" in errors) == (True, True, True)


@pytest.mark.parametrize(
    "arguments",
    [["analyze", "con.csv"], ["analyze", "log1.csv", "--rejected", "NUL"], ["report", "log1.csv", "--out", "Aux.html"]],
)
def test_the_name_of_a_device_is_refused(fleetlife, logs, monkeypatch, arguments):
    monkeypatch.setattr(paths, "WINDOWS", True)
    assert "for a device" in fleetlife(*arguments, refused=True)


@pytest.mark.parametrize(
    "path", [r"\\server\share\log.csv", r"\\aux\con\a.csv", r"\\?\C:\auxiliary.csv", r"C:\com10.csv", r"..\a.aux"]
)
def test_ordinary_windows_paths_are_accepted(monkeypatch, path):
    monkeypatch.setattr(paths, "WINDOWS", True)
    assert paths.require_file_name(path) is None


@pytest.mark.parametrize("path", [r"\\server\share\prn\a.csv", "LPT1 .tar.gz", "review 10:30.html", "what?.xlsx"])
def test_names_that_windows_cannot_use_are_refused(monkeypatch, path):
    monkeypatch.setattr(paths, "WINDOWS", True)
    with pytest.raises(InputError, match="Choose another name"):
        paths.require_file_name(path)
