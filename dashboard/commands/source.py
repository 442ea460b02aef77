"""SOURCE on the command line: files, or a stored fleet."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import pandas as pd

from dashboard import api
from dashboard.api import remedies
from dashboard.api.settings import Topic
from dashboard.commands import flags
from dashboard.commands.wildcards import MatchingFiles
from dashboard.output.exports import csv_bytes
from data.model.notes import InputError
from data.model.paths import require_file_name

_OPTIONAL_TABLES = ("usage", "assets", "components")
_REJECTED_HEADER = "file,row,reason"


def add_files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "logs", nargs="*", action=MatchingFiles, metavar="LOG", help="failure logs, or workbooks of several tables"
    )
    for kind in _OPTIONAL_TABLES:
        parser.add_argument(f"--{kind}", action=MatchingFiles, default=[], metavar="FILE", help=f"the {kind} table")


def add_flags(parser: ArgumentParser, *topics: Topic) -> None:
    """Add the flags of SOURCE, and those of the command's own topics."""
    add_files(parser)
    parser.add_argument("--fleet", metavar="FILE", help="a stored fleet, in place of files")
    flags.add_same(parser)
    flags.add_settings(parser, Topic.FLEET, Topic.SELECTION, *topics)
    flags.add_answers(parser)


def paths_of(args: Namespace) -> list[Path]:
    """Return the path of every input file that the command names."""
    return [Path(path) for name in ("logs", *_OPTIONAL_TABLES) for path in getattr(args, name, ())]


def inspect_files(args: Namespace, fleet: str | Path | None = None) -> api.Inspection:
    """Read the files as the flags and a stored fleet's answers say. Write the rejected rows if asked to."""
    tables = {kind: getattr(args, kind) for kind in _OPTIONAL_TABLES}
    inspection = api.inspect(args.logs, **tables, fleet=fleet, answers=flags.answers_of(args))
    if args.rejected:
        write_rejected(args.rejected, inspection.rejected)
    return inspection


def fleet_of(args: Namespace) -> api.LoadedFleet:
    """Return the fleet that SOURCE names."""
    if bool(args.fleet) == bool(paths_of(args)):
        raise InputError("Give either a log file, or a stored fleet with --fleet FILE. To merge the two, use 'import'.")
    if not args.fleet:
        return api.LoadedFleet.from_inspection(inspect_files(args), args.same)
    _refuse_answers(args)
    fleet = api.open_fleet(args.fleet)
    if args.rejected:
        write_rejected(args.rejected, fleet.rejected)
    return fleet


def _refuse_answers(args: Namespace) -> None:
    """Refuse flags that would change how a stored fleet was read, since only `import` writes to it."""
    given = flags.answers_of(args) | {"same": ["=".join(pair) for pair in args.same]}
    if changes := [remedies.option(name, text) for name, texts in given.items() for text in texts]:
        raise InputError(
            "A stored fleet has been read already, so that cannot be changed for one run. To change it for good: "
            f"fleetlife import {remedies.option('fleet', args.fleet)} {' '.join(changes)}"
        )


def write_rejected(path: Path, rows: pd.DataFrame) -> None:
    """Write the rows that were left out. Only an earlier list of such rows is overwritten, never a log."""
    require_file_name(path)
    try:
        if path.is_file():
            with path.open(encoding="utf-8-sig", errors="replace") as existing:
                if not _REJECTED_HEADER.startswith(existing.read(len(_REJECTED_HEADER))):
                    raise InputError(f"{path} holds something else. Give --rejected a new name.")
        path.write_bytes(csv_bytes(rows))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
