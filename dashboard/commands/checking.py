"""`fleetlife check`: whether a stored fleet is as it was saved, and its repair."""

from argparse import Namespace, _SubParsersAction
from pathlib import Path

from dashboard.commands import flags
from dashboard.commands.printing import printable
from dashboard.output.documents import dumps
from data.store import Repair, Store, repair


def add_to(commands: _SubParsersAction) -> None:
    parser = commands.add_parser("check", help="check a stored fleet for damage, and list its backups")
    parser.add_argument("--fleet", type=Path, required=True, metavar="FILE", help="the stored fleet")
    parser.add_argument("--repair", action="store_true", help="repair any damage, and keep the damaged file aside")
    flags.add_json(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    result = repair(args.fleet) if args.repair else Repair()
    store = Store(args.fleet)
    store.check()
    backups = [{"path": str(one.path), "at": one.at.isoformat(timespec="seconds")} for one in store.backups()]
    if args.json:
        kept = result.kept and str(result.kept)
        print(dumps({"repaired": result.damaged, "losses": list(result.losses), "kept": kept, "backups": backups}))
        return
    print(printable(f"{args.fleet}: {result.summary}"))
    for backup in store.backups():
        print(printable(f"Backup of {backup.at:%Y-%m-%d %H:%M}: {backup.path}"))
