"""`fleetlife backtest`: replay history and score each method."""

from argparse import Namespace, _SubParsersAction

from core.forecasting.backtest import score
from dashboard import api
from dashboard.api.settings import Topic
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table, show_progress
from dashboard.output.documents import dumps
from dashboard.output.track_record import score_table, summary


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("backtest", help="replay history and score each forecasting method")
    source.add_flags(parser, Topic.BACKTEST)
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    result = api.backtest(source.fleet_of(args), progress=show_progress, **flags.settings_of(args))
    if args.json:
        print(dumps(result.to_dict()))
        return
    print(summary(score(result.trials), result.step, result.analysis.options.confidence), end="\n\n")
    if result.trials:
        print_table(score_table(result.trials))
    print_notes(result.notes, result.fleet.several_files)
