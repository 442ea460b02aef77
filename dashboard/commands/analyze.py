"""`fleetlife analyze`: the fleet table, or everything as JSON."""

from argparse import Namespace, _SubParsersAction

from dashboard import api
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import AssetLimits, asset_limits, fleet_life
from dashboard.analysis.replacement import replacement_advice, replacement_costs
from dashboard.analysis.spares import order_list
from dashboard.api.settings import Topic
from dashboard.commands import flags, source
from dashboard.commands.printing import print_notes, print_table, printable, show_progress
from dashboard.output import spares
from dashboard.output.adjustments import what_moves_the_plan
from dashboard.output.amounts import amounts_outlook
from dashboard.output.documents import dumps
from dashboard.output.failures import about_the_lives, fleet_table, outlook
from dashboard.output.life_limits.assets import is_set
from dashboard.output.life_limits.sentences import answer, caveats, what_to_do
from dashboard.output.life_limits.tables import brief_table
from dashboard.output.life_limits.typical import service_life
from dashboard.output.replacement import advice_lines

_MOST_FINDINGS = 20  # printed; --json lists them all


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("analyze", help="mean life, forecasts and life limits of a fleet")
    source.add_flags(parser, Topic.FORECAST, Topic.PLAN, Topic.SPARES, Topic.LIMIT, Topic.COSTS)
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    result = api.analyze(source.fleet_of(args), progress=show_progress, **flags.settings_of(args))
    if args.json:
        print(dumps(result.to_dict()))
        return
    analysis = result.analysis
    print(*filter(None, [outlook(analysis), what_moves_the_plan(analysis), amounts_outlook(analysis)]), end="\n\n")
    if analysis.components:
        print_table(fleet_table(analysis))
        if lines := about_the_lives(analysis, _MOST_FINDINGS):
            print("", *map(printable, lines), sep="\n")
        if costs := replacement_costs(analysis):
            advices = (replacement_advice(analysis, each, costs) for each in analysis.components.values())
            print("", *map(printable, advice_lines(advices, costs)), sep="\n")
    if args.protection:
        _print_orders(analysis)
    if analysis.options.limit:
        _print_limits(asset_limits(analysis))
    print_notes(result.all_notes, result.fleet.several_files)


def _print_orders(analysis: Analysis) -> None:
    orders = order_list(analysis)
    sentences = spares.advice(orders, analysis.options.protection), spares.caveats(analysis, orders)
    print("\n" + printable(" ".join(sentences).strip()))
    if orders:
        print()
        print_table(spares.order_table(analysis, orders))


def _print_limits(limits: AssetLimits) -> None:
    print("\n" + printable(f"{answer(limits)} {what_to_do(limits)} {caveats(limits)}".strip()))
    if limits.table.empty or not (limits.limit and is_set(limits)):
        return
    if limits.limit.criterion not in ("age", "economic"):
        print(service_life(limits.analysis, fleet_life(limits.analysis, limits.limit)))
    print()
    print_table(table := brief_table(limits))
    if len(limits.table) > len(table):
        print(f"The first {len(table)} of {len(limits.table):,} assets; --json lists them all.")
