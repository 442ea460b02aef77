"""`fleetlife import`: merge files into a stored fleet, and save answers and settings with it."""

from argparse import Namespace, _SubParsersAction
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from dashboard.analysis.fleet import analyze
from dashboard.analysis.limit_settings import BY_GROUP, LIMIT_KEYWORDS
from dashboard.analysis.settings import options_of, scope_of
from dashboard.analysis.typed_plan import PLAN_SETTINGS
from dashboard.api import planned_changes, remedies
from dashboard.api.answers import parse_answers
from dashboard.api.settings import Topic, checked, require_fit
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table
from dashboard.output import text
from dashboard.output.documents import dumps, notes_document
from data.merging.loader import require_one_fleet
from data.model.notes import InputError
from data.reading import Reading, SourceFile, learned
from data.store import Outcome, Store, preview_new

_MOST_PRINTED = 40  # changed rows; the JSON has more
_SAVED = (Topic.FLEET, Topic.PLAN, Topic.SPARES, Topic.LIMIT, Topic.COSTS, Topic.BUDGET)


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("import", help="merge files into a stored fleet, creating it if need be")
    source.add_files(parser)
    parser.add_argument("--fleet", type=Path, required=True, metavar="FILE", help="the stored fleet")
    parser.add_argument("--dry-run", action="store_true", help="list what would change, and change nothing")
    flags.add_json(parser)
    flags.add_same(parser)
    flags.add_settings(parser, *_SAVED)
    flags.add_answers(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    paths, saves_choices = source.paths_of(args), bool(args.same or _settings(args))
    store = Store(args.fleet, create=not args.dry_run) if args.fleet.exists() else None
    if not paths and not (store and (args.answers or saves_choices)):
        raise InputError("There is nothing to import. Name a log, or give --usage, --assets or --components.")
    inspection = source.inspect_files(args, args.fleet if store else None) if paths else None
    files, readings = (inspection.files, inspection.settled()) if inspection else ((), ())
    if not store:
        require_one_fleet(readings)  # files that make no fleet must not leave an empty one behind
    if saves_choices or not files:
        outcome = _try_on_a_copy(store, files, readings, args)
    elif args.dry_run:
        outcome = store.preview(readings, files) if store else preview_new(readings)
    if not args.dry_run:
        outcome = _apply(store or Store(args.fleet, create=True), files, readings, args)
    if args.json:
        print(dumps(asdict(outcome) | {"notes": notes_document(remedies.with_flags(outcome.notes, len(files) > 1))}))
    else:
        _print(outcome, args)


def _settings(args: Namespace) -> dict[str, Any]:
    """Return the settings to save. None removes one."""
    return checked(flags.settings_of(args), *_SAVED)


def _apply(store: Store, files: Sequence[SourceFile], readings: Sequence[Reading], args: Namespace) -> Outcome:
    """Merge the files, or without any read the stored ones under the new answers; then save names and settings."""
    if files:
        outcome = store.merge(files, readings, learned(readings))
    elif args.answers:
        originals = [file for past in store.imports() for file in store.originals(past.id)]
        outcome = store.reread(parse_answers(flags.answers_of(args), originals))
    else:
        outcome = Outcome(0, 0, 0, 0, ())
    if args.same:
        store.merge_names(args.same)
    seen = store.settings()
    for name, value in _settings(args).items():
        store.save_setting(name, value, seen.get(name))
    return outcome


def _try_on_a_copy(
    store: Store | None, files: Sequence[SourceFile], readings: Sequence[Reading], args: Namespace
) -> Outcome:
    """Apply everything to a copy of the fleet, so that a name or a setting that is refused changes nothing."""
    with TemporaryDirectory() as folder:
        path = Path(folder, args.fleet.name)
        if store:
            path.write_bytes(store.export())
        copy = Store(path, create=True)
        outcome = _apply(copy, files, readings, args)
        if _settings(args) and not copy.is_empty:
            saved = copy.settings()
            require_fit(analyze(copy.fleet(), scope_of(saved), options_of(saved)), _settings(args))
    return outcome


def _print(outcome: Outcome, args: Namespace) -> None:
    counts = f"{outcome.added:,} added, {outcome.updated:,} updated, {outcome.unchanged:,} unchanged"
    if outcome.removed:
        counts += f", {outcome.removed:,} removed"
    if outcome.rejected:
        counts += f", {outcome.rejected:,} left out (the Data page lists them)"
    print(f"{args.fleet}: {counts}." + (" This was a dry run: nothing was saved." if args.dry_run else ""))
    saved = [flag for name, value in _settings(args).items() if value is not None for flag in _flags(name, value)]
    if saved := saved + [remedies.flag("same", "=".join(pair)) for pair in args.same]:
        print(f"{'Would be saved' if args.dry_run else 'Saved'} with the fleet: {' '.join(saved)}")
    if args.dry_run and outcome.changed:
        _print_changes(outcome)
    if outcome.notes:
        print_notes(outcome.notes, len(source.paths_of(args)) > 1)


def _flags(name: str, value: Any) -> list[str]:
    """Return a stored setting as the flags that give it."""
    if name.endswith(BY_GROUP):
        return [remedies.option(name.removesuffix(BY_GROUP), "{}={}:{:.15g}".format(*group)) for group in value]
    if name in PLAN_SETTINGS:
        return [remedies.option(name, argument) for argument in planned_changes.as_arguments(name, value)]
    if name == "limit":
        name, value = LIMIT_KEYWORDS[value["criterion"]], value["value"]
    return [remedies.flag(name, f"{value:.15g}" if isinstance(value, float) else str(value))]


def _print_changes(outcome: Outcome) -> None:
    shown = outcome.changed[:_MOST_PRINTED]
    rows = [(row.record, row.file, row.row, _change(row.old, row.new)) for row in shown]
    print()
    print_table(pd.DataFrame(rows, columns=["Record", "File", "Row", "Would change"]))
    if (more := outcome.updated + outcome.removed - len(shown)) > 0:
        print(f"And {text.counted(more, 'more row')}. With --json, up to 1,000 are listed.")


def _change(old: Mapping[str, object], new: Mapping[str, object]) -> str:
    def shown(value: object) -> str:
        return "empty" if value in (None, "") else str(value).removesuffix(".0")

    return "; ".join(f"{field}: {shown(old.get(field))} to {shown(new[field])}" for field in new) or "removed"
