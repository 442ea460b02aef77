"""`fleetlife backtest`: replay history and score each method."""

from argparse import ArgumentTypeError, Namespace, _SubParsersAction

from core.forecasting.backtest import score
from dashboard.analysis.track_record import replay
from dashboard.commands import flags, remedies, source
from dashboard.commands.printing import print_notes, print_table
from dashboard.output.documents import backtest_document, dumps
from dashboard.output.track_record import score_table, summary


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("backtest", help="replay history and score each forecasting method")
    source.add_flags(parser)
    parser.add_argument("--step", type=_days, default=91, help="days from one forecast to the next (default 91d)")
    parser.add_argument(
        "--min-failures",
        type=flags.whole,
        default=1,
        metavar="N",
        help="only components with N failures or more",
    )
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    analysis = source.open_source(args).analysis
    components = [item for item in analysis.components.values() if item.history.failures >= args.min_failures]
    trials = replay(components, args.step, source.on_the_terminal)
    notes = [*analysis.fleet.notes, *analysis.scope_notes]
    several_files = source.has_several_files(args)
    if args.json:
        print(dumps(backtest_document(trials, args.step, remedies.with_flags(notes, several_files))))
        return
    print(summary(score(trials), args.step, analysis.options.confidence), end="\n\n")
    if trials:
        print_table(score_table(trials))
    print_notes(notes, several_files)


def _days(text: str) -> int:
    try:
        return flags.whole(text.removesuffix("d"))
    except ArgumentTypeError:
        raise ArgumentTypeError(f"'{text}' is not a whole number of days, such as 91d") from None
