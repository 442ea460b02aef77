"""Flags that several commands share, made from the API's lists of settings and answers."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from dashboard.api import validation
from dashboard.api.answers import KEYWORDS, combined
from dashboard.api.settings import CRITERIA, SETTINGS, Topic

_ABOUT = {
    Topic.COSTS: "Give one limit. A limit or a price may be repeated for groups of assets, as in "
    "--purchase-price 90000 --purchase-price Model=Cascadia:150000.",
    Topic.PLAN: "As in --add-assets 20@2027-03-01. Without a date, at once. The value none clears what is stored.",
}


def flag_type(check: validation.Check) -> Callable[[str], Any]:
    """Return a check as an argparse type, so that a bad value is refused before any file is read."""

    def parse(text: str) -> Any:
        try:
            return check(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return parse


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document and nothing else")


def add_settings(parser: ArgumentParser, *topics: Topic) -> None:
    """Add a flag for each setting of these topics."""
    for topic in topics:
        group = parser.add_argument_group(topic.value, _ABOUT.get(topic))
        limits: _ActionsContainer = group.add_mutually_exclusive_group() if topic is Topic.LIMIT else group
        for setting in SETTINGS[topic]:
            (limits if setting.name in CRITERIA else group).add_argument(
                f"--{setting.name.replace('_', '-')}",
                type=flag_type(setting.check),
                action="extend" if setting.repeated or setting.by_group else "store",
                metavar=setting.metavar,
                help=setting.help + ("; may be repeated" if setting.repeated else ""),
            )


def settings_of(args: Namespace) -> dict[str, Any]:
    """Return the settings that the flags give, as keyword arguments of the API."""
    given = {setting.name: getattr(args, setting.name, None) for topic in Topic for setting in SETTINGS[topic]}
    return {name: value for name, value in given.items() if value is not None}


def add_same(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--same",
        type=flag_type(validation.pairs),
        action="extend",
        default=[],
        metavar="WRONG=RIGHT",
        help="two names are one asset or component; may be repeated",
    )


def add_answers(parser: ArgumentParser) -> None:
    """Add the flags that answer the reader's questions, and --rejected."""
    group = parser.add_argument_group(
        "reading files",
        "Needed only where a message asks. Put a file's or sheet's name and a colon before a value to answer "
        "for that one alone, as in --date-order usage.csv:mdy.",
    )
    for name, keyword in KEYWORDS.items():
        group.add_argument(
            f"--{name.replace('_', '-')}",
            dest="answers",
            action="append",
            type=partial(_named, name),
            metavar=keyword.metavar,
            help=keyword.help,
        )
    group.add_argument("--rejected", type=Path, metavar="FILE", help="write the rows that were left out, as CSV")


def answers_of(args: Namespace) -> dict[str, list[str]]:
    """Return the answers that the flags give, as the API takes them."""
    return combined(*args.answers or ())


def _named(name: str, text: str) -> dict[str, str]:
    return {name: text}
