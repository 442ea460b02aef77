"""`fleetlife report`: the review as an HTML file, a workbook or JSON."""

from argparse import Namespace, _SubParsersAction
from pathlib import Path

from dashboard.api.results import analyze_for_report, output_path
from dashboard.api.settings import Topic
from dashboard.commands import flags, source
from dashboard.commands.printing import show_progress


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("report", help="write the review as an HTML file, a workbook or JSON")
    source.add_flags(parser, Topic.REVIEW, Topic.FORECAST, Topic.PLAN, Topic.SPARES, Topic.LIMIT, Topic.COSTS)
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help="ending in .html, .xlsx or .json")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    path = output_path(args.out, source.paths_of(args))  # checked before the analysis, which may take long
    result = analyze_for_report(source.fleet_of(args), show_progress, flags.settings_of(args))
    print(f"Wrote {result.write_report(path)}.")
