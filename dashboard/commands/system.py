"""`fleetlife system`: a series system from its parts list."""

from argparse import Namespace, _SubParsersAction

import pandas as pd

from core.systems.limits import LimitLife, limit_life
from core.systems.system import System
from dashboard.analysis.settings import DEFAULTS
from dashboard.commands import answers, flags, remedies
from dashboard.commands.printing import print_notes, print_table
from dashboard.output import parts
from dashboard.output.documents import Document, dumps, limit_document, notes_document
from dashboard.output.text import number, rounded
from data.parts import read_parts
from data.reading import SourceFile


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("system", help="MTTF, failures and life limit of a system from its parts")
    parser.add_argument("parts", metavar="PARTS", help="component, quantity, mttf or fit and test_hours, nu")
    age = flags.ranged("an age from 0 to 1e15 hours", lambda value: 0 <= value <= 1e15)
    parser.add_argument("--at", type=age, action="append", default=[], metavar="T", help="an age to report on")
    parser.add_argument("--nu", type=flags.nu, default=DEFAULTS["nu"], help="for parts with none (default 0.8)")
    flags.add_limits(parser)
    flags.add_json(parser)
    answers.add_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    file = SourceFile.from_path(args.parts)
    listed = read_parts(file, answers.from_flags(args, [file]))
    system, notes, limit = listed.system(args.nu), listed.notes(args.nu), flags.limit_of(args)
    life = limit_life(system, limit, args.gamma or DEFAULTS["gamma"]) if limit else None
    if args.json:
        print(
            dumps(
                _document(system, life, args.at)
                | {"notes": notes_document(remedies.with_flags(notes, several_files=False))}
            )
        )
    else:
        _print(system, life, args.at)
        print_notes(notes, several_files=False)


def _document(system: System, life: LimitLife | None, ages: list[float]) -> Document:
    return {
        "mttf": system.mttf,
        "root_n_mttf": system.root_n_law.mean,
        "lambda_mttf": system.lambda_mttf,
        "life_limit": life and limit_document(life),
        "at": [_at(system, age) for age in ages],
        "parts": [
            {"name": part.name, "quantity": part.quantity, "mttf": part.law.mean, "fails_first": share}
            for part, share in zip(system.parts, system.first_failure_shares, strict=True)
        ],
    }


def _at(system: System, age: float) -> dict[str, float]:
    return {
        "t": age,
        "expected_failures": float(system.expected_failures(age)),
        "flow": float(system.flow(age)),
        "hazard": float(system.hazard(age)),
    }


def _print(system: System, life: LimitLife | None, ages: list[float]) -> None:
    print(parts.first_failure(system, "hours"))
    print("MTTF:", "; ".join(f"{way} {number(mttf, 5)}" for way, mttf in parts.mttfs(system).items()))
    if life:
        print(parts.service_life(life, "hours"))
    print()
    print_table(parts.parts_table(system, max(ages, default=0) or 10 * system.mttf, "hours"))
    if ages:
        print()
        curves = pd.DataFrame([_at(system, age) for age in ages]).set_index("t").map(rounded).reset_index()
        print_table(curves.set_axis(["Hours", "Failures expected", "Flow per hour", "Hazard per hour"], axis=1))
