"""`fleetlife analyze`: the fleet table, or everything as JSON."""

from argparse import Namespace, _SubParsersAction

from dashboard import api
from dashboard.analysis.life_limits import fleet_life
from dashboard.api.settings import Topic
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table, show_progress
from dashboard.output.documents import dumps
from dashboard.output.failures import fleet_table, outlook
from dashboard.output.life_limits import limit_state


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("analyze", help="mean life, forecasts and life limits of a fleet")
    source.add_flags(parser, Topic.FORECAST, Topic.LIMIT, Topic.COSTS)
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    result = api.analyze(source.fleet_of(args), progress=show_progress, **flags.settings_of(args))
    if args.json:
        print(dumps(result.to_dict()))
        return
    analysis = result.analysis
    print(outlook(analysis), end="\n\n")
    if analysis.components:
        print_table(fleet_table(analysis))
    if analysis.options.limit:
        print("\n" + limit_state(analysis, fleet_life(analysis, analysis.options.limit)))
    print_notes(analysis.notes, result.fleet.several_files)
