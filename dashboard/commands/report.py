"""`fleetlife report`: the review as an HTML file or a workbook."""

from argparse import Namespace, _SubParsersAction
from pathlib import Path

from dashboard import report
from dashboard.analysis.review import PERIODS, review_of
from dashboard.commands import flags, source
from data.model.notes import InputError


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("report", help="write the review as an HTML file or a workbook")
    source.add_flags(parser)
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help="ending in .html or .xlsx")
    parser.add_argument("--period", choices=list(PERIODS), help="of the review (default week)")
    parser.add_argument("--protection", type=flags.share, help="chance that spares suffice (default 0.95)")
    flags.add_horizon(parser)
    flags.add_limits(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    write = report.FORMATS.get(args.out.suffix.lower())
    if not write:
        raise InputError(f"Cannot tell the format of {args.out} (--out). End its name in .html or .xlsx.")
    if args.out.resolve() in {Path(path).resolve() for path, _ in source.paths_of(args)}:
        raise InputError(f"{args.out} is one of the input files, and would be lost. Give another name (--out).")
    opened = source.open_source(args)
    if not opened.analysis.components:
        raise InputError("No component has a record by the as-of date. Choose a later one (--as-of).")
    opened.analysis.prepare(source.on_the_terminal)
    content = write(review_of(opened.analysis, opened.settings, opened.store, source.on_the_terminal), opened.name)
    try:
        args.out.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {args.out}: {error.strerror}. Choose another place (--out).") from error
    print(f"Wrote {args.out}.")
