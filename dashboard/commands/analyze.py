"""`fleetlife analyze`: the fleet table, or everything as JSON."""

from argparse import Namespace, _SubParsersAction

from dashboard.analysis.life_limits import fleet_life
from dashboard.commands import flags, remedies, source
from dashboard.commands.printing import print_notes, print_table
from dashboard.output.documents import analysis_document, dumps
from dashboard.output.failures import fleet_table, outlook
from dashboard.output.life_limits import limit_state


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("analyze", help="mean life, forecasts and life limits of a fleet")
    source.add_flags(parser)
    flags.add_horizon(parser)
    flags.add_limits(parser)
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    analysis = source.open_source(args).analysis
    analysis.prepare(source.on_the_terminal)
    several_files = source.has_several_files(args)
    if args.json:
        print(dumps(analysis_document(analysis, remedies.with_flags(analysis.notes, several_files))))
        return
    print(outlook(analysis), end="\n\n")
    if analysis.components:
        print_table(fleet_table(analysis))
    if analysis.options.limit:
        print("\n" + limit_state(analysis, fleet_life(analysis, analysis.options.limit)))
    print_notes(analysis.notes, several_files)
