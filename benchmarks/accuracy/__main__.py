"""Print the tables of docs/accuracy.md. The real fleets are the subfolders of FLEETLIFE_FLEETS."""

import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterator, Sequence

from benchmarks.accuracy import costs, real_fleets, simulations
from benchmarks.accuracy.real_fleets import Backtest
from benchmarks.accuracy.tables import print_table
from benchmarks.fleets import fleet_names, fleets_folder
from dashboard.api.validation import whole
from data.model.notes import InputError

REAL = real_fleets.TABLES | {"real_costs": costs.real_costs}
SIMULATED = simulations.TABLES | {"cost_bands": costs.cost_bands}
TABLES = REAL | SIMULATED


def parse(arguments: Sequence[str]) -> Namespace:
    listing = "\n".join(f"  {name:12}{table.__doc__}" for name, table in TABLES.items())
    parser = ArgumentParser(
        "python -m benchmarks.accuracy",
        description=__doc__,
        epilog=f"tables:\n{listing}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="the tables to print (default: all)")
    parser.add_argument("--fleet", action="append", metavar="NAME", help="only this fleet; may be repeated")
    parser.add_argument("--origins", type=whole, metavar="N", help="only the latest N origins of each fleet")
    parser.add_argument("--step", type=whole, metavar="DAYS", help="days between origins (default 91; buses 182)")
    parser.add_argument("--clock", choices=["days", "own"], default="days", help="own: a fleet's meter, if it has one")
    args = parser.parse_args(arguments)
    if unknown := [name for name in args.tables if name not in TABLES]:
        parser.error(f"There is no table {unknown[0]}. The tables are: {', '.join(TABLES)}.")
    if unknown := [name for name in args.fleet or () if name not in fleet_names()]:
        parser.error(f"There is no {unknown[0]}/log.csv in {fleets_folder()}. Set FLEETLIFE_FLEETS to your folder.")
    return args


def backtests(args: Namespace) -> Iterator[Backtest]:
    """Yield a back-test for each chosen fleet. One that cannot be replayed is named, with the reason."""
    for name in args.fleet or fleet_names():
        try:
            test = Backtest.of(name, args.clock, args.step, args.origins)
            if not test.analysis.as_of:
                raise InputError("Its log has no dates.")
        except InputError as error:
            print(f"Skipped {name}: {error}")
        else:
            yield test


def main(arguments: Sequence[str]) -> None:
    args = parse(arguments)
    names = args.tables or list(TABLES)
    tests = list(backtests(args)) if any(name in REAL for name in names) else []
    for name in names:
        print(f"\n{name}\n")
        if name in SIMULATED:
            print_table(SIMULATED[name]())
        elif tests:
            print_table(REAL[name](tests))
        else:
            print(f"Skipped: there is no dated fleet in {fleets_folder()}. Set FLEETLIFE_FLEETS to a folder of fleets.")


if __name__ == "__main__":
    main(sys.argv[1:])
