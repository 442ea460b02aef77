"""The `fleetlife` command."""

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import cache
from typing import NoReturn

from core.distributions.renewal import AccuracyError
from dashboard.api import remedies
from dashboard.commands import (
    abbreviations,
    analyze,
    backtest,
    budget,
    checking,
    importing,
    inspecting,
    report,
    serve,
    source,
    system,
)
from data.model.notes import InputError

COMMANDS = (serve, inspecting, analyze, budget, backtest, importing, report, checking, system)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See '{self.prog} --help'.")


def parse(arguments: Sequence[str]) -> Namespace:
    """Return the parsed arguments, whose `run` carries out the command. The default command is `serve`."""
    if not arguments or (arguments[0].startswith("--") and arguments[0] != "--help"):
        arguments = ["serve", *arguments]
    return _parser().parse_args(abbreviations.expand(arguments))


@cache
def _parser() -> ArgumentParser:
    parser = _Parser(prog="fleetlife", description="Fleet reliability from an operator's failure log.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        command.add_to(commands)
    return parser


def _keep_characters() -> None:
    """Write redirected output as UTF-8, where Windows would choose a code page without λ. A console keeps its own."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command; bad input gives one message on standard error and the exit status 2."""
    _keep_characters()
    args = Namespace()
    try:
        args = parse(sys.argv[1:] if arguments is None else arguments)
        args.run(args)
    except InputError as error:
        print(f"fleetlife: {remedies.explain(error, len(source.paths_of(args)) > 1)}", file=sys.stderr)
        return 2
    except AccuracyError as error:
        print(f"fleetlife: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
