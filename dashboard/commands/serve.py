"""`fleetlife serve`: start the dashboard."""

import argparse
import os
from pathlib import Path

from data.model.notes import InputError


def add_to(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser("serve", help="start the dashboard (the default)")
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="127.0.0.1", help="any address but this machine's needs a login")
    parser.add_argument("--data-dir", type=Path, help="where fleets are kept (default: your data folder)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--allowed-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name that browsers use for the dashboard, such as a proxy's; may be repeated",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from dashboard.server.launcher import launch

    if args.data_dir:
        folder = args.data_dir.expanduser().absolute()
        if folder.is_file():
            raise InputError(f"{folder} is a file. Give --data-dir the folder that holds the fleets.")
        os.environ["FLEETLIFE_DATA_DIR"] = str(folder)
    launch(args.host, args.port, args.allowed_host, open_browser=not args.no_browser)
