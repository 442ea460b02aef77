"""The folder of real fleets: FLEETLIFE_FLEETS, or else ../shared/fleets beside the checkout.

Each subfolder with a log.csv is a fleet. It may also hold assets.csv, usage.csv, and a file named flags with
options of `fleetlife analyze`, such as --records-from 1997-01-01.
"""

import os
import shlex
import sys
from argparse import ArgumentParser
from pathlib import Path

from dashboard.analysis.fleet import Analysis
from dashboard.api.settings import Topic, checked
from dashboard.commands import source
from dashboard.commands.flags import settings_of


def fleets_folder() -> Path:
    """Return the folder of fleets. The default may be absent; one that was named must exist."""
    named = os.environ.get("FLEETLIFE_FLEETS")
    if named and not Path(named).is_dir():
        sys.exit(f"FLEETLIFE_FLEETS names {named}, which is not a folder.")
    return Path(named).resolve() if named else Path(__file__).parents[2] / "shared" / "fleets"


def fleet_names() -> list[str]:
    """Return the names of the subfolders that hold a log.csv."""
    return sorted(log.parent.name for log in fleets_folder().glob("*/log.csv"))


def open_fleet(name: str, *flags: str) -> Analysis:
    """Return a fleet's analysis as the command line makes it. The fleet's own flags override `flags`."""
    folder = fleets_folder() / name
    arguments = [str(folder / "log.csv"), *flags]
    for table in ("assets", "usage"):
        if (path := folder / f"{table}.csv").exists():
            arguments += [f"--{table}", str(path)]
    if (path := folder / "flags").exists():
        arguments += shlex.split(path.read_text(encoding="utf-8"))
    parser = ArgumentParser(prog=str(folder / "flags"), usage="%(prog)s holds options of 'fleetlife analyze'")
    source.add_flags(parser)
    args = parser.parse_args(arguments)
    return source.fleet_of(args).analysis(checked(settings_of(args), Topic.FLEET, Topic.SELECTION))
