"""run.py sets up once, and starts the right program on each system. No package is really installed."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import run


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """The commands that run.py starts from a copy of the package lists, as it would on Windows."""
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_text(name)
    started = []

    def call(command, **_):
        started.append([Path(command[0]).name, *command[1:]])
        if command[1:3] == ["-m", "venv"]:
            (tmp_path / ".venv/Scripts").mkdir(parents=True)
            for name in ("python.exe", "pip.exe"):
                (tmp_path / ".venv/Scripts" / name).touch()
        return int(command[1:3] == ["-m", "pip"] and (tmp_path / "offline").exists())

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "WINDOWS", True)
    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(os, "environ", {})
    return started


def programs(calls):
    return [call[2] if call[1:2] == ["-m"] else call[0] for call in calls]


def test_the_first_start_sets_up_and_the_second_does_not(calls):
    assert run.main([]) == run.main(["analyze", "my log.csv"]) == 0
    assert programs(calls) == ["venv", "pip", "fleetlife.exe", "fleetlife.exe"]
    assert calls[-1][1:] == ["analyze", "my log.csv"]


def test_changed_requirements_are_installed(calls, tmp_path):
    run.main([])
    (tmp_path / "requirements.txt").write_text("newer")
    run.main([])
    assert programs(calls) == ["venv", "pip", "fleetlife.exe", "pip", "fleetlife.exe"]


def test_testing_installs_the_test_packages(calls, tmp_path):
    run.main([])
    run.main(["test", "-q"])
    assert calls[-2][-1] == f"{tmp_path}[test]"
    assert (calls[-1][0], calls[-1][-1]) == ("pytest.exe", "-q")


def test_a_failed_installation_is_explained_and_tried_again(calls, tmp_path):
    (tmp_path / "offline").touch()
    with pytest.raises(SystemExit, match="Check the connection"):
        run.main([])
    (tmp_path / "offline").unlink()
    run.main([])
    assert programs(calls) == ["venv", "pip", "pip", "fleetlife.exe"]


def test_an_old_python_is_refused_before_anything_is_made(calls, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 9, 2))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11"):
        run.main([])
    assert calls == []


@pytest.mark.skipif(run.WINDOWS, reason="needs a POSIX shell")
def test_the_shell_script_passes_arguments_and_the_exit_status(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/python").touch()
    (tmp_path / "bin/fleetlife").write_text('#!/bin/sh\necho "$2"\nexit 2\n')
    (tmp_path / "bin/fleetlife").chmod(0o755)
    (tmp_path / "ready").write_text(run.fingerprint())
    environment = os.environ | {"FLEETLIFE_VENV": str(tmp_path)}
    done = subprocess.run([run.ROOT / "run", "analyze", "my log.csv"], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "my log.csv\n")
