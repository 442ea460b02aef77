"""The flags that answer the reader's questions."""

from argparse import ArgumentParser, Namespace

from data.reading import Answers


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument_group("reading files").add_argument("--date-order", choices=["dmy", "mdy", "ymd"])


def from_flags(args: Namespace) -> Answers:
    return Answers({"": {"date-order": args.date_order}} if args.date_order else {})
