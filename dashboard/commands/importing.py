"""`fleetlife import`: merge files into a stored fleet."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

from dashboard.commands import answers, source
from data.notes import InputError
from data.reading import NO_ANSWERS, SourceFile, fleet_of, learned
from data.store import Outcome, Store, preview_new


def add_to(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser("import", help="merge files into a stored fleet, creating it if need be")
    source.add_files(parser)
    parser.add_argument("--fleet", type=Path, required=True, metavar="FILE", help="the stored fleet")
    parser.add_argument("--dry-run", action="store_true", help="say what would change, and change nothing")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    answers.add_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    outcome = _import(_files(args), args)
    print(json.dumps(asdict(outcome)) if args.json else _summary(outcome, args))


def _files(args: argparse.Namespace) -> list[SourceFile]:
    files = source.files_of(args)
    if not files:
        raise InputError("There is nothing to import. Name a log, or give --usage, --assets or --components.")
    return files


def _import(files: list[SourceFile], args: argparse.Namespace) -> Outcome:
    store = Store(args.fleet, create=not args.dry_run) if args.fleet.exists() else None
    readings = source.read_files(files, args, store.answers() if store else NO_ANSWERS)
    if args.dry_run:
        return store.preview(readings, files) if store else preview_new(readings)
    if not store:
        fleet_of(readings)  # files that make no fleet must not leave an empty one behind
    return (store or Store(args.fleet, create=True)).merge(files, readings, learned(readings))


def _summary(outcome: Outcome, args: argparse.Namespace) -> str:
    counts = f"{outcome.added:,} added, {outcome.updated:,} updated, {outcome.unchanged:,} unchanged"
    if outcome.rejected:
        counts += f", {outcome.rejected:,} not used (the Data page lists them)"
    headline = f"{args.fleet}: {counts}." + (" This was a dry run: nothing was saved." if args.dry_run else "")
    return "\n".join([headline, *(f"{note.level.capitalize()}: {note.message}" for note in outcome.notes)])
