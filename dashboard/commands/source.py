"""SOURCE on the command line: files or a stored fleet, and the options that turn it into an analysis."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from dashboard.analysis.fleet import Analysis, analyze
from dashboard.analysis.settings import options_of, scope_of
from dashboard.commands import answers, flags, remedies, setting_flags
from dashboard.commands.questions import open_questions
from data.merging import merged_fleet
from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, read, rejected_rows
from data.reading.questions.answers import OpenQuestions
from data.store import Store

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
    readings = read(files, remembered | answers.from_flags(args, files))
    if args.rejected:
        answers.write_rejected(args.rejected, rejected_rows(readings))
    return readings


def settled(readings: list[Reading]) -> list[Reading]:
    """The readings, once no question is open."""
    if questions := open_questions(readings):
        raise OpenQuestions(questions)
    return readings


def add_flags(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--fleet", metavar="FILE", help="a stored fleet, in place of files")
    group = setting_flags.add_flags(parser)
    group.add_argument("--as-of", type=flags.iso_date, metavar="DATE", help="use nothing later than this day")
    group.add_argument("--group", help="only the assets of this group")
    flags.add_pairs(group, "--only", "ATTRIBUTE=VALUE", "only the assets with this attribute, as in Depot=Denver")
    answers.add_flags(parser)


def open_source(args: Namespace) -> Source:
    paths = paths_of(args)
    if bool(args.fleet) == bool(paths):
        raise InputError("Give either a log file, or a stored fleet with --fleet FILE. To merge the two, use 'import'.")
    store = _stored(args) if args.fleet else None
    fleet = store.fleet() if store else merged_fleet(settled(read_files(files_of(args), args)), args.same)
    settings = (store.settings() if store else {}) | setting_flags.from_flags(args)
    scope = scope_of(settings, args.as_of, args.group, args.only)
    analysis = analyze(fleet, scope, options_of(settings, getattr(args, "horizon", None)))
    return Source(store.name if store else Path(paths[0][0]).stem, analysis, settings, store)


def _stored(args: Namespace) -> Store:
    """The stored fleet. Flags that would change how it was read are refused, since only `import` writes to it."""
    store = Store(args.fleet)
    given = [*(args.answers or ()), *(("same", "=".join(pair)) for pair in args.same)]
    if given:
        changes = " ".join(remedies.option(name, value) for name, value in given)
        raise InputError(
            "A stored fleet has been read already, so that cannot be changed for one run. To change it for good: "
            f"fleetlife import {remedies.option('fleet', args.fleet)} {changes}"
        )
    if args.rejected:
        rows = [store.rejected(past.id) for past in reversed(store.imports())]
        answers.write_rejected(args.rejected, pd.concat([rejected_rows([]), *rows]).fillna("").drop_duplicates())
    return store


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
