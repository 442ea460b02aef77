"""The flags for what the files do not say. They hold for one run, and `import` saves them with the fleet."""

from argparse import ArgumentParser, Namespace, _ArgumentGroup
from dataclasses import asdict
from typing import Any

from dashboard.analysis.settings import DEFAULTS
from dashboard.commands import flags

_NAMES = ("fleet_size", "in_service", "meter", "records_from", "late_log", "clock", "histories_end", *DEFAULTS)


def add_flags(parser: ArgumentParser) -> _ArgumentGroup:
    group = parser.add_argument_group("what the files do not say")
    group.add_argument("--fleet-size", type=flags.whole, metavar="N", help="units in all, failed or not")
    group.add_argument("--in-service", type=flags.whole, metavar="N", help="units in service today")
    group.add_argument("--meter", type=flags.positive, metavar="X", help="reading reached, in a log without dates")
    group.add_argument(
        "--records-from",
        type=lambda text: flags.iso_date(text).isoformat(),
        metavar="DATE",
        help="the log is complete from here",
    )
    group.add_argument(
        "--late-log",
        choices=["assume", "warn", "no"],
        help="if the log seems to begin after its assets did: assume so (the default), only warn, or no, it does not",
    )
    group.add_argument("--clock", choices=["meter", "days"], help="count life in the log's meter readings, or in days")
    group.add_argument("--histories-end", choices=["last-event"], help="end each undated history at its last event")
    flags.add_pairs(group, "--same", "WRONG=RIGHT", "two names are one asset or component")
    group.add_argument("--nu", type=flags.nu, help="scatter of the DN law (default 0.8)")
    group.add_argument("--confidence", type=flags.share, help="of intervals and bands (default 0.9)")
    return group


def from_flags(args: Namespace) -> dict[str, Any]:
    """The settings that the flags change. None removes one."""
    limit = flags.limit_of(args)
    given = {name: getattr(args, name, None) for name in _NAMES} | {"limit": limit and asdict(limit)}
    superseded = {"complete_from_service": None} if args.late_log else {}  # the first release's late_log "no"
    return {name: value for name, value in given.items() if value} | superseded
