"""`fleetlife system`: a series system from its parts list."""

from argparse import Namespace, _SubParsersAction

import pandas as pd

from core.systems.limits import LimitLife, limit_life
from core.systems.system import System
from dashboard.analysis.settings import options_of
from dashboard.api import remedies, validation
from dashboard.api.answers import parse_answers
from dashboard.api.settings import Topic, check_nu, checked
from dashboard.commands import flags
from dashboard.commands.printing import print_notes, print_table
from dashboard.output import parts
from dashboard.output.documents import Document, dumps, limit_document, notes_document
from dashboard.output.text import number, rounded
from data.model.notes import InputError
from data.parts import read_parts
from data.reading import SourceFile


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("system", help="MTTF, failures and life limit of a system from its parts")
    parser.add_argument("parts", metavar="PARTS", help="component, quantity, mttf or fit and test_hours, nu")
    age = flags.flag_type(validation.number("an age from 0 to 1e15 hours", lambda value: 0 <= value <= 1e15))
    parser.add_argument("--at", type=age, action="append", default=[], metavar="T", help="an age to report on")
    parser.add_argument("--nu", type=flags.flag_type(check_nu), help="for parts with none (default 0.8)")
    flags.add_settings(parser, Topic.LIMIT)
    flags.add_json(parser)
    flags.add_answers(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    file = SourceFile.from_path(args.parts)
    listed = read_parts(file, parse_answers(flags.answers_of(args), [file]))
    options = options_of(checked(flags.settings_of(args), Topic.FLEET, Topic.LIMIT))
    if options.limit_groups:
        raise InputError("A parts list is one asset, so it has no groups. Give the limit as a plain number.")
    system, notes = listed.system(options.nu), listed.notes(options.nu)
    life = limit_life(system, options.limit, options.gamma) if options.limit else None
    if args.json:
        noted = notes_document(remedies.with_flags(notes, several_files=False))
        print(dumps(_document(system, life, args.at) | {"notes": noted}))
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
