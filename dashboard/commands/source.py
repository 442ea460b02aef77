"""SOURCE on the command line: files or a stored fleet, and the options that turn it into an analysis."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from dashboard.analysis import Analysis, analyze
from dashboard.commands import answers, flags
from dashboard.settings import DEFAULTS, options_of, scope_of
from data.fleet import Fleet
from data.notes import InputError
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, read, rejected_rows
from data.reading.questions.answers import OpenQuestions
from data.store import Store, merged_fleet
from data.tables import Kind

_OPTIONAL = (Kind.USAGE, Kind.ASSETS, Kind.COMPONENTS)


@dataclass(frozen=True, eq=False)
class Source:
    """`settings` are those of the stored fleet, overlaid by the flags."""

    name: str
    analysis: Analysis
    settings: dict[str, Any]
    store: Store | None


def add_files(parser: ArgumentParser) -> None:
    parser.add_argument("logs", nargs="*", metavar="LOG", help="failure logs, or workbooks of several tables")
    for kind in _OPTIONAL:
        parser.add_argument(f"--{kind}", action="append", default=[], metavar="FILE", help=f"the {kind} table")


def paths_of(args: Namespace) -> list[tuple[str, Kind | None]]:
    """Each file named, with the kind of table that its flag says it is."""
    return [
        *((path, None) for path in args.logs),
        *((path, kind) for kind in _OPTIONAL for path in getattr(args, kind)),
    ]


def files_of(args: Namespace) -> list[SourceFile]:
    return [SourceFile.from_path(*path) for path in paths_of(args)]


def has_several_files(args: Namespace) -> bool:
    """Whether a flag has to say which file it is for."""
    return "logs" in args and len(paths_of(args)) > 1


def read_files(files: Sequence[SourceFile], args: Namespace, remembered: Answers = NO_ANSWERS) -> list[Reading]:
    """Read the files as the flags say, and write the rows that were left out if that is asked for."""
    given = answers.from_flags(args, files)
    readings = read(files, remembered | given)
    answers.require_known_scopes(given, readings)
    if args.rejected:
        answers.write_rejected(args.rejected, rejected_rows(readings))
    return readings


def add_flags(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--fleet", metavar="FILE", help="a stored fleet, in place of files")
    group = parser.add_argument_group("what the files do not say")
    group.add_argument("--fleet-size", type=flags.whole, metavar="N", help="units in all, failed or not")
    group.add_argument("--meter", type=flags.positive, metavar="X", help="reading reached, in a log without dates")
    group.add_argument("--as-of", type=flags.iso_date, metavar="DATE", help="use nothing later than this day")
    group.add_argument("--records-from", type=flags.iso_date, metavar="DATE", help="the log is complete from here")
    group.add_argument("--group", help="only the assets of this group")
    group.add_argument(
        "--only",
        type=flags.pair,
        action="append",
        default=[],
        metavar="ATTRIBUTE=VALUE",
        help="only the assets with this attribute, as in Depot=Denver; may be repeated",
    )
    group.add_argument("--in-service", type=flags.whole, metavar="N", help="units in service today")
    group.add_argument("--clock", choices=["meter", "days"], help="count life in the log's meter readings, or in days")
    group.add_argument("--histories-end", choices=["last-event"], help="end each undated history at its last event")
    group.add_argument(
        "--late-log",
        choices=["assume", "warn", "no"],
        help="where the log seems to begin after its assets did: assume so (the default), only warn, or no, it is complete",
    )
    group.add_argument(
        "--same",
        type=flags.pair,
        action="append",
        default=[],
        metavar="WRONG=RIGHT",
        help="two names are one asset or component; may be repeated",
    )
    group.add_argument("--nu", type=flags.nu, help="scatter of the DN law (default 0.8)")
    group.add_argument("--confidence", type=flags.share, help="of intervals and bands (default 0.9)")
    answers.add_flags(parser)


def open_source(args: Namespace) -> Source:
    paths = paths_of(args)
    if bool(args.fleet) == bool(paths):
        raise InputError("Give either a log file, or a stored fleet with --fleet FILE. To merge the two, use 'import'.")
    store = Store(args.fleet) if args.fleet else None
    fleet = store.fleet() if store else _read(paths, args)
    limit = flags.limit_of(args)
    flagged = {
        name: getattr(args, name, None)
        for name in ("fleet_size", "meter", "in_service", "clock", "histories_end", "late_log", *DEFAULTS)
    }
    flagged |= {
        "records_from": args.records_from and args.records_from.isoformat(),
        "limit": limit and asdict(limit),
    }
    settings = (store.settings() if store else {}) | {name: value for name, value in flagged.items() if value}
    scope, options = (
        scope_of(settings, args.as_of, args.group),
        options_of(settings, getattr(args, "horizon", None)),
    )
    return Source(store.name if store else Path(paths[0][0]).stem, analyze(fleet, scope, options), settings, store)


def _read(paths: list[tuple[str, Kind | None]], args: Namespace) -> Fleet:
    readings = read_files(files_of(args), args)
    if questions := [question for reading in readings for question in reading.questions]:
        raise OpenQuestions(questions)
    return merged_fleet(readings)


def on_the_terminal(items: Sequence[Any], label: str) -> Iterator[Any]:
    """Progress on standard error, once the work has taken a second and somebody is watching."""
    began, shown = time.monotonic(), False
    for done, item in enumerate(items):
        if sys.stderr.isatty() and time.monotonic() - began > 1:
            print(f"\r{label}: {done} of {len(items)}", end="", file=sys.stderr, flush=True)
            shown = True
        yield item
    if shown:
        print("\r\033[K", end="", file=sys.stderr)
