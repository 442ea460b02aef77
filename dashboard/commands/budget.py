"""`fleetlife budget`: the next calendar or fiscal year by month."""

from argparse import Namespace, _SubParsersAction
from pathlib import Path

from dashboard import api
from dashboard.api.budgeting import BUDGET_FORMATS
from dashboard.api.results import output_path
from dashboard.api.settings import BUDGET_TOPICS, Topic
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table, show_progress
from dashboard.output.budget import details, headline, month_table
from dashboard.output.documents import dumps


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("budget", help="the cost and downtime of the next year, by month")
    source.add_flags(parser, *(topic for topic in BUDGET_TOPICS if topic not in (Topic.FLEET, Topic.SELECTION)))
    parser.add_argument("--out", type=Path, metavar="FILE", help="also write it, to a file ending in .xlsx or .csv")
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    path = args.out and output_path(args.out, source.paths_of(args), BUDGET_FORMATS)
    result = api.budget(source.fleet_of(args), progress=show_progress, **flags.settings_of(args))
    if path:
        result.write(path)
    if args.json:
        print(dumps(result.to_dict()))
        return
    print(headline(result.year), details(result.year), end="\n\n")
    print_table(month_table(result.year))
    print_notes(result.notes, result.fleet.several_files)
    if path:
        print(f"Wrote {path}.")
