"""Set up an environment where needed, then run fleetlife in it. `run` and `run.cmd` call this.

Without arguments it starts the dashboard, with `test [pytest options]` it runs the tests, and any other arguments go to
the `fleetlife` command. The environment is the folder FLEETLIFE_VENV, or else .venv beside this file.
"""

from __future__ import annotations  # an older Python must get as far as the message about its version

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
WINDOWS = os.name == "nt"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}  # the two test processes already use both cores


def program(venv: Path, name: str) -> str:
    """Return the path of a program in the environment."""
    return str(venv / "Scripts" / f"{name}.exe" if WINDOWS else venv / "bin" / name)


def fingerprint() -> str:
    """Return a digest of what an installation depends on: this folder's place and the lists of packages."""
    lists = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return hashlib.sha256(b"\0".join([os.fsencode(ROOT), *lists])).hexdigest()


def set_up(venv: Path, extra: str) -> None:
    """Create the environment and install fleetlife with an extra such as "[test]", unless that has been done."""
    ready, python = venv / f"ready{extra}", program(venv, "python")
    if Path(python).exists() and ready.exists() and ready.read_text() == fingerprint():
        return
    print(f"Setting up {venv}. This takes a few minutes, once.", file=sys.stderr, flush=True)
    has_pip = Path(python).exists() and Path(program(venv, "pip")).exists()
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", str(venv)], stdout=sys.stderr):
        sys.exit(f"Could not create {venv}. Move this folder to a place where you may write, then try again.")
    if subprocess.call([python, "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extra}"], stdout=sys.stderr):
        sys.exit("The packages could not be installed; the reason is above. Check the connection, then try again.")
    ready.write_text(fingerprint())


def hand_over(command: list[str]) -> int:
    """Run the command in place of this process, or on Windows, which cannot do that, wait for its exit status."""
    if not WINDOWS:
        os.execv(command[0], command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        needed = ".".join(map(str, OLDEST_PYTHON))
        sys.exit(f"fleetlife needs Python {needed}, and this is {sys.version.split()[0]}. Install it from python.org.")
    venv = Path(os.environ.get("FLEETLIFE_VENV") or ROOT / ".venv").absolute()
    if arguments[:1] != ["test"]:
        set_up(venv, "")
        return hand_over([program(venv, "fleetlife"), *arguments])
    set_up(venv, "[test]")
    os.chdir(ROOT)
    os.environ.update(ONE_THREAD, PYTHONUTF8="1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # many tests start a process, which would compile everything again
    return hand_over([program(venv, "pytest"), "--numprocesses", "2", "--dist", "worksteal", *arguments[1:]])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
